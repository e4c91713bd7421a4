import assert from "node:assert/strict";
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import { Procedure } from "../../junglectl/link/procedure.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { Rig, type RigOptions } from "../../junglectl/simulation/rig.js";
import type { ChannelRow } from "../../modules/console/commands/channels.js";
import type { Status } from "../../modules/console/status.js";
import type { LogEntry } from "../../modules/power/fault-log.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Question } from "../../modules/support/progress.js";
import type { Chassis } from "../../simulator/chassis.js";
import type { Transaction } from "../../simulator/i2c-bus.js";

export { NTSC, PAL, station } from "./signals.js";

export const CHIPS = CHIP_NAMES;
export const isPhilips = (chip: string): boolean => chip.startsWith("tda");

interface ReferenceOptions extends Partial<RigOptions> {
  /** May change copies of the reference profile and chassis. */
  readonly edit?: (profile: JsonObject, chassis: Chassis) => unknown;
}

type RecordedTransaction = Omit<Transaction, "bytes"> & { readonly bytes: number[] };

/** An `edit` that fits a TDA8376A. */
export function asVariantA(profile: JsonObject, chassis: Chassis): void {
  profile.variant = "tda8376a";
  Object.assign(chassis, { variant: "A" });
}

/** A reference set, unplugged. */
export function makeRig(chip = "m52779sp", { edit = () => {}, ...options }: ReferenceOptions = {}): Rig {
  const { profile, chassis } = structuredClone(referenceBoard(chip));
  edit(profile, chassis);
  return new Rig({ profile, chassis, ...options });
}

export function poweredRig(chip?: string, options?: ReferenceOptions): Rig {
  const rig = makeRig(chip, options);
  rig.powerUp();
  return rig;
}

export function powerCycle(rig: Rig): Status {
  rig.set.unplug();
  rig.set.advance(1000);
  return rig.powerUp();
}

export const channels = (rig: Rig): ChannelRow[] => rig.list<ChannelRow>("channels").rows;
export const get = (rig: Rig, what: string): unknown => rig.ask(`get ${what}`).value;

/** Records the bus from now on. */
export function recordBus(rig: Rig): RecordedTransaction[] {
  const transactions: RecordedTransaction[] = [];
  rig.set.bus.listen((transaction) => transactions.push({ ...transaction, bytes: [...transaction.bytes] }));
  return transactions;
}

/** Records the console's notices from now on. */
export function recordNotices(rig: Rig): string[] {
  const notices: string[] = [];
  rig.client.onNotice = (text) => notices.push(text);
  return notices;
}

/** Lets time pass, and returns the value that `read` gives now, followed by each change of it. */
export function follow<Value>(
  { set }: Rig,
  forMs: number,
  read: () => Value,
): { atMs: number; value: Value }[] {
  const history: { atMs: number; value: Value }[] = [];
  set.runUntil(() => {
    const value = read();
    if (history.length === 0 || value !== history.at(-1)!.value) history.push({ atMs: set.nowMs, value });
    return false;
  }, forMs);
  return history;
}

/** Starts a command and lets it run for a while. `finish` waits for its reply. */
export function begin(rig: Rig, line: string, forMs: number): { finish(): unknown } {
  const work = rig.client.ask(line, (progress) => rig.oblige(progress));
  work.next();
  rig.set.advance(forMs);
  return { finish: () => rig.run(work) };
}

/** Runs a procedure, sending the lines that `reply` gives for each question. */
export function converse<Result>(
  rig: Rig,
  line: string,
  reply: (question: Question) => string | string[],
): Result {
  const procedure = new Procedure<Result>(rig.client, line, (progress) => rig.oblige(progress));
  for (let question; (question = rig.run(procedure.nextQuestion()));) {
    for (const answer of [reply(question)].flat()) rig.ask(answer);
  }
  return procedure.result!;
}

export function assertUnharmed({ set }: Rig): void {
  const misuse = [set.chip, set.tuner, set.pip, set.osd].flatMap((part) => part.misuse);
  assert.deepEqual([...set.crashes, ...set.tube.abuse, ...misuse, ...set.osd.omissions], []);
}

export const logOf = (rig: Rig): LogEntry[] => rig.list<LogEntry>("log").rows;

/** Pulls the plug at this very moment, and leaves the set to do as it will when the mains is back. */
export function cutMains({ set }: Rig, forMs = 60_000): void {
  set.unplug();
  set.advance(forMs);
  set.plugIn();
}
