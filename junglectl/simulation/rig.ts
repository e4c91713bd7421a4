/** The firmware in a simulated television, with a client on its serial line. It uses nothing of Node. */
import type { Status } from "../../modules/console/status.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Progress, Report } from "../../modules/support/progress.js";
import type { Work } from "../../modules/support/tasks.js";
import { Television } from "../../modules/television.js";
import { SimulatedSet, type SimulatedSetOptions } from "../../simulator/simulated-set.js";
import { Client, commandLine, type Listing } from "../link/client.js";

export interface RigOptions extends Omit<SimulatedSetOptions, "firmware"> {
  /** Loaded over the serial line if the flash holds none. */
  readonly profile?: JsonObject;
}

export class Rig {
  readonly set: SimulatedSet;
  readonly client: Client;
  readonly #profile: JsonObject | undefined;

  constructor({ profile, ...options }: RigOptions) {
    const set = new SimulatedSet({ ...options, firmware: (hardware) => new Television(hardware).start() });
    this.set = set;
    this.#profile = profile;
    this.client = new Client({ send: (bytes) => set.serial.send(bytes), nowMs: () => set.nowMs });
    set.serial.onData = (bytes) => this.client.receive(bytes);
  }

  /** Lets virtual time pass for as long as the work waits. */
  run<Result>(work: Work<Result>): Result {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      this.set.advance(step.value);
    }
  }

  ask<Reply = JsonObject>(line: string, report?: Report): Reply {
    return this.run(
      this.client.ask<Reply>(line, (progress) => {
        this.oblige(progress);
        report?.(progress);
      }),
    );
  }

  list<Row, Summary = JsonObject>(line: string): Listing<Row, Summary> {
    return this.run(this.client.list<Row, Summary>(line));
  }

  /** Connects the source that an alignment asks for. */
  oblige({ needs }: Progress): void {
    if (!needs) return;
    const colour = needs.fieldHz === 50 ? "PAL-4.43" : "NTSC-3.58";
    this.set.connect(needs.input === "yc" ? "yc" : "av", { colour, fieldHz: needs.fieldHz === 50 ? 50 : 60 });
  }

  /** Plugs the set in and sees that it has a profile. */
  plugIn(): void {
    this.set.plugIn();
    if (this.#profile && this.ask<Status>("status").chip === null) {
      this.ask(commandLine(["board", "load", this.#profile]));
    }
  }

  powerUp(): Status {
    this.plugIn();
    return this.ask<Status>("power on");
  }

  powerDown(): void {
    try {
      if (this.ask<Status>("status").chip !== null) this.ask("power off");
    } finally {
      this.set.unplug();
    }
  }
}
