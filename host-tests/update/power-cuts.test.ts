import assert from "node:assert/strict";
import { rollBack, update } from "../../junglectl/link/update.js";
import { Television } from "../../modules/television.js";
import { makeImage } from "./images.js";
import { assertSettingsWhole, install, NEW, updatableRig, updateLog, whenNew } from "./support.js";

/** The set has been updated once before, so that there is an old record to erase and a slot to overwrite. */
const FIRST = "1.0.0";
const IMAGES = {
  first: makeImage({ version: FIRST, sizeBytes: 400 }),
  next: makeImage({ version: NEW, sizeBytes: 4800 }),
};

/** Tears erase or page write number `operation`, in any partition, `steps` into it. Returns whether it came. */
function runUntilCut(rig, work, operation: number, steps: number): boolean {
  const { set } = rig;
  const flashes = [
    set.flash,
    set.bootloader.otaData.flash,
    ...set.bootloader.slots.map(({ flash }) => flash),
  ];
  let count = 0;
  for (const flash of flashes) {
    const { onBusy } = flash;
    flash.onBusy = (ms) => {
      onBusy(ms);
      if (count++ === operation) flash.cutPowerAfter(ms > 1 ? 0 : steps);
    };
  }
  try {
    for (let step = work.next(); !step.done && set.pluggedIn; step = work.next()) set.advance(step.value);
  } catch (error) {
    assert.match(String(error), /rolled back/);
  }
  // The log is saved after the verdict.
  set.advance(500);
  const came = count > operation;
  count = Infinity;
  for (const flash of flashes) flash.cutPowerAfter(Infinity);
  rig.client.borrower = null;
  set.serial.hostBaud = 115_200;
  set.unplug();
  set.advance(200);
  set.plugIn();
  set.advance(3500);
  return came;
}

function sweep(options, start, inspect): void {
  for (const steps of [0, 27]) {
    for (let operation = 0, came = true; came; operation++) {
      const rig = updatableRig({ ...options, seed: operation + steps });
      install(rig, IMAGES.first);
      came = runUntilCut(rig, start(rig), operation, steps);
      const { version, onTrial } = rig.ask("firmware");
      assert.equal(onTrial, false);
      assertSettingsWhole(rig);
      inspect(rig, version);
      rig.set.restartController("power");
      assert.equal(rig.ask("firmware").version, version, `after operation ${operation}`);
      assert.equal(install(rig, IMAGES.first, { allowOlder: true }).version, FIRST);
    }
  }
}

describe("a power cut at every flash operation", () => {
  it("of an update and its trial leaves the old or the new firmware, and a log that agrees", () => {
    const seen: string[] = [];
    sweep(
      {},
      (rig) => update(rig.client, IMAGES.next),
      (rig, version) => {
        seen.push(version);
        assert.equal(updateLog(rig).includes(`updated to version ${NEW}`), version === NEW);
        assert.deepEqual(rig.set.crashes, []);
      },
    );
    assert.deepEqual(new Set(seen), new Set([FIRST, NEW]));
    assert.ok(seen.length > 60, `only ${seen.length} cuts`);
  });

  it("of a failed trial leaves the old firmware", () => {
    const firmware = whenNew((hardware) => Television.boot({ ...hardware, openI2c: () => assert.fail() }));
    const small = makeImage({ version: NEW, sizeBytes: 400 });
    sweep(
      { firmware },
      (rig) => update(rig.client, small),
      (_, version) => assert.equal(version, FIRST),
    );
  });

  it("of a roll back leaves one of the two", () => {
    const start = (rig) => {
      install(rig, IMAGES.next);
      return rollBack(rig.client);
    };
    sweep({}, start, (_, version) => assert.ok([FIRST, NEW].includes(version)));
  });
});
