import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Report } from "../../modules/support/progress.js";
import type { Work } from "../../modules/support/tasks.js";
import type { Rig } from "../simulation/rig.js";
import type { Client, Listing } from "./client.js";

/** A set at the end of a serial line, real or simulated. */
export abstract class Connection {
  abstract readonly client: Client;
  /** Only with a simulated set: the world around it. */
  readonly rig?: Rig;

  abstract run<Result>(work: Work<Result>): Promise<Result>;

  abstract close(succeeded: boolean): Promise<void>;

  ask<Reply = JsonObject>(line: string, report?: Report): Promise<Reply> {
    return this.run(this.client.ask<Reply>(line, report));
  }

  list<Row, Summary = JsonObject>(line: string): Promise<Listing<Row, Summary>> {
    return this.run(this.client.list<Row, Summary>(line));
  }
}
