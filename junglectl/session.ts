import type { Command } from "commander";
import type { JsonObject } from "../modules/support/json-reader.js";
import type { Progress } from "../modules/support/progress.js";
import { Refusal, wrongUse } from "../modules/support/refusal.js";
import { printable } from "../modules/support/text.js";
import { hasContents, isSameFile } from "./files/disk.js";
import type { Connection } from "./link/connection.js";
import { openPort, PortConnection } from "./link/port-connection.js";
import { choosePort } from "./link/ports.js";
import { SimConnection, type SimOptions } from "./simulation/sim-connection.js";
import { ProgressBar } from "./terminal/progress-bar.js";
import { askYesOrNo } from "./terminal/prompter.js";

const SIM_ONLY = ["chip", "air", "flash", "seed", "trace"] as const;
const INTERRUPTED_STATUS = 130;

export interface GlobalOptions extends SimOptions {
  readonly port?: string;
  readonly sim?: boolean;
  readonly json?: boolean;
  readonly yes?: boolean;
}

/** A command's result, for a script and for a person. */
export interface Output {
  readonly json: unknown;
  readonly text: string;
  /** The command ran, and what it found is bad news. */
  readonly failed?: boolean;
}

/** One command's use of a set. */
export class Session {
  readonly connection: Connection;
  readonly options: GlobalOptions;
  readonly bar = new ProgressBar();
  #releaseInterrupt = (): void => {};

  constructor(connection: Connection, options: GlobalOptions) {
    this.connection = connection;
    this.options = options;
    if (connection.rig) return;
    // Leaving would not stop a real set's scan or alignment, so Ctrl-C asks it to.
    this.#onInterrupt(["SIGINT"], () => {
      void connection
        .run(connection.client.cancelOwn())
        .catch(() => {})
        .finally(() => process.exit(INTERRUPTED_STATUS));
    });
  }

  /** For work that ends itself in order. A second Ctrl-C ends the program at once. */
  takeInterrupt(): AbortSignal {
    const controller = new AbortController();
    this.#onInterrupt(["SIGINT", "SIGTERM", "SIGHUP"], () => controller.abort());
    return controller.signal;
  }

  end(): void {
    this.#releaseInterrupt();
  }

  #onInterrupt(signals: readonly NodeJS.Signals[], handler: () => void): void {
    this.#releaseInterrupt();
    for (const signal of signals) process.once(signal, handler);
    this.#releaseInterrupt = () => signals.forEach((signal) => process.off(signal, handler));
  }

  /** Asks the set, showing its progress. */
  ask<Reply = JsonObject>(line: string): Promise<Reply> {
    return this.connection
      .ask<Reply>(line, (progress) => this.show(progress))
      .finally(() => this.bar.clear());
  }

  show(progress: Progress): void {
    const { rig } = this.connection;
    if (progress.needs && rig) rig.oblige(progress);
    else if (!progress.question) this.bar.show(progress);
  }

  /** Asks only on a terminal, and throws on a no. */
  confirm(question: string, details?: string): Promise<void> {
    return confirm(this.options, question, details);
  }

  /** For what is too dangerous to do unasked: with nobody to ask, it refuses. */
  async insist(question: string, details: string, refusal: string): Promise<void> {
    if (!this.options.yes && !canAsk()) throw new Refusal(refusal);
    await this.confirm(question, details);
  }
}

function canAsk(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY);
}

export async function confirm({ yes }: GlobalOptions, question: string, details?: string): Promise<void> {
  if (yes || !canAsk()) return;
  if (details) process.stderr.write(`${details}\n`);
  if (!(await askYesOrNo(question))) throw new Refusal("nothing was changed");
}

export function print(command: Command, { json, text, failed }: Output): void {
  if (failed) process.exitCode = 1;
  const wantsJson = command.optsWithGlobals<GlobalOptions>().json;
  process.stdout.write(`${wantsJson ? JSON.stringify(json) : text}\n`);
}

export async function connect(options: GlobalOptions): Promise<Connection> {
  if (options.sim && options.port !== undefined) throw wrongUse("give --sim or --port, not both");
  if (options.sim) {
    const { trace } = options;
    if (trace && hasContents(trace)) await confirm(options, `Overwrite ${trace}?`);
    return new SimConnection(options);
  }
  const misplaced = SIM_ONLY.find((name) => options[name] !== undefined);
  if (misplaced) throw wrongUse(`--${misplaced} works only with --sim`);
  const path = await portFor(options, " for a real set, or --sim for a simulated one");
  return new PortConnection(await openPort(path));
}

/** Says which port it is, unless the command line did. */
export async function portFor({ port }: GlobalOptions, otherwise?: string): Promise<string> {
  const { path, notice } = await choosePort(port, otherwise);
  if (notice) process.stderr.write(`${printable(notice)}\n`);
  return path;
}

/** Whether the owner has said anything of a set. If not, a command that can do without one does. */
export function namesSet(options: GlobalOptions): boolean {
  const given = (["port", "sim", ...SIM_ONLY] as const).some((name) => options[name] !== undefined);
  return given || !["", "none"].includes(process.env.JUNGLE_PORT?.trim() ?? "");
}

/** The simulator writes its own files, and a command's FILE may be the only copy of a capture or a backup. */
function refuseSharedFile(command: Command, { flash, air, trace }: SimOptions): void {
  const path = command.args[command.registeredArguments.findIndex((argument) => argument.name() === "file")];
  if (path === undefined) return;
  if ([flash, air, trace].some((other) => other && isSameFile(other, path)))
    throw wrongUse(`${path} is in use by this command`);
}

function switchOn({ rig }: Connection): void {
  if (!rig) return;
  rig.plugIn();
  // A set that refuses to come on can still show its log and take a new profile.
  try {
    rig.ask("power on");
  } catch (error) {
    if (rig.set.crashes.length > 0) throw error;
  }
}

/** Connects, does the work, lets go, and only then prints the result, if the work has left one to print. */
export async function withSet(
  command: Command,
  work: (session: Session) => Promise<Output | null>,
): Promise<void> {
  const options = command.optsWithGlobals<GlobalOptions>();
  refuseSharedFile(command, options);
  const connection = await connect(options);
  const session = new Session(connection, options);
  let output: Output | null | undefined;
  try {
    switchOn(connection);
    output = await work(session);
  } finally {
    session.end();
    await connection.close(output !== undefined);
  }
  if (output) print(command, output);
}
