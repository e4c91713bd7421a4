/** How soon the guard acts, with and without the script. */
import assert from "node:assert/strict";
import { chipInfo } from "../chips/catalogue/processors.js";
import { begin, CHIPS, makeRig, powerCycle, poweredRig } from "../host-tests/support/rig.js";
import { makeImage } from "../host-tests/update/images.js";
import { update } from "../junglectl/link/update.js";
import { NODE_CODECS } from "../junglectl/simulation/node-codecs.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { Random } from "../simulator/random.js";
import type { SimulatedSet } from "../simulator/simulated-set.js";
import { row, seeds } from "./report.js";

const XRAY_DEBOUNCE_MS = 100;
export const XRAY_LIMIT_MS = XRAY_DEBOUNCE_MS + 20;
export const HALT_LIMIT_MS = 250;
const ERASE_MS = 45;

/** Such a chip sees the fault too, and its status trips the set before the pin's debounce has ended. */
export const reportsXray = (chip: string): boolean => chipInfo(chip).crystalChoices !== undefined;

/** When `holds` first does, from now on. It looks at every change of a pin, so it sees into a blocking call. */
export function timeOf(set: SimulatedSet, holds: () => boolean): { atMs: number } {
  const { pins } = set;
  const { afterChange } = pins;
  const moment = { atMs: holds() ? set.nowMs : Infinity };
  pins.afterChange = () => {
    afterChange();
    if (holds()) moment.atMs = Math.min(moment.atMs, set.nowMs);
  };
  return moment;
}

export function outputsAreOff({ pins, chassis }: SimulatedSet): boolean {
  const { supply, lineDrive, degauss } = chassis.pins;
  return ![supply, lineDrive, degauss].some((pin) => pins.isHigh(pin));
}

/** Saves until the store compacts, and returns when that erase began. */
export function saveUntilErase(rig: Rig): number {
  const { flash } = rig.set;
  const { onBusy } = flash;
  let erasedAtMs = Infinity;
  flash.onBusy = (ms) => {
    if (ms === ERASE_MS) erasedAtMs = Math.min(erasedAtMs, rig.set.nowMs);
    onBusy(ms);
  };
  for (let value = 0; erasedAtMs === Infinity; value++) {
    const saving = begin(rig, `set contrast ${value % 100}`, 0);
    if (!rig.set.runUntil(() => erasedAtMs < Infinity, 40)) saving.finish();
  }
  flash.onBusy = onBusy;
  return erasedAtMs;
}

/** Each tells `raiseAt` when the input is to rise, and then keeps the set at it. */
type Activity = (makeSet: () => Rig, random: Random, raiseAt: (rig: Rig, atMs: number) => void) => void;

export const XRAY_WHILE: Readonly<Record<string, Activity>> = {
  watching(makeSet, random, raiseAt) {
    const rig = makeSet();
    rig.ask("tune 175250");
    raiseAt(rig, rig.set.nowMs + random.between(0, 500));
  },
  scanning(makeSet, random, raiseAt) {
    const rig = makeSet();
    begin(rig, "scan europe-west", 300);
    raiseAt(rig, rig.set.nowMs + random.between(0, 2000));
  },
  // A twin of the set shows when the erase will come, so that the debounce can end inside it.
  erasing(makeSet, random, raiseAt) {
    const erasedAtMs = saveUntilErase(makeSet());
    const rig = makeSet();
    const debounceMs = reportsXray(rig.set.chassis.chip) ? 0 : XRAY_DEBOUNCE_MS;
    raiseAt(rig, erasedAtMs - debounceMs + random.between(2, ERASE_MS - 2));
    assert.equal(saveUntilErase(rig), erasedAtMs);
  },
  hung(makeSet, random, raiseAt) {
    const rig = makeSet();
    rig.set.advance(random.between(0, 500));
    raiseAt(rig, rig.set.nowMs + random.between(0, 50));
    rig.set.hang();
  },
};

export function xrayResponseMs(chip: string, activity: string, seed: number): number {
  let measured: { set: SimulatedSet; raisedAtMs: number; off?: { atMs: number } };
  XRAY_WHILE[activity](
    () => poweredRig(chip, { seed }),
    new Random(seed, "x-ray"),
    ({ set }, raisedAtMs) => {
      measured = { set, raisedAtMs };
      set.at(raisedAtMs, () => {
        assert.ok(set.chip.lineDrive);
        set.setFault("xray", true);
        measured.off = timeOf(set, () => !set.chip.lineDrive);
      });
    },
  );
  measured!.set.advance(3000);
  return measured!.off!.atMs - measured!.raisedAtMs;
}

/** Each starts from a set that has a profile and is in standby. */
export const SCENES: Readonly<Record<string, (rig: Rig) => void>> = {
  "the main job"(rig) {
    rig.ask("power on");
    rig.ask("scan uk");
    if (rig.set.chassis.pins.yokeSense) rig.ask("align geometry");
    rig.ask("power off");
    powerCycle(rig);
  },
  "the service line"(rig) {
    rig.ask("power on");
    begin(rig, "align cut-off", 100);
    rig.ask("answer");
    rig.set.advance(8000);
    assert.ok(rig.set.chip.verticalStopped);
    rig.ask("answer");
  },
  "an update"(rig) {
    rig.ask("power on");
    rig.run(update(rig.client, makeImage({ version: "99.0.0", sizeBytes: 200_000 })));
  },
};

export const chipsFor = (scene: string): readonly string[] =>
  CHIPS.filter(
    (chip) =>
      scene !== "the service line" || chipInfo(chip).controls.some(({ name }) => name === "cut-off-red"),
  );

export const HALTS: Readonly<Record<string, { strike(set: SimulatedSet): void; readonly logged: string[] }>> =
  {
    hang: { strike: (set) => set.hang(), logged: ["the controller restarted: watchdog"] },
    abort: {
      strike: (set) => set.crash("memory full"),
      logged: ["the controller restarted: crash", "memory full"],
    },
    panic: { strike: (set) => set.crash(), logged: ["the controller restarted: crash"] },
  };

export interface HaltOutcome {
  readonly wasOn: boolean;
  readonly offAfterMs: number;
  readonly causeIsLogged: boolean;
  readonly abuse: readonly string[];
}

class Struck extends Error {}

function setFor(chip: string, seed: number, flash?: Uint8Array): Rig {
  const rig = makeRig(chip, { seed, codecs: NODE_CODECS, flash });
  rig.plugIn();
  return rig;
}

/** Halts the controller in a scene: at `atMs`, or if the plug is out then, once it is in again. */
function haltAt(rig: Rig, scene: string, halt: string, atMs: number): HaltOutcome {
  const { set } = rig;
  const advance = set.advance.bind(set);
  let struck: { atMs: number; wasOn: boolean; off: { atMs: number } } | undefined;
  const strike = (): void => {
    if (!set.pluggedIn) return set.at(set.nowMs + 7, strike);
    struck = { atMs: set.nowMs, wasOn: set.supplyOn, off: timeOf(set, () => outputsAreOff(set)) };
    HALTS[halt].strike(set);
  };
  set.at(atMs, strike);
  // The computer falls silent there, or it would ask again for what the restart has lost.
  set.advance = (ms) => {
    advance(ms);
    if (struck) throw new Struck();
  };
  assert.throws(() => SCENES[scene](rig), Struck);
  advance(5000);
  const { rows } = setFor(set.chassis.chip, 1, set.flash.bytes.slice()).list<{ detail: string }>("log");
  return {
    wasOn: struck!.wasOn,
    offAfterMs: struck!.off.atMs - struck!.atMs,
    causeIsLogged: HALTS[halt].logged.every((cause) => rows.some(({ detail }) => detail === cause)),
    abuse: set.tube.abuse,
  };
}

/** Each kind of halt at `count` moments of a scene: one in each of as many equal parts. */
export function haltThroughout(chip: string, scene: string, count: number): HaltOutcome[] {
  const rehearsal = setFor(chip, 1);
  const startMs = rehearsal.set.nowMs;
  SCENES[scene](rehearsal);
  const partMs = (rehearsal.set.nowMs - startMs) / count;
  const random = new Random(count, chip + scene);
  return Object.keys(HALTS).flatMap((halt) =>
    seeds(count).map((part) =>
      haltAt(setFor(chip, 1), scene, halt, startMs + (part - random.next()) * partMs),
    ),
  );
}

export function benchGuard(): string[] {
  const xrayRows = Object.keys(XRAY_WHILE).map((activity) => {
    const takenMs = Math.max(
      ...CHIPS.flatMap((chip) => seeds(25).map((seed) => xrayResponseMs(chip, activity, seed))),
    );
    return row(
      `X-ray input to line drive off, while ${activity}`,
      `${takenMs.toFixed(0)} ms at worst`,
      `${XRAY_LIMIT_MS} ms`,
      takenMs <= XRAY_LIMIT_MS,
    );
  });
  const haltRows = Object.keys(SCENES).map((scene) => {
    const outcomes = chipsFor(scene).flatMap((chip) => haltThroughout(chip, scene, 25));
    const worstMs = Math.max(...outcomes.map(({ offAfterMs }) => offAfterMs));
    const count = (holds: (outcome: HaltOutcome) => boolean): number => outcomes.filter(holds).length;
    const logged = count(({ causeIsLogged }) => causeIsLogged);
    return row(
      `A hang, an abort or a panic at ${outcomes.length} moments of ${scene}, ${count(({ wasOn }) => wasOn)} with the supply on`,
      `off in ${worstMs.toFixed(0)} ms at worst; ${logged} logged`,
      `${HALT_LIMIT_MS} ms; all logged; no abuse`,
      worstMs <= HALT_LIMIT_MS && logged === outcomes.length && count(({ abuse }) => abuse.length > 0) === 0,
    );
  });
  return [...xrayRows, ...haltRows];
}
