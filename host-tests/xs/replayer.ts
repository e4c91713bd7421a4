/** Runs under XS: the firmware alone, on an SDK that answers from recorder.ts's tape. */
/* global resetMeter */
import { thinSdk } from "./thin-sdk.js";

let tape = null;
let at = 0;

/** The replay's own work is taken off the meter, but for a few steps that stand for the native call. */
const runTurn = thinSdk((name, a, b, c) => {
  const meter = resetMeter(0, 0);
  if (tape[at] !== name.length) throw new Error(`only under XS does the firmware call ${name} here`);
  const result = tape[at + 1];
  const filled = tape[at + 2];
  at += 3;
  if (filled >= 0) {
    const buffer = filled === 0 ? a : filled === 1 ? b : c;
    for (let index = 0, length = tape[at++]; index < length; index++) buffer[index] = tape[at++];
  }
  resetMeter(0, meter);
  return result;
});

/**
 * Takes a number of steps, and then whole turns. It stops early after a turn that takes as many as that, and
 * returns the metered steps of each turn that it ran.
 */
export function handleCommand(message) {
  tape = new Float64Array(message);
  const [stopAfterSteps, turns] = tape;
  const steps = new Uint32Array(turns);
  let turn = 0;
  at = 2;
  do {
    const timerId = tape[at++];
    resetMeter(0, 0);
    runTurn(timerId);
    steps[turn] = resetMeter(0, 0);
  } while (steps[turn++] < stopAfterSteps && turn < turns);
  if (turn === turns && at !== tape.length) throw new Error("under XS the firmware leaves out a call");
  tape = null;
  return steps.slice(0, turn).buffer;
}
