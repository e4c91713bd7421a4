/** The whole firmware, modules/esp32 too, on a simulated set whose time passes while the script runs. */
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { makeRig } from "../support/rig.js";
import { sdkCalls } from "./sdk-calls.js";
import { countingScript } from "./step-counter.js";

/** An assumption: 240 cycles of the ESP32 for each metered step, which is a byte code or a built-in's unit of work. */
export const STEP_US = 1;
/** What XS meters for a call into the SDK, which the counted script does not include. */
const SDK_CALL_STEPS = 30;

let source;
let plain;

function load(profile) {
  source ??= buildSync({
    entryPoints: [fileURLToPath(new URL("thin-sdk.ts", import.meta.url))],
    bundle: true,
    write: false,
    format: "iife",
    globalName: "guest",
    target: "es2022",
  }).outputFiles[0].text;
  const run = () => new Function("$profile", countingScript(source, profile !== undefined))(profile);
  return profile ? run() : (plain ??= run());
}

/**
 * Boots the firmware on `hardware`. A `watcher` may have `aroundTurn(id, run)` and `aroundCall(name, args, run)`, which
 * must call `run`; a turn's returns its steps. `stepsByFunction` is filled with a profile.
 */
export function bootCharged(hardware, set, { stepUs = STEP_US, watcher = {}, stepsByFunction } = {}) {
  const { aroundTurn = (_id, run) => run(), aroundCall = (_name, _args, run) => run() } = watcher;
  const { guest, meter } = load(stepsByFunction);
  let spent;

  function charge(callSteps) {
    const steps = meter.steps + callSteps;
    const { hiddenSteps } = meter;
    spent.steps += steps;
    spent.hiddenSteps += hiddenSteps;
    meter.reset();
    set.spend(((steps + hiddenSteps) * stepUs) / 1000);
  }

  const turn = (id) =>
    aroundTurn(id, () => {
      spent = { steps: 0, hiddenSteps: 0 };
      meter.reset();
      runTurn(id);
      charge(0);
      return spent;
    });
  const calls = sdkCalls(hardware, set, turn);
  const runTurn = guest.thinSdk((name, ...args) => {
    charge(SDK_CALL_STEPS);
    return aroundCall(name, args, () => Number(calls[name](...args) ?? 0));
  }, hardware.system.lastWords);
  turn(0);
}

/** A reference set, unplugged, with the options of `makeRig` and `bootCharged`. */
export function makeChargedRig(chip, { stepUs, watcher, stepsByFunction, ...options } = {}) {
  const firmware = (hardware) => bootCharged(hardware, rig.set, { stepUs, watcher, stepsByFunction });
  const rig = makeRig(chip, { ...options, firmware });
  return rig;
}

export function chargedRig(chip, options) {
  const rig = makeChargedRig(chip, options);
  rig.powerUp();
  return rig;
}

/** Switched on, and past the work that a new set does once: loading its display's font. */
export function runInRig(chip, options) {
  const rig = chargedRig(chip, options);
  if (rig.set.chassis.osd) rig.set.runUntil(() => rig.set.osd.visible, 60_000);
  return rig;
}
