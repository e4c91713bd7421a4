import { hex } from "../../../modules/support/text.js";
import type { Work } from "../../../modules/support/tasks.js";
import { LineFault } from "../../../modules/update/ymodem.js";
import { Client, type Wire } from "../../link/client.js";
import { Connection } from "../../link/connection.js";
import type { Line, Transport } from "./transport.js";

const REOPEN_AFTER_MS = 1000;
/** A wait this short is only a poll for the set's reply. */
const POLL_UP_TO_MS = 10;

/** A real set. It opens its line again whenever that is lost, until it is closed. */
export class RealConnection extends Connection {
  readonly client: Client;
  readonly name: string;
  readonly #transport: Transport;
  readonly #pollers = new Set<() => void>();
  #firstTry: Promise<void>;
  #line: Line | undefined;
  #whyDown = "";
  #writing = Promise.resolve();
  #closed = false;

  constructor(transport: Transport) {
    super();
    this.#transport = transport;
    this.name = transport.name;
    const idPrefix = hex(crypto.getRandomValues(new Uint32Array(1))[0] >>> 8, 6);
    const wire: Wire = { send: (bytes) => this.#send(bytes), nowMs: () => performance.now() };
    if (transport.setBaud) wire.setBaud = (baud) => this.#setBaud(baud);
    this.client = new Client(wire, idPrefix);
    this.#firstTry = this.#open();
  }

  /** Work does not outlive the line that it began on: sending its request again could run it twice. */
  async run<Result>(work: Work<Result>): Promise<Result> {
    await this.#firstTry;
    const line = this.#line;
    for (;;) {
      const step = line && line === this.#line ? work.next() : work.throw(new Error(this.#whyDown));
      if (step.done) return step.value;
      await this.#wait(step.value);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#firstTry;
    if (this.#line) await this.#drop(this.#line, "the connection is closed");
  }

  /** A hidden tab's timers fire once a second at best, so arriving bytes also end a poll. */
  #wait(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#pollers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, ms);
      if (ms <= POLL_UP_TO_MS) this.#pollers.add(wake);
    });
  }

  async #open(): Promise<void> {
    if (this.#closed) return;
    try {
      const line = await this.#transport.open();
      if (this.#closed) return await line.close();
      this.#line = line;
      const gone = (): Promise<void> => this.#drop(line, `${this.name} has gone away`);
      line.read((bytes) => this.#receive(bytes)).then(gone, gone);
    } catch (error) {
      this.#retry((error as Error).message);
    }
  }

  #retry(reason: string): void {
    this.#whyDown = reason;
    setTimeout(() => this.#open(), REOPEN_AFTER_MS);
  }

  async #drop(line: Line, reason: string): Promise<void> {
    if (line !== this.#line) return;
    this.#line = undefined;
    this.#retry(reason);
    // A line that has gone may refuse even this.
    await line.close().catch(() => {});
  }

  #receive(bytes: Uint8Array): void {
    this.client.receive(bytes);
    for (const wake of this.#pollers) wake();
  }

  *#setBaud(baud: number): Work {
    let done: boolean | undefined;
    this.#writing = this.#writing
      .then(() => this.#transport.setBaud!(baud))
      .then(
        () => void (done = true),
        () => void (done = false),
      );
    while (done === undefined) yield 1;
    if (!done) throw new LineFault(`${this.name} cannot run at ${baud} baud`);
  }

  /** One write at a time, or they could overtake each other. */
  #send(bytes: Uint8Array): void {
    const line = this.#line;
    if (!line) return;
    this.#writing = this.#writing
      .then(() => line.write(bytes))
      .catch(({ message }: Error) => this.#drop(line, message));
  }
}
