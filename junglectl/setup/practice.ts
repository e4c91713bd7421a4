import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Work } from "../../modules/support/tasks.js";
import type { Client } from "../link/client.js";
import { Connection } from "../link/connection.js";
import { readProfile } from "../link/profile.js";
import { Rig } from "../simulation/rig.js";
import { wiredFrom } from "../simulation/wiring.js";
import type { Target } from "./presenter.js";

class PracticeConnection extends Connection {
  override readonly rig: Rig;
  readonly client: Client;

  constructor(rig: Rig) {
    super();
    this.rig = rig;
    this.client = rig.client;
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    return this.rig.run(work);
  }

  async close(): Promise<void> {
    this.rig.powerDown();
  }
}

/** A new simulated set that is wired as the profile says, in standby. */
export function practiceSet(profile: JsonObject, seed?: number): Target {
  const rig = new Rig({ chassis: wiredFrom(readProfile(profile)), profile, seed });
  rig.plugIn();
  return { name: "the simulated set", connection: new PracticeConnection(rig), simulated: rig };
}
