import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { VERSION } from "../../modules/support/version.js";
import { useEmulatedSet } from "./activities.js";
import { failingNative, variant } from "./built-image.js";

const CHIP = "m52300bsp";

function install(emulated, image) {
  writeFileSync(emulated.path("update.bin"), image);
  return emulated.junglectl("update update.bin");
}

async function assertRuns(emulated, version) {
  const status = await emulated.junglectl("status");
  assert.deepEqual(
    [status.version, status.chip, (await emulated.ask("get contrast")).value],
    [version, CHIP, 37],
  );
}

describe("updates of the built image", () => {
  const activity = useEmulatedSet(CHIP);

  activity("start", async (emulated) => {
    await emulated.plugIn();
    await emulated.junglectl("board load profile.json");
    await emulated.junglectl("set contrast 37");
  });

  activity("a power cut in mid-update", async (emulated) => {
    const cutShort = assert.rejects(install(emulated, variant("97.0.0")));
    await emulated.until(() => emulated.sentBytes > 150_000, 120_000);
    await emulated.unplug();
    await cutShort;
    await emulated.plugIn();
    await assertRuns(emulated, VERSION);
  });

  activity("an update", async (emulated) => {
    const installed = install(emulated, variant("98.0.0"));
    // The restart that ends it would wipe the low marks.
    await emulated.until(() => emulated.sentBytes > 300_000, 120_000);
    const marks = await emulated.lowMarks();
    assert.equal((await installed).version, "98.0.0");
    emulated.expectResets(1);
    await assertRuns(emulated, "98.0.0");
    return marks;
  });

  activity("a crashing update rolls back", async (emulated) => {
    const crashing = variant("99.0.0", failingNative("feedWatchdog"));
    await assert.rejects(install(emulated, crashing), /version 99.0.0 was rolled back: .*crash/);
    emulated.expectResets(2);
    await assertRuns(emulated, "98.0.0");
    await emulated.unplug();
    await emulated.plugIn();
    await assertRuns(emulated, "98.0.0");
  });
});

describe("a built image that crashes once its profile is loaded", () => {
  const activity = useEmulatedSet(CHIP, () => ({ app: variant(VERSION, failingNative("callIfOutside")) }));

  activity("a crashing profile leaves the console alive", async (emulated) => {
    await emulated.plugIn();
    emulated.type(`board load ${JSON.stringify(emulated.profile)}`);
    await emulated.until(() => emulated.starts === 4, 10_000);
    await emulated.wait(3000);
    emulated.expectResets(3);
    assert.match((await emulated.junglectl("status")).problem, /keeps restarting/);
    const [restart, error] = await emulated.rows("log");
    assert.deepEqual([restart.detail, restart.count, error.count], ["the controller restarted: crash", 3, 3]);
    assert.match(error.detail, /^TypeError: /);
    assert.equal((await install(emulated, variant("98.0.0"))).version, "98.0.0");
    emulated.expectResets(1);
    assert.equal((await emulated.junglectl("power on")).power, "on");
  });
});
