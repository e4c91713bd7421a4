import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { SerialPort } from "serialport";
import { CONSOLE_BAUD } from "../../modules/hardware/baud.js";
import type { Work } from "../../modules/support/tasks.js";
import { LineFault } from "../../modules/update/ymodem.js";
import { Client, LinkError, type Wire } from "./client.js";
import { Connection } from "./connection.js";

function explain(path: string, { message }: Error): LinkError {
  if (/no such file|not found|cannot find/i.test(message)) {
    return new LinkError(`there is no serial port ${path}; "junglectl ports" lists them`);
  }
  if (/lock|busy|unavailable|access denied/i.test(message))
    return new LinkError(`${path} is in use by another program`);
  if (/inappropriate ioctl|not a tty|is a directory/i.test(message))
    return new LinkError(`${path} is not a serial port`);
  if (/permission/i.test(message))
    return new LinkError(`no permission to open ${path}; join the group that owns it`);
  return new LinkError(`${path} cannot be opened as a serial port: ${message.replace(/^Error: /, "")}`);
}

export async function openPort(path: string): Promise<SerialPort> {
  // The native binding is loaded only when a real port is wanted.
  const { SerialPort } = await import("serialport");
  // A dev board resets when RTS is asserted without DTR. On Unix serialport leaves both to the kernel, which moves
  // them as a pair; on Windows `hupcl: false` keeps DTR off like RTS. `port.set` would part them: never call it.
  const port = new SerialPort({ path, baudRate: CONSOLE_BAUD, hupcl: false, autoOpen: false });
  await new Promise<void>((resolve, reject) =>
    port.open((error) => (error ? reject(explain(path, error)) : resolve())),
  );
  return port;
}

export class PortConnection extends Connection {
  readonly client: Client;
  readonly port: SerialPort;
  #lost = false;

  constructor(port: SerialPort) {
    super();
    this.port = port;
    const wire: Wire = {
      send: (bytes) => void port.write(bytes),
      nowMs: () => performance.now(),
      setBaud: (baud) => this.#setBaud(baud),
    };
    this.client = new Client(wire, randomBytes(3).toString("hex"));
    port.on("data", (bytes: Uint8Array) => this.client.receive(bytes));
    for (const event of ["error", "close"]) port.on(event, () => (this.#lost = true));
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    for (;;) {
      // Not a LinkError, which the work may wait out.
      const step = this.#lost ? work.throw(new Error(`${this.port.path} has gone away`)) : work.next();
      if (step.done) return step.value;
      await sleep(step.value);
    }
  }

  async close(): Promise<void> {
    if (this.port.isOpen) await new Promise((resolve) => this.port.close(resolve));
  }

  *#setBaud(baudRate: number): Work {
    let outcome: { error?: Error | null } | undefined;
    this.port.update({ baudRate }, (error) => (outcome = { error }));
    while (!outcome) yield 1;
    if (outcome.error) throw new LineFault(`${this.port.path} cannot run at ${baudRate} baud`);
  }
}
