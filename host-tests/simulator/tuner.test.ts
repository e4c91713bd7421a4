import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import type { TunerModule } from "../../simulator/tuner-modules.js";
import { assertNear, STATION_KHZ, TUNER, Workbench } from "./workbench.js";

/** The two band limits in kHz, then the three band bytes. */
const MODULES: Record<TunerModule, number[]> = {
  fi1216: [168_250, 447_250, 0xa0, 0x90, 0x30],
  fi1246: [140_250, 463_250, 0xa0, 0x90, 0x30],
  fi1236: [157_250, 451_250, 0xa0, 0x90, 0x30],
  fm1216me: [158_000, 442_000, 1, 2, 4],
  "temic-pal": [140_250, 463_250, 2, 4, 1],
  "lg-tapc": [170_000, 450_000, 1, 2, 8],
  "alps-tsbh1": [137_250, 385_250, 1, 2, 8],
  uv1316: [160_250, 442_000, 1, 2, 4],
};

function onStation(): Workbench {
  const bench = new Workbench().start();
  bench.tuneAndSettle(STATION_KHZ);
  return bench;
}

describe("simulated tuner", () => {
  it("locks in 10 ms plus 0.1 ms a megahertz", () => {
    const bench = onStation();
    bench.tune(STATION_KHZ + 200_000);
    bench.assertBecomesTrueAt(bench.set.nowMs + 30, () => (bench.read(TUNER)[0] & 0x40) !== 0);
  });

  it("needs 30 ms more for a band change, also when the pairs come apart", () => {
    const whole = onStation();
    assertNear(whole.tune(STATION_KHZ - 100_000, 2) - whole.set.nowMs, 50);
    const apart = onStation();
    apart.sendToTuner(0x8e, 2);
    const bandSentMs = apart.set.nowMs;
    apart.sendToTuner(...apart.divider(STATION_KHZ - 100_000));
    assertNear(apart.set.tuner.lockedAtMs - bandSentMs, 50);
    assert.deepEqual(apart.set.tuner.misuse, []);
  });

  it("restarts the chain for one step, and not for a rewrite", () => {
    const bench = onStation();
    bench.sendToTuner(...bench.divider(STATION_KHZ), 0xce, 4);
    assert.equal(bench.set.chip.showsColour, true);
    bench.tune(STATION_KHZ - 62.5);
    assert.deepEqual(
      [bench.set.tuner.locked, bench.set.chip.hasSync, bench.set.chip.showsColour],
      [false, false, false],
    );
  });

  for (const [module, [lowKHz, midKHz, ...bytes]] of Object.entries(MODULES)) {
    it(`locks only within each band's reach on the ${module}`, () => {
      const tuner = { module: module as TunerModule, address: TUNER, ifKHz: 38_000 };
      const bench = new Workbench("m52779sp", { chassis: { ...REFERENCE_CHASSIS.m52779sp, tuner } }).start();
      const reaches = [
        [44_000, lowKHz + 8000],
        [lowKHz - 8000, midKHz + 8000],
        [midKHz - 8000, 872_000],
      ];
      reaches.forEach(([fromKHz, toKHz], band) => {
        const locks = [fromKHz - 62.5, fromKHz, toKHz, toKHz + 62.5].map(
          (kHz) => bench.tune(kHz, bytes[band]) < Infinity,
        );
        assert.deepEqual(locks, [false, true, true, false]);
      });
      assert.equal(bench.tune(STATION_KHZ, 0x00), Infinity);
    });
  }

  it("collapses when a downward band change is sent divider first", () => {
    for (const inOneWrite of [true, false]) {
      const bench = onStation();
      const divider = bench.divider(200_000);
      for (const bytes of inOneWrite ? [[...divider, 0x8e, 2]] : [divider, [0x8e, 2]])
        bench.sendToTuner(...bytes);
      assert.equal(bench.set.tuner.lockedAtMs, Infinity);
      assert.match(bench.set.tuner.misuse.join(), /divider first/);
    }
  });

  it("takes an upward band change divider first", () => {
    const bench = new Workbench().start();
    bench.tune(200_000, 2);
    bench.sendToTuner(...bench.divider(STATION_KHZ), 0x8e, 4);
    assert.ok(bench.set.runUntil(() => bench.set.chip.hasSync, 200));
  });

  it("honours the step bits", () => {
    const bench = new Workbench().start();
    for (const [control, stepKHz] of [
      [0x8e, 62.5],
      [0x8a, 31.25],
      [0x88, 50],
      [0x8c, 50],
    ]) {
      bench.sendToTuner(control, 4, 0x20, 0x00);
      assert.equal(bench.set.tuner.tunedKHz, 0x2000 * stepKHz - 38_900);
    }
  });

  it("flags each power-up until the status is read", () => {
    const bench = new Workbench();
    for (let cycle = 0; cycle < 2; cycle++) {
      bench.supply(false).supply(true);
      assert.deepEqual([bench.read(TUNER)[0], bench.read(TUNER)[0]], [0x80, 0]);
    }
  });

  it("reports an AFC level under 2 when tuned high", () => {
    const bench = new Workbench("m52727sp").start();
    const levels = [187.5, 125, 62.5, 0, -62.5, -125, -750].map((offsetKHz) => {
      bench.tuneAndSettle(STATION_KHZ + offsetKHz);
      return bench.read(TUNER)[0] & 7;
    });
    assert.deepEqual(levels, [0, 0, 1, 2, 3, 4, 4]);
  });
});
