import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import type { Rig } from "./rig.js";

/** A writer that is this far ahead of the line waits, as on a real port. */
const MAX_BACKLOG_MS = 200;
/** Output that nobody reads is lost, as on a real port. */
const MAX_UNREAD_BYTES = 4096;

/** A pseudo-terminal. Node cannot make one, so socat does. */
export class Pty {
  readonly path: string;
  readonly #socat: ChildProcessWithoutNullStreams;

  private constructor(socat: ChildProcessWithoutNullStreams, path: string) {
    this.#socat = socat;
    this.path = path;
  }

  static open(): Promise<Pty> {
    // In its own process group, so that Ctrl-C reaches only us. It ends when its input does.
    const socat = spawn("socat", ["-d", "-d", "PTY,rawer", "STDIO"], { detached: true });
    socat.stdin.on("error", () => {});
    return new Promise((resolve, reject) => {
      socat.once("error", () =>
        reject(new Refusal("a pseudo-terminal needs the program socat, on Linux or macOS; install it")),
      );
      socat.once("exit", () => reject(new Refusal("socat could not make a pseudo-terminal")));
      let path = "";
      createInterface(socat.stderr).on("line", (line) => {
        path = /PTY is (\S+)/.exec(line)?.[1] ?? path;
        if (line.includes("starting data transfer loop")) resolve(new Pty(socat, path));
      });
    });
  }

  /** The end that is not the device: what is written to it can be read there, and the other way round. */
  get far(): Pick<ChildProcessWithoutNullStreams, "stdin" | "stdout"> {
    return this.#socat;
  }

  /** Wires the set's serial line to the device until `signal` aborts. */
  *serve({ set: { serial }, client }: Rig, signal: AbortSignal): Work {
    const { stdin, stdout } = this.#socat;
    const { hostBaud } = serial;
    client.borrower = (bytes) => void (stdin.writableLength < MAX_UNREAD_BYTES && stdin.write(bytes));
    serial.hostBaud = null;
    try {
      while (!signal.aborted) {
        if (stdout.readableEnded) throw new Refusal("socat has stopped");
        const bytes = serial.sendBacklogMs < MAX_BACKLOG_MS ? (stdout.read() as Uint8Array | null) : null;
        if (bytes) serial.send(bytes);
        yield 1;
      }
    } finally {
      client.borrower = null;
      serial.hostBaud = hostBaud;
    }
  }

  close(): void {
    this.#socat.stdout.destroy();
    this.#socat.kill();
  }
}
