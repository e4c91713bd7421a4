import assert from "node:assert/strict";
import { save } from "../../bench/storage.js";
import { loadStore } from "../../junglectl/simulation/store.js";
import { SimulatedFlash } from "../../simulator/flash.js";
import { Random } from "../../simulator/random.js";
import {
  assertUnharmed,
  begin,
  channels,
  get,
  makeRig,
  powerCycle,
  poweredRig,
  recordNotices,
} from "../support/rig.js";

const readJson = (flash, key) => JSON.parse(Buffer.from(loadStore(flash).read(key)).toString());

/** The flash of a set that has run `lines`, with some records then rewritten as another firmware might. */
function flashWith(lines, rewrite) {
  const rig = poweredRig();
  for (const line of lines) rig.ask(line);
  rig.powerDown();
  const flash = new SimulatedFlash(rig.set.flash.bytes);
  const records = Object.entries(rewrite(flash)).map(([key, value]) => [
    +key,
    value instanceof Uint8Array ? value : Buffer.from(JSON.stringify(value)),
  ]);
  save(loadStore(flash), new Map(records));
  return flash;
}

describe("settings", () => {
  it("boot from ruined flash with defaults, and say and log it", () => {
    const random = new Random(1, "ruin");
    const rig = makeRig("m52779sp", { flash: Uint8Array.from({ length: 131_072 }, () => random.byte()) });
    const notices = recordNotices(rig);
    assert.equal(rig.powerUp().power, "on");
    assert.match(notices.join(), /no readable settings; defaults are in use/);
    powerCycle(rig);
    assert.match(rig.list("log").rows[0].detail, /no readable settings/);
  });

  it("log that blank flash meant defaults", () => {
    const rig = poweredRig();
    powerCycle(rig);
    assert.deepEqual(
      rig.list("log").rows.map(({ detail, count }) => [detail, count]),
      [["the flash is blank; defaults are in use", 1]],
    );
  });

  it("repair a damaged copy at boot", () => {
    const flash = flashWith(["set v-size 41"], () => ({}));
    flash.bytes.fill(0, 0, 4096);
    const rig = poweredRig("m52779sp", { flash: flash.bytes });
    assert.deepEqual([rig.set.chip.functions().vSize, loadStore(flash).health], [41, "sound"]);
    assert.match(rig.list("log").rows[0].detail, /rewritten from the other/);
  });

  it("are range-checked on load, and another chip's are not used", () => {
    const flash = flashWith([], () => ({
      2: {
        m52779sp: { geometry: { 50: { "v-size": 64, "h-phase": "3", "v-position": 7 } }, controls: [] },
        la76850: { controls: { "rf-agc": 9 } },
      },
      3: {
        controls: { contrast: -1, "mains-return": 7 },
        source: { input: "hdmi", programme: 900 },
        inputs: { tuner: { colour: 4, forced: true } },
      },
      4: Uint8Array.of(1, 2, 3),
      6: { entries: [null, 5], trips: "many" },
    }));
    const rig = poweredRig("m52779sp", { flash: flash.bytes });
    assert.deepEqual(
      ["v-size", "h-phase", "v-position", "rf-agc", "contrast"].map((name) => get(rig, name)),
      [32, 8, 7, 32, 50],
    );
    assert.deepEqual([channels(rig), rig.list("log").rows], [[], []]);
    assertUnharmed(rig);
  });

  it("keep a newer firmware's records and fields through saves and compactions", () => {
    const widened = (list) =>
      Uint8Array.of(
        36,
        0,
        0,
        0,
        ...[0, 1].flatMap((index) => [...list.subarray(4 + 32 * index, 36 + 32 * index), 9, 9, 9, index]),
      );
    const flash = flashWith(["scan europe-west", "set v-size 30"], (stored) => ({
      1: { ...readJson(stored, 1), camera: { pin: 5 } },
      2: { m52779sp: { geometry: { 50: { "v-size": 30, keystone: 4 } } }, tda9381: { a: 1 } },
      3: { controls: { warmth: 7 }, alarm: "06:30" },
      4: widened(loadStore(stored).read(4)),
      77: Uint8Array.of(1, 2, 3),
    }));
    const rig = poweredRig("m52779sp", { flash: flash.bytes });
    for (const line of ["set v-size 31", "channel move 1 2", "channel rename 1 Two"]) rig.ask(line);
    for (let value = 0; Math.max(...rig.set.flash.eraseCounts) === 0; value++)
      rig.ask(`set contrast ${value % 100}`);
    assert.deepEqual(readJson(flash, 1).camera, { pin: 5 });
    assert.deepEqual(readJson(flash, 2), {
      m52779sp: { geometry: { 50: { "v-size": 31, keystone: 4 } } },
      tda9381: { a: 1 },
    });
    assert.deepEqual([readJson(flash, 3).alarm, readJson(flash, 3).controls.warmth], ["06:30", 7]);
    assert.deepEqual(
      [...loadStore(flash).read(77), ...loadStore(flash).read(4).subarray(36, 40)],
      [1, 2, 3, 9, 9, 9, 1],
    );
  });

  it("make one save of a run of changes, and save at once in standby", () => {
    const rig = poweredRig();
    const { flash } = rig.set;
    rig.ask("scan europe-west");
    rig.set.advance(2000);
    const { steps } = flash;
    for (let press = 0; press < 8; press++) {
      rig.set.pressRemote("programme-up");
      rig.set.advance(300);
    }
    assert.equal(flash.steps, steps);
    rig.ask("power off");
    // One of the source, and one of the last state.
    assert.ok(flash.steps > steps && flash.steps < steps + 800, `${flash.steps - steps} steps`);
    assert.equal(powerCycle(rig).programme, 3);
  });

  it("write nothing for a value that is already stored, and little for a start and a stop", () => {
    const rig = poweredRig();
    rig.ask("set contrast 60");
    const { steps } = rig.set.flash;
    rig.ask("set contrast 60");
    assert.equal(rig.set.flash.steps, steps);
    rig.powerDown();
    rig.powerUp();
    // The start is counted and the count ended, and the last state is kept.
    assert.ok(rig.set.flash.steps < steps + 1200);
  });

  it("are old or new after the plug is pulled in a scan's save", () => {
    const image = flashWith(["scan uk"], () => ({})).bytes;
    const counts = new Set();
    for (let steps = 0; steps < 800; steps += 53) {
      const rig = poweredRig("m52779sp", { flash: image.slice() });
      rig.set.flash.cutPowerAfter(steps);
      begin(rig, "scan europe-west", 0);
      rig.set.runUntil(() => !rig.set.pluggedIn, 12_000);
      rig.set.flash.cutPowerAfter(Infinity);
      assert.equal(powerCycle(rig).locked, true);
      counts.add(channels(rig).length);
    }
    assert.deepEqual([...counts], [3, 6]);
  });
});
