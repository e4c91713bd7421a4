import assert from "node:assert/strict";
import { describe, it } from "mocha";
import type { Station } from "../../simulator/signal.js";
import {
  assertNear,
  assertSpans,
  CHIP,
  NTSC,
  PAL,
  share,
  station,
  STATION_KHZ,
  times,
  Workbench,
} from "./workbench.js";

function receiving(...stations: Station[]): Workbench {
  return new Workbench("la76850", { stations }).start();
}

function ifLocked(bench: Workbench): boolean {
  return (bench.status() & 0x08) === 0;
}

/** Before the ADC adds its noise, and with the divider undone. */
function aftMv(bench: Workbench): number {
  return 2 * bench.set.pins.senseMv(32);
}

describe("simulated IF", () => {
  it("locks 5 ms after the tuner", () => {
    const bench = receiving(station());
    bench.assertBecomesTrueAt(bench.tune(STATION_KHZ) + 5, () => ifLocked(bench));
  });

  it("captures from 1 MHz below a carrier to 250 kHz above it", () => {
    const bench = receiving(station());
    const locks = [-1062.5, -1000, 250, 312.5].map((offsetKHz) => {
      bench.tuneAndSettle(STATION_KHZ + offsetKHz);
      return ifLocked(bench);
    });
    assert.deepEqual(locks, [false, true, true, false]);
  });

  it("gives lock and AFT but no sync on a sound carrier or a faint picture", () => {
    const bench = receiving(station(), station({ pictureKHz: STATION_KHZ + 16_000, levelDbuv: 29 }));
    for (const kHz of [STATION_KHZ + 5500, STATION_KHZ + 16_000]) {
      bench.tuneAndSettle(kHz);
      assert.deepEqual([ifLocked(bench), aftMv(bench), bench.set.chip.hasSync], [true, 2500, false]);
    }
  });

  it("takes the nearest of two carriers", () => {
    const bench = receiving(station(), station({ ...NTSC, pictureKHz: STATION_KHZ + 250 }));
    bench.tuneAndSettle(STATION_KHZ + 187.5);
    assert.equal(bench.set.chip.fieldHz, 60);
    bench.tuneAndSettle(STATION_KHZ + 62.5);
    assert.equal(bench.set.chip.fieldHz, 50);
  });

  it("catches and loses a drifting station on time, however seldom it is looked at", () => {
    const bench = receiving(station({ driftKHzPerSecond: 100 }));
    bench.tune(STATION_KHZ + 500);
    bench.assertBecomesTrueAt(2500 + 5 + 20, () => bench.set.chip.hasSync);
    bench.assertBecomesTrueAt(15_000, () => !bench.set.chip.hasSync);
  });

  it("keeps a station that drifted in unobserved when another comes on the air", () => {
    const drifting = station({ driftKHzPerSecond: 100 });
    const bench = receiving(drifting);
    bench.tune(STATION_KHZ + 500);
    bench.set.advance(5000);
    bench.set.aerial.setStations([drifting, station({ pictureKHz: 600_000 })]);
    assert.equal(bench.set.chip.hasSync, true);
  });

  it("is disturbed by a change on the air only if it concerns its own station", () => {
    const bench = receiving(station());
    bench.tuneAndSettle(STATION_KHZ);
    bench.set.aerial.setStations([station({ pictureKHz: 600_000 }), station()]);
    assert.equal(bench.set.chip.hasSync, true);
    bench.set.aerial.setStations([station(NTSC)]);
    bench.assertBecomesTrueAt(bench.set.nowMs + 20, () => bench.set.chip.hasSync);
    bench.set.aerial.setStations([]);
    assert.equal(ifLocked(bench), false);
  });
});

describe("simulated AFT", () => {
  it("is valid 5 ms after IF lock", () => {
    const bench = receiving(station());
    bench.assertBecomesTrueAt(bench.tune(STATION_KHZ) + 10, () => aftMv(bench) === 2500);
  });

  it("falls by 8 to 22 mV a kilohertz as the IF rises, and saturates", () => {
    const slopes = times(100, (seed) => {
      const bench = new Workbench("la76850", { seed }).start();
      bench.tuneAndSettle(STATION_KHZ - 500);
      assert.equal(aftMv(bench), 4700);
      bench.tuneAndSettle(STATION_KHZ + 62.5);
      return (2500 - aftMv(bench)) / 62.5;
    });
    assertSpans(slopes, 8, 22);
  });

  it("wanders smoothly over its whole range without a carrier", () => {
    const bench = receiving();
    bench.tune(STATION_KHZ);
    const samples = times(6000, () => (bench.set.advance(10), aftMv(bench)));
    assertSpans(samples, 300, 4700);
    samples.slice(1).forEach((mv, index) => assertNear(mv, samples[index], 220));
  });

  it("follows a detuned VCO", () => {
    const bench = receiving(station());
    bench.set.detuneVcoKHz = 125;
    bench.tuneAndSettle(STATION_KHZ + 125);
    assert.equal(aftMv(bench), 2500);
  });

  it("is a window bit and a side bit on the M52779SP, in any of eight codes", () => {
    const codes = times(80, (seed) => {
      const bench = new Workbench("m52779sp", { seed }).start();
      bench.tuneAndSettle(STATION_KHZ);
      const [low, justLow, justHigh, high] = [101, 99, -99, -101].map((detuneKHz) => {
        bench.set.detuneVcoKHz = detuneKHz;
        return (bench.status() >> 4) & 3;
      });
      assert.deepEqual([low ^ justLow, justLow ^ justHigh].sort(), [1, 2]);
      assert.equal(justHigh ^ high, low ^ justLow);
      bench.write(0x01, 32 + 5);
      assert.equal((bench.status() >> 4) & 3, justHigh, "five VCO steps undo 100 kHz");
      return `${low}${justLow}`;
    });
    assert.equal(new Set(codes).size, 8);
  });
});

describe("simulated sync", () => {
  for (const [levelDbuv, delayMs] of [
    [45, 20],
    [44, 40],
    [30, 40],
  ]) {
    it(`comes ${delayMs} ms after IF lock at ${levelDbuv} dBµV`, () => {
      const bench = receiving(station({ levelDbuv }));
      bench.assertBecomesTrueAt(bench.tune(STATION_KHZ) + 5 + delayMs, () => bench.set.chip.hasSync);
      assert.equal(bench.read(CHIP, 2)[1], 1);
    });
  }

  it("is claimed by 2% of reads without a station, on every bit and pin", () => {
    const m52779 = new Workbench().start();
    const la76850 = receiving();
    const syncPin = new Workbench("m52727sp").start().hardware.openInput(33);
    const pipPin = m52779.hardware.openInput(36);
    const reads = [
      () => (m52779.status() & 0x40) !== 0,
      () => la76850.read(CHIP, 2)[1] === 1,
      () => syncPin.isHigh(),
      () => !pipPin.isHigh(),
    ];
    for (const read of reads) assertNear(share(20_000, read), 0.02, 0.004);
  });

  it("counts the field rate for four fields, and keeps it without sync", () => {
    const bench = receiving(station(NTSC));
    const says60 = (): boolean => (bench.status() & 0x02) !== 0;
    bench.assertBecomesTrueAt(bench.tune(STATION_KHZ) + 25 + 4000 / 59.94, says60);
    bench.tuneAndSettle(600_000);
    assert.equal(says60(), true);
  });

  it("starts again on a change of input or source, but not for a hidden one", () => {
    const bench = new Workbench().start();
    const hasSync = (): boolean => bench.set.chip.hasSync;
    bench.tuneAndSettle(STATION_KHZ);
    bench.set.connect("av", PAL);
    bench.write(0x06, 0x02);
    assert.equal(hasSync(), true);
    bench.write(0x06, 0x06);
    bench.assertBecomesTrueAt(bench.set.nowMs + 20, hasSync);
    bench.tune(600_000);
    assert.equal(hasSync(), true);
    bench.set.connect("av", NTSC);
    bench.assertBecomesTrueAt(bench.set.nowMs + 20, hasSync);
  });
});

describe("slowdown", () => {
  for (const slowdown of [4, { tuner: 4 }, { if: 4 }, { sync: 4 }, { colour: 4 }]) {
    it(`stretches the delays named by ${JSON.stringify(slowdown)}`, () => {
      const factor = (part: "tuner" | "if" | "sync" | "colour"): number =>
        typeof slowdown === "number" ? slowdown : (slowdown[part] ?? 1);
      const bench = new Workbench("m52779sp", { slowdown }).start();
      bench.tuneAndSettle(STATION_KHZ + 10_000);
      bench.tune(STATION_KHZ);
      const delayMs = 11 * factor("tuner") + 5 * factor("if") + 20 * factor("sync") + 40 * factor("colour");
      bench.assertBecomesTrueAt(bench.set.nowMs + delayMs, () => bench.set.chip.showsColour);
    });
  }
});
