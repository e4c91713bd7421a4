import { signal } from "@preact/signals";
import { Refusal } from "../../../modules/support/refusal.js";
import type { Work } from "../../../modules/support/tasks.js";
import type { Client } from "../../link/client.js";
import { Connection } from "../../link/connection.js";

/** A connection that the views use side by side, until an update needs the line to itself. */
export class SharedConnection extends Connection {
  readonly client: Client;
  readonly reserved = signal(false);
  readonly #inner: Connection;
  readonly #running = new Set<Promise<unknown>>();

  constructor(inner: Connection) {
    super();
    this.#inner = inner;
    this.client = inner.client;
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    this.#requireFree();
    const result = this.#inner.run(work);
    this.#running.add(result);
    return result.finally(() => this.#running.delete(result));
  }

  /** Stops whatever the set is doing for the views first: one stray request would spoil a file's block. */
  async runAlone<Result>(work: Work<Result>): Promise<Result> {
    this.#requireFree();
    this.reserved.value = true;
    try {
      await this.#inner.ask("cancel");
      await Promise.allSettled(this.#running);
      return await this.#inner.run(work);
    } finally {
      this.reserved.value = false;
    }
  }

  close(succeeded: boolean): Promise<void> {
    return this.#inner.close(succeeded);
  }

  #requireFree(): void {
    if (this.reserved.peek()) throw new Refusal("the firmware is being replaced", "busy");
  }
}
