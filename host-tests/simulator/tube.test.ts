import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { STATION_KHZ, times, Workbench } from "./workbench.js";

function warm(): Workbench {
  const bench = new Workbench().start();
  bench.set.advance(10_000);
  return bench;
}

function assertAbusedAfter(bench: Workbench, delayMs: number, complaint: RegExp): void {
  bench.assertBecomesTrueAt(bench.set.nowMs + delayMs, () => bench.set.tube.abuse.length > 0);
  bench.set.advance(5000);
  assert.equal(bench.set.tube.abuse.length, 1);
  assert.match(bench.set.tube.abuse[0], complaint);
}

describe("simulated tube", () => {
  it("is dark for 4 s from cold, and cools slowly", () => {
    const bench = new Workbench().start();
    bench.assertBecomesTrueAt(4000, () => bench.set.tube.lit);
    bench.set.advance(5000);
    bench.supply(false);
    bench.assertBecomesTrueAt(bench.set.nowMs + 20_000, () => !bench.set.tube.lit);
  });

  it("records a picture before setup from 4 s on a cold tube", () => {
    const cold = new Workbench().supply(true);
    cold.write(0x13, 0x00);
    cold.write(0x0b, 0x00);
    assertAbusedAfter(cold, 4000 - cold.set.nowMs, /before setup/);
  });

  it("forgives no prompt setup on a warm tube, unless a gate holds the line drive off", () => {
    const abused = (["m52779sp", "m52727sp"] as const).map((chip) =>
      times(24, (seed) => {
        const bench = new Workbench(chip, { seed }).start();
        bench.set.advance(10_000);
        bench.drive(bench.set.chassis.pins.lineDrive, false);
        bench.supply(false).set.advance(2000);
        return bench.start().set.tube.abuse;
      }).some((abuse) => abuse.length > 0),
    );
    assert.deepEqual(abused, [true, false]);
  });

  for (const [fault, activeMs, quietMs, complaint] of [
    ["xray", 90, 6, /X-ray/],
    ["verticalFailure", 450, 10, /collapsed/],
  ] as const) {
    it(`adds up ${fault} that pulses, but not lone spells`, () => {
      const [pulsing, lone] = [quietMs, 2000].map((gapMs) => {
        const { set } = warm();
        for (let pulse = 0; pulse < 20; pulse++) {
          set.setFault(fault, pulse % 2 === 0);
          set.advance(pulse % 2 === 0 ? activeMs : gapMs);
        }
        return set.tube.abuse;
      });
      assert.deepEqual([pulsing.length, lone], [1, []]);
      assert.match(pulsing[0], complaint);
    });
  }

  it("records a degaussing that is cut short, unless in an emergency", () => {
    const abuseOf = (forMs: number, end: (bench: Workbench) => void): string => {
      const bench = new Workbench().start();
      bench.drive(27, true);
      bench.set.advance(forMs);
      end(bench);
      return bench.set.tube.abuse.join();
    };
    assert.match(
      abuseOf(400, (bench) => bench.drive(27, false)),
      /degaussing cut short/,
    );
    assert.match(
      abuseOf(890, (bench) => bench.supply(false)),
      /degaussing cut short/,
    );
    assert.equal(
      abuseOf(910, (bench) => bench.supply(false)),
      "",
    );
    assert.equal(
      abuseOf(400, (bench) => (bench.set.setFault("xray", true), bench.supply(false))),
      "",
    );
    assert.equal(
      abuseOf(400, (bench) => bench.supply(false).set.crash()),
      "",
    );
    assert.equal(
      abuseOf(400, (bench) => bench.set.unplug()),
      "",
    );
  });

  it("records a supply relay that closes again without a rest", () => {
    const [hasty, rested] = [0.4, 510].map((openMs) => {
      const bench = new Workbench().start().supply(false);
      bench.set.advance(openMs);
      return bench.start().set.tube.abuse.join();
    });
    assert.match(hasty, /without a rest/);
    assert.equal(rested, "");
  });

  it("records a bright line after 250 ms", () => {
    const bench = warm();
    bench.write(0x13, 0x08);
    assertAbusedAfter(bench, 250, /collapsed/);
  });

  it("accepts a line that is dim, blanked or brief", () => {
    const remedies = [
      [
        [0x05, 31],
        [0x0a, 31],
      ],
      [[0x0b, 0x40]],
      [[0x13, 0x00]],
    ];
    for (const writes of remedies) {
      const bench = warm();
      bench.write(0x13, 0x08);
      bench.set.advance(240);
      for (const [subAddress, value] of writes) bench.write(subAddress, value);
      bench.set.advance(5000);
      assert.deepEqual(bench.set.tube.abuse, []);
    }
  });

  for (const [chip, collapse, dim, blackLevels, highestDim] of [
    ["m52779sp", [0x13, 0x08], [0x05, 0x0a], [0x0d, 0x0e, 0x0f], 79],
    ["m52727sp", [0x13, 0x08], [0x05, 0x0a], [0x0d, 0x0e, 0x0f], 191],
    ["m52300bsp", [0x12, 0x08], [0x04, 0x0b], [0x0e, 0x0f, 0x10], 95],
    ["la76850", [0x03, 0x60], [0x0e, 0x0f], [0x0d], 95],
  ] as const) {
    it(`counts each of the ${chip}'s cut-offs in the brightness of a line`, () => {
      for (const raised of blackLevels) {
        const bench = new Workbench(chip).start();
        for (const register of dim) bench.write(register, 0);
        for (const register of blackLevels) bench.write(register, highestDim);
        bench.write(...collapse);
        bench.set.advance(10_000);
        assert.deepEqual(bench.set.tube.abuse, []);
        bench.write(raised, highestDim + 1);
        assertAbusedAfter(bench, 250, /collapsed/);
      }
    });
  }

  it("has a line rate that follows sync within the pull-in range, and records a slow one", () => {
    const bench = new Workbench("la76850").start();
    const { set } = bench;
    const rateAt = (code: number) => {
      bench.write(0x00, 0x80 | code);
      set.advance(1000);
      return [set.chip.hasSync, set.chip.lineHz];
    };
    assert.deepEqual(rateAt(63), [false, 15_670]);
    bench.tuneAndSettle(STATION_KHZ);
    assert.deepEqual(rateAt(30), [true, 15_625]);
    assert.deepEqual(rateAt(22), [false, 15_178]);
    assert.deepEqual(set.tube.abuse, []);
    bench.write(0x00, 0x80);
    assertAbusedAfter(bench, 250, /line drive too slow/);
  });

  it("counts a vertical failure as a collapse after 1.5 s", () => {
    const bench = warm();
    bench.set.setFault("verticalFailure", true);
    assertAbusedAfter(bench, 1750, /collapsed/);
  });

  it("records line drive 300 ms into an X-ray fault, unless it is stopped", () => {
    const [ignored, obeyed] = [warm(), warm()];
    ignored.set.setFault("xray", true);
    assertAbusedAfter(ignored, 300, /X-ray/);
    obeyed.set.setFault("xray", true);
    obeyed.set.advance(290);
    obeyed.write(0x13, 0x10);
    obeyed.set.advance(5000);
    assert.deepEqual(obeyed.set.tube.abuse, []);
  });

  it("keeps what happened unobserved before the plug was pulled", () => {
    const { set } = warm();
    set.setFault("xray", true);
    set.advance(301);
    set.unplug();
    assert.equal(set.tube.abuse.length, 1);
  });
});
