import type { SerialPort } from "serialport";
import { openPort } from "../link/port-connection.js";

interface Signals {
  readonly dataTerminalReady?: boolean;
  readonly requestToSend?: boolean;
}

/** A serial port of this computer, with as much of Web Serial's shape as esptool-js uses. */
export class NodePort {
  readable: ReadableStream<Uint8Array> | null = null;
  writable: WritableStream<Uint8Array> | null = null;
  readonly #path: string;
  #port: SerialPort | undefined;
  #lines = { dtr: false, rts: false };

  constructor(path: string) {
    this.#path = path;
  }

  getInfo(): object {
    return {};
  }

  async open(): Promise<void> {
    const port = (this.#port = await openPort(this.#path));
    // A port that goes away shows as a write that fails, or an answer that does not come.
    port.on("error", () => {});
    this.readable = new ReadableStream({
      start: (controller) => void port.on("data", (bytes: Uint8Array) => controller.enqueue(bytes)),
      cancel: () => void port.removeAllListeners("data"),
    });
    this.writable = new WritableStream({ write: (bytes) => void (port.isOpen && port.write(bytes)) });
  }

  /** A port without these lines is no fault: the owner then presses the board's buttons. */
  setSignals({
    dataTerminalReady: dtr = this.#lines.dtr,
    requestToSend: rts = this.#lines.rts,
  }: Signals): Promise<void> {
    this.#lines = { dtr, rts };
    return new Promise((resolve) => this.#port!.set({ dtr, rts }, () => resolve()));
  }

  setBaudRate(baudRate: number): Promise<void> {
    return new Promise((resolve, reject) =>
      this.#port!.update({ baudRate }, (error) => (error ? reject(error) : resolve())),
    );
  }

  async close(): Promise<void> {
    const port = this.#port;
    this.readable = this.writable = null;
    if (port?.isOpen) await new Promise((resolve) => port.close(resolve));
  }
}
