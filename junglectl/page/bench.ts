import { signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Status } from "../../modules/console/status.js";
import type { Connection } from "../link/connection.js";
import { RealConnection } from "./link/real-connection.js";
import { SharedConnection } from "./link/shared-connection.js";
import { SimulatedConnection } from "./simulation/simulated-connection.js";

const STATUS_EVERY_MS = 400;
/** The set remembers few replies, and a job's must stay among them until it could be asked for again. */
const STATUS_DURING_JOB_EVERY_MS = 1000;
const MAX_NOTICES = 100;

let benchesSoFar = 0;

/** One set on the bench: its connection, and what every view needs to know of it. */
export class Bench {
  /** Tells views that their state belongs to another set. */
  readonly key = ++benchesSoFar;
  readonly connection: SharedConnection;
  /** Only with a real set: what it is reached through. */
  readonly portName: string | undefined;
  /** Only with a simulated set. The service views never learn anything through it. */
  readonly simulation: SimulatedConnection | undefined;
  /** Null while the set does not answer. */
  readonly status = signal<Status | null>(null);
  readonly whyLost = signal("");
  /** Newest first. */
  readonly notices = signal<readonly string[]>([]);
  /** Goes up when what was read from the set may be out of date. */
  readonly revision = signal(0);
  #closed = false;

  constructor(connection: Connection) {
    this.connection = new SharedConnection(connection);
    this.portName = connection instanceof RealConnection ? connection.name : undefined;
    this.simulation = connection instanceof SimulatedConnection ? connection : undefined;
    connection.client.onNotice = (text) => {
      this.notices.value = [text, ...this.notices.value].slice(0, MAX_NOTICES);
      this.changed();
    };
    void this.#watch();
  }

  changed(): void {
    this.revision.value++;
  }

  /** Asked afresh, for decisions that the last status is too old for. */
  async askJob(): Promise<string | undefined> {
    return (await this.connection.ask<Status>("status")).job;
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.connection.close(true);
  }

  async #watch(): Promise<void> {
    while (!this.#closed) {
      if (!this.connection.reserved.value) await this.#readStatus();
      const waitMs =
        this.status.value?.job && !this.simulation ? STATUS_DURING_JOB_EVERY_MS : STATUS_EVERY_MS;
      await new Promise((resolve) => setTimeout(resolve, waitMs));
    }
  }

  async #readStatus(): Promise<void> {
    try {
      const status = await this.connection.ask<Status>("status");
      const before = this.status.value;
      this.whyLost.value = "";
      if (JSON.stringify(status) === JSON.stringify(before)) return;
      this.status.value = status;
      if (
        (["chip", "job", "fieldHz", "source", "programme", "name"] as const).some(
          (key) => status[key] !== before?.[key],
        )
      )
        this.changed();
    } catch (error) {
      this.status.value = null;
      this.whyLost.value = (error as Error).message;
    }
  }
}

export const BenchContext = createContext<Bench | null>(null);

export function useBench(): Bench {
  return useContext(BenchContext)!;
}
