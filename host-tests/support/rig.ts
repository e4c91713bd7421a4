import assert from "node:assert/strict";
import { CHIP_NAMES } from "../../chips/catalogue.js";
import { Procedure } from "../../junglectl/link/procedure.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { Rig } from "../../junglectl/simulation/rig.js";

export { NTSC, PAL, station } from "./signals.js";

export const CHIPS = CHIP_NAMES;

/** A reference set, unplugged. `edit` may change copies of its profile and its chassis. */
export function makeRig(chip = "m52779sp", { edit = () => {}, ...options } = {}) {
  const { profile, chassis } = structuredClone(referenceBoard(chip));
  edit(profile, chassis);
  return new Rig({ profile, chassis, ...options });
}

export function poweredRig(chip, options) {
  const rig = makeRig(chip, options);
  rig.powerUp();
  return rig;
}

export function powerCycle(rig) {
  rig.set.unplug();
  rig.set.advance(1000);
  return rig.powerUp();
}

export const channels = (rig) => rig.list("channels").rows;
export const get = (rig, what) => rig.ask(`get ${what}`).value;

/** Records the bus from now on. */
export function recordBus(rig) {
  const transactions = [];
  rig.set.bus.listen((transaction) => transactions.push({ ...transaction, bytes: [...transaction.bytes] }));
  return transactions;
}

/** Records the console's notices from now on. */
export function recordNotices(rig) {
  const notices = [];
  rig.client.onNotice = (text) => notices.push(text);
  return notices;
}

/** Lets time pass, and returns the value that `read` gives now, followed by each change of it. */
export function follow({ set }, forMs, read) {
  const history = [];
  set.runUntil(() => {
    const value = read();
    if (history.length === 0 || value !== history.at(-1).value) history.push({ atMs: set.nowMs, value });
    return false;
  }, forMs);
  return history;
}

/** Starts a command and lets it run for a while. `finish` waits for its reply. */
export function begin(rig, line, forMs) {
  const work = rig.client.ask(line, (progress) => rig.oblige(progress));
  work.next();
  rig.set.advance(forMs);
  return { finish: () => rig.run(work) };
}

/** Runs a procedure, sending the lines that `reply` gives for each question. */
export function converse(rig, line, reply) {
  const procedure = new Procedure(rig.client, line, (progress) => rig.oblige(progress));
  for (let question; (question = rig.run(procedure.nextQuestion()));) {
    for (const answer of [reply(question)].flat()) rig.ask(answer);
  }
  return procedure.result;
}

export function assertUnharmed({ set }) {
  const misuse = [set.chip, set.tuner, set.pip, set.osd].flatMap((part) => part.misuse);
  assert.deepEqual([...set.crashes, ...set.tube.abuse, ...misuse], []);
}
