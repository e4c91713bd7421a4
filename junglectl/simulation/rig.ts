/** The firmware in a simulated television, with a client on its serial line. It uses nothing of Node. */
import type { Status } from "../../modules/console/status.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Progress, Report } from "../../modules/support/progress.js";
import type { Work } from "../../modules/support/tasks.js";
import { Television } from "../../modules/television.js";
import { SimulatedSet, type SimulatedSetOptions } from "../../simulator/simulated-set.js";
import { Client, commandLine, LinkError, type Listing } from "../link/client.js";
import { connectSource } from "./sources.js";

export interface RigOptions extends Omit<SimulatedSetOptions, "firmware"> {
  /** Loaded over the serial line if the flash holds none. */
  readonly profile?: JsonObject;
  /** In place of the television's, to play a faulty version. */
  readonly firmware?: SimulatedSetOptions["firmware"];
}

export class Rig {
  readonly set: SimulatedSet;
  readonly client: Client;
  readonly #profile: JsonObject | undefined;

  constructor({ profile, ...options }: RigOptions) {
    const set = new SimulatedSet({ firmware: Television.boot, ...options });
    this.set = set;
    this.#profile = profile;
    this.client = new Client({
      send: (bytes) => set.serial.send(bytes),
      nowMs: () => set.nowMs,
      *setBaud(baud) {
        yield set.serial.sendBacklogMs;
        set.serial.hostBaud = baud;
      },
    });
    set.serial.onData = (bytes) => this.client.receive(bytes);
  }

  /** Lets virtual time pass for as long as the work waits. */
  run<Result>(work: Work<Result>): Result {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      if (!this.client.borrower) this.set.advance(step.value);
      else {
        const ending = this.#runAlongside(work, step.value);
        if (ending) return ending();
      }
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
    if (needs) connectSource(this.set, needs);
  }

  answers(): boolean {
    try {
      return Boolean(this.ask("status"));
    } catch (error) {
      if (error instanceof LinkError) return false;
      throw error;
    }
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

  /**
   * A real computer sends a file's next block while the set's flash is busy, so here the work also gets its turns
   * during a blocking call. If it ends in one, its result or error is held until the firmware has returned.
   */
  #runAlongside<Result>(work: Work<Result>, waitMs: number): (() => Result) | undefined {
    const { set } = this;
    let dueMs = set.nowMs + waitMs;
    let ending: (() => Result) | undefined;
    set.serial.whileBlocked = () => {
      if (ending || set.nowMs < dueMs) return;
      try {
        const step = work.next();
        if (step.done) ending = () => step.value;
        else dueMs = set.nowMs + step.value;
      } catch (error) {
        ending = () => {
          throw error;
        };
      }
    };
    do set.advance(Math.max(0, dueMs - set.nowMs));
    while (!ending && set.nowMs < dueMs - 0.001);
    set.serial.whileBlocked = null;
    return ending;
  }
}
