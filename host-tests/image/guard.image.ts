import assert from "node:assert/strict";
import { outputsAreOff } from "../../bench/guard.js";
import { commandLine } from "../../junglectl/link/client.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { VERSION } from "../../modules/support/version.js";
import { makeRig } from "../support/rig.js";
import { useEmulatedSet } from "./activities.js";
import { endlessGrowthAt, endlessLoopAt, variant } from "./built-image.js";

const CHIP = "la76850";
const XRAY_DEBOUNCE_MS = 100;
const LEAVE_MS = 250;
/** A slow chip's, and longer than the debounce time. */
const ERASE_MS = 150;

async function switchOn(emulated) {
  assert.equal((await emulated.junglectl("power on")).power, "on");
  assert.equal(outputsAreOff(emulated.set), false);
}

/** Returns how long the outputs took to go off. */
async function untilOff(emulated, withinMs) {
  const tookMs = await emulated.until(() => outputsAreOff(emulated.set), withinMs, "the outputs go off");
  console.log(`      off after ${tookMs.toFixed(1)} ms`);
  return tookMs;
}

/** Waits for the one restart, and gives the two newest entries of the log. */
async function logAfterRestart(emulated) {
  const { starts } = emulated;
  await emulated.until(() => emulated.starts > starts, 4000, "the controller restarts");
  emulated.expectResets(1);
  assert.equal(outputsAreOff(emulated.set), true);
  return (await emulated.rows("log")).slice(0, 2);
}

describe("the guard in the built image", () => {
  const activity = useEmulatedSet(CHIP, () => ({
    app: variant(VERSION, endlessLoopAt("unknown command "), endlessGrowthAt("there is no programme ")),
  }));

  activity("a script that loops for ever", async (emulated) => {
    await emulated.plugIn();
    await emulated.junglectl("board load profile.json");
    await switchOn(emulated);
    emulated.type("hang");
    // The script hangs only once it has read the line.
    await untilOff(emulated, LEAVE_MS + 30);
    const [restart, stall] = await logAfterRestart(emulated);
    assert.deepEqual([restart.detail, stall.code], ["the controller restarted: watchdog", "stall"]);
  });

  activity("X-ray while it loops", async (emulated) => {
    await switchOn(emulated);
    emulated.type("hang");
    await emulated.wait(40);
    emulated.set.setFault("xray", true);
    await untilOff(emulated, XRAY_DEBOUNCE_MS + 20);
    emulated.set.setFault("xray", false);
    assert.equal((await logAfterRestart(emulated))[1].code, "xray");
  });

  activity("a script that exhausts the heap", async (emulated) => {
    await switchOn(emulated);
    emulated.type("programme 99");
    await untilOff(emulated, 50);
    // So it was the guard, and not the restart.
    emulated.expectResets(0);
    const [restart, error] = await logAfterRestart(emulated);
    assert.equal(restart.detail, "the controller restarted: crash");
    assert.match(error.detail, /memory/);
  });
});

/** The simulator's settings before each of a run of saves, of which the last needs an erase. */
function historyToErase(lineAt) {
  const rig = makeRig(CHIP);
  const { flash } = rig.set;
  const erases = () => flash.eraseCounts.reduce((sum, count) => sum + count);
  const history = [];
  rig.plugIn();
  for (const before = erases(); erases() === before;) rig.ask(lineAt(history.push(flash.bytes.slice())));
  return history;
}

/** A few saves short of an erase. Most records are large, as the emulator is slow to read each. */
function nearlyFullSettings() {
  const large = (at) =>
    commandLine(["board", "load", { ...referenceBoard(CHIP).profile, name: `Set ${at}` }]);
  const { length } = historyToErase(large);
  return historyToErase((at) => (at < length - 1 ? large(at) : `set contrast ${at % 100}`)).at(-10);
}

describe("the guard in the built image, on slow flash", () => {
  const activity = useEmulatedSet(CHIP, () => ({ settings: nearlyFullSettings(), eraseMs: ERASE_MS }));

  activity("X-ray during an erase", async (emulated) => {
    const { set } = emulated;
    await emulated.plugIn();
    await switchOn(emulated);
    const { flash } = emulated.esp32;
    const saving = emulated.converse(function* (client) {
      for (let value = 0; set.supplyOn; value++) yield* client.ask(`set contrast ${value % 100}`);
    });
    await emulated.until(() => flash.isErasing, 2000);
    set.setFault("xray", true);
    await untilOff(emulated, XRAY_DEBOUNCE_MS + 20);
    assert.equal(flash.isErasing, true);
    set.setFault("xray", false);
    await saving;
    assert.ok((await emulated.rows("log")).some(({ code }) => code === "xray"));
  });
});
