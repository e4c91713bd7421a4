import type { ServerResponse } from "node:http";
import { promisify } from "node:util";
import type { SerialPort } from "serialport";
import { CONSOLE_BAUD, UPDATE_BAUDS } from "../../modules/hardware/baud.js";
import { openPort } from "../link/port-connection.js";
import { HttpError } from "./http-error.js";

/** A page that has stopped reading is let go rather than buffered for ever. */
const MAX_UNREAD_BYTES = 1 << 20;

/** Carries bytes between a serial port and one page at a time. It knows nothing of the console's protocol. */
export class Bridge {
  readonly #device: string;
  #port: SerialPort | undefined;
  #page: ServerResponse | undefined;

  private constructor(device: string) {
    this.#device = device;
  }

  /** Opens the port at once, so that a wrong name is told on the command line. */
  static async open(device: string): Promise<Bridge> {
    const bridge = new Bridge(device);
    await bridge.#connect();
    return bridge;
  }

  /** Streams the set's bytes into `response`. A port that has gone away is opened again first. */
  async attach(response: ServerResponse): Promise<void> {
    if (this.#page) throw new HttpError(409, `another page is using ${this.#device}; close it`);
    this.#page = response;
    response.on("close", () => {
      if (this.#page === response) this.#page = undefined;
    });
    if (!this.#port)
      await this.#connect().catch(({ message }: Error) => Promise.reject(new HttpError(503, message)));
    // The last page may have gone in the middle of an update.
    if (this.#requirePort().baudRate !== CONSOLE_BAUD) await this.setBaud(CONSOLE_BAUD);
    response.writeHead(200, { "Content-Type": "application/octet-stream" }).flushHeaders();
  }

  send(bytes: Uint8Array): void {
    this.#requirePort().write(bytes);
  }

  async setBaud(baudRate: number): Promise<void> {
    if (!UPDATE_BAUDS.includes(baudRate))
      throw new HttpError(400, `the rate is one of ${UPDATE_BAUDS.join(", ")}`);
    const port = this.#requirePort();
    await promisify(port.update.bind(port))({ baudRate });
  }

  close(): void {
    if (this.#port?.isOpen) this.#port.close(() => {});
    this.#port = undefined;
    this.#page?.end();
    this.#page = undefined;
  }

  #requirePort(): SerialPort {
    if (!this.#port) throw new HttpError(503, `${this.#device} has gone away`);
    return this.#port;
  }

  async #connect(): Promise<void> {
    const port = await openPort(this.#device);
    this.#port = port;
    port.on("data", (bytes: Uint8Array) => {
      const page = this.#page;
      if (!page?.headersSent || page.writableEnded) return;
      if (page.writableLength > MAX_UNREAD_BYTES) page.destroy();
      else page.write(bytes);
    });
    for (const event of ["error", "close"]) port.on(event, () => this.#port === port && this.close());
  }
}
