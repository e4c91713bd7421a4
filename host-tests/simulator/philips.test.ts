import assert from "node:assert/strict";
import { ADDRESS, PhilipsBench, POR, RUNNING, VERSIONS } from "./philips-bench.js";
import { assertNear, NTSC, PAL, STATION_KHZ, times } from "./workbench.js";

/** The datasheet's table 1, as the bits that have a function. The TDA8366's are from Ralf Brown's list. */
const USED_BITS = {
  TDA8376: "FF FF 3F 3F 3F 3F 3F 3F BF FF FF FF FF 7F BF FF FF FF 3F 00",
  TDA8376A: "FF FF 3F 3F 3F 3F 3F 3F BF FF FF FF 3F 7F BF FF FF FF 3F 00 00 00 3F",
  TDA8366: "FF FF 3F 3F 3F 3F 3F 3F BF FF FF FF FF FF FF FF FF BF FF FF",
};
const SL = 0x10;
const XPR = 0x08;
const NDF = 0x80;
const IFI = 0x10;

for (const name of Object.keys(VERSIONS) as (keyof typeof VERSIONS)[]) {
  const bench = (seed?: number) => new PhilipsBench(VERSIONS[name], seed);

  describe(`${name} model`, () => {
    it("takes the whole table in one write, and shows a picture once started as the datasheet says", () => {
      const { chip, set, table } = bench().load();
      assert.deepEqual([...chip.registers], table);
      assert.deepEqual([chip.calibrated, chip.lineDrive, chip.blanked], [true, false, true]);
      const running = bench().run();
      assert.deepEqual([running.chip.lineHz, running.chip.blanked], [15_625, false]);
      assert.equal(running.status(), SL | 0b010);
      assert.deepEqual([...chip.misuse, ...set.tube.abuse, ...running.chip.misuse], []);
    });

    it("gives each bit of the datasheet's table to one function, and complains of the others", () => {
      const loaded = bench().load();
      const { chip, table } = loaded;
      const before = chip.functions();
      const used = table.map((value, subAddress) => {
        let mask = 0;
        for (let bit = 1; bit < 0x100; bit <<= 1) {
          chip.misuse.length = 0;
          loaded.write(subAddress, value ^ bit);
          const moved = Object.entries(chip.functions()).filter(([key, raw]) => raw !== before[key]);
          assert.equal(moved.length, /must be zero/.test(chip.misuse.join()) ? 0 : 1);
          if (moved.length > 0) mask |= bit;
          loaded.write(subAddress, value);
        }
        return mask.toString(16).toUpperCase().padStart(2, "0");
      });
      assert.equal(used.join(" "), USED_BITS[name]);
    });

    it("keeps the line off until the last sub-address has been sent, spare or not", () => {
      const waiting = bench().awaitReset();
      const { chip, set, table } = waiting;
      waiting.write(0, ...table.slice(0, -1));
      waiting.write(0x01, RUNNING);
      set.advance(1000);
      assert.equal(chip.lineDrive, false);
      assert.deepEqual(chip.misuse, ["standby was left before every sub-address had been sent"]);
      waiting.write(table.length - 1, table.at(-1)!);
      assert.equal(chip.lineDrive, false, "it must calibrate first");
      assert.ok(set.runUntil(() => chip.lineDrive, 61));
    });

    it("records a burst past the last sub-address, and the test register", () => {
      const loaded = bench().load();
      loaded.write(0, ...loaded.table, 0);
      loaded.write(0xfe, 0);
      loaded.write(0x01, 0xc7);
      assert.deepEqual(loaded.chip.misuse, [
        `sub-address ${loaded.table.length.toString(16)}H does not exist`,
        "the test register was written",
        "colour mode 111 has no function",
      ]);
    });
  });
}

describe("a Philips chip's start and stop", () => {
  it("starts at twice the line rate for 50 ms, and stays dark for 1.3 s with a warm tube", () => {
    const bench = new PhilipsBench().load();
    const { chip, set } = bench;
    bench.write(0x10, 0x20);
    set.advance(5000);
    bench.write(0x01, RUNNING);
    const startMs = set.nowMs;
    assert.equal(chip.lineHz, 31_250);
    bench.assertBecomesTrueAt(startMs + 50, () => chip.lineHz === 15_625);
    bench.assertBecomesTrueAt(startMs + 1300, () => !chip.blanked);
  });

  it("waits for cold cathodes, and 0.8 s more", () => {
    const bench = new PhilipsBench().load();
    bench.write(0x10, 0x20);
    bench.write(0x01, RUNNING);
    bench.assertBecomesTrueAt(4800, () => !bench.chip.blanked);
  });

  it("stops at twice the line rate, with the guns fully driven for 100 ms and cut off for 50", () => {
    const bench = new PhilipsBench().run();
    const { chip, set } = bench;
    bench.write(0x01, 0xc0);
    const stopMs = set.nowMs;
    assert.deepEqual([chip.lineHz, chip.floodsScreen], [31_250, true]);
    bench.assertBecomesTrueAt(stopMs + 100, () => !chip.floodsScreen);
    bench.assertBecomesTrueAt(stopMs + 150, () => !chip.lineDrive);
    bench.supply(false);
    assert.deepEqual([...chip.misuse, ...set.tube.abuse], []);
  });

  it("records a supply that drops without the soft stop, or during it", () => {
    const [abrupt, early] = times(2, () => new PhilipsBench().run());
    early.write(0x01, 0xc0);
    early.set.advance(140);
    assert.deepEqual(
      [abrupt, early].flatMap((bench) => bench.supply(false).chip.misuse),
      ["the supply was dropped without a soft stop", "the supply was dropped during the soft stop"],
    );
  });

  it("runs dangerously slowly if it is loaded without waiting for POR", () => {
    const bench = new PhilipsBench();
    bench.set.advance(100);
    bench.write(0, ...bench.table);
    bench.write(0x01, RUNNING);
    bench.set.advance(1000);
    assert.ok(bench.chip.lineDrive && bench.chip.lineHz < 15_000);
    assert.match(bench.chip.misuse.join(), /before POR had been read as 0.*line drive started at 1\d{4} Hz/);
    assert.match(bench.set.tube.abuse.join(), /line/);
  });

  it("drops the line at once on a supply dip, and must be started again from the beginning", () => {
    const bench = new PhilipsBench().run();
    const { chip, set } = bench;
    set.dipSupply();
    assert.deepEqual([chip.lineDrive, bench.status() & POR], [false, POR]);
    bench.awaitReset().write(0x10, 0xa0);
    set.advance(500);
    assert.equal(chip.lineDrive, false);
    bench.run();
    assert.deepEqual([chip.lineHz, chip.blanked, chip.misuse], [15_625, false, []]);
  });

  it("echoes wrong crystal bits, and takes them up only when lock is lost", () => {
    const bench = new PhilipsBench({ ...VERSIONS.TDA8376, crystals: "4.43" });
    const { chip, set } = bench;
    bench.table[0] = 0x42;
    assert.equal(bench.run().statusBytes()[1] & 3, 0b10);
    bench.write(0, 0x41);
    assert.deepEqual([bench.statusBytes()[1] & 3, chip.lineHz], [0b01, 15_625]);
    assert.deepEqual(chip.misuse, ["the crystal bits say 3.58 where 4.43 is fitted"]);
    set.connect("av", null);
    set.advance(500);
    assertNear(chip.lineHz / 15_625, 3.58 / 4.43, 0.02);
    assert.equal(set.tube.abuse.length, 1);
  });

  it("starts a TDA8366 at its nominal rate with SFM", () => {
    const bench = new PhilipsBench(VERSIONS.TDA8366).load();
    bench.write(0x0d, 0xa0);
    bench.write(0x01, RUNNING);
    assert.deepEqual([bench.chip.lineState, bench.chip.lineHz], ["starting", 15_625]);
  });
});

describe("a Philips chip's protection", () => {
  it("only reports overvoltage unless PRD is set, and then stops softly", () => {
    const bench = new PhilipsBench().run();
    bench.set.setFault("xray", true);
    assert.deepEqual([bench.status() & XPR, bench.chip.lineState], [XPR, "running"]);
    bench.write(0x0b, 0x5f);
    assert.equal(bench.chip.lineState, "stopping");
    bench.set.advance(151);
    assert.equal(bench.chip.lineDrive, false);
  });

  it("latches XPR or not, and restarts by itself or not, by seed", () => {
    const outcomes = times(16, (seed) => {
      const bench = new PhilipsBench(VERSIONS.TDA8376, seed).run();
      bench.write(0x0b, 0x5f);
      bench.set.setFault("xray", true);
      bench.set.setFault("xray", false);
      bench.set.advance(1000);
      return `${bench.status() & XPR} ${bench.chip.lineDrive}`;
    });
    assert.equal(new Set(outcomes).size, 4);
  });

  it("reports a vertical failure, and blanks for it only with EVG", () => {
    const bench = new PhilipsBench().run();
    assert.equal(bench.statusBytes()[1] & NDF, 0);
    bench.set.setFault("verticalFailure", true);
    assert.deepEqual([bench.statusBytes()[1] & NDF, bench.chip.blanked], [NDF, false]);
    bench.write(0x0a, 0x5f);
    assert.equal(bench.chip.blanked, true);
  });

  it("says NDF until the vertical stage runs, and always on a chassis that sends no guard pulses", () => {
    const starting = new PhilipsBench().load();
    starting.write(0x01, RUNNING);
    const unguarded = new PhilipsBench({ ...VERSIONS.TDA8376, verticalGuard: false }).run();
    for (const bench of [starting, unguarded]) assert.equal(bench.statusBytes()[1] & NDF, NDF);
  });

  it("cuts the line on a flashover and restarts it softly, with no status bit", () => {
    const bench = new PhilipsBench().run();
    const before = bench.status();
    bench.chip.flashover();
    assert.deepEqual([bench.chip.lineDrive, bench.status()], [false, before]);
    bench.set.advance(30);
    assert.equal(bench.chip.lineState, "starting");
  });
});

describe("a Philips chip's decoder", () => {
  const codeOf = (bench: PhilipsBench, signal: typeof PAL): number => {
    bench.set.connect("av", signal);
    bench.set.advance(1000);
    return bench.status() & 7;
  };

  it("names each system by the datasheet's table 32, and SECAM at 60 Hz only when forced", () => {
    const bench = new PhilipsBench().run();
    const colours = ["NTSC-3.58", "PAL-4.43", "SECAM", "NTSC-4.43", "PAL-3.58"] as const;
    assert.deepEqual(
      colours.map((colour) => codeOf(bench, { colour, fieldHz: 50 })),
      [1, 2, 3, 4, 5],
    );
    assert.equal(codeOf(bench, { colour: "SECAM", fieldHz: 60 }), 0);
    bench.write(0x01, RUNNING | 3);
    assert.deepEqual([codeOf(bench, { colour: "SECAM", fieldHz: 60 }), codeOf(bench, PAL)], [3, 0]);
  });

  it("decodes only what its crystals allow", () => {
    const bench = new PhilipsBench({ ...VERSIONS.TDA8376, crystals: "3.58+3.58" });
    bench.table[0] = 0x40;
    bench.run();
    const signals = [PAL, NTSC, { ...NTSC, colour: "PAL-3.58" }, { ...PAL, colour: "PAL-3.58" }] as const;
    assert.deepEqual(
      signals.map((signal) => codeOf(bench, signal)),
      [0, 1, 5, 6],
    );
  });

  it("takes a forced field rate only while the line is unlocked", () => {
    const bench = new PhilipsBench().run();
    bench.write(0x01, 0x50);
    bench.set.advance(500);
    assert.equal(bench.chip.fieldHz, 50);
    bench.write(0x01, 0x58);
    bench.set.advance(500);
    assert.deepEqual([bench.status() & (0x40 | SL), bench.statusBytes()[1] & IFI], [0x40, IFI]);
  });

  it("prefers Y/C in source mode 11 while that has sync", () => {
    const bench = new PhilipsBench().run();
    bench.write(0, 0xc3);
    assert.deepEqual([bench.chip.input, bench.status() & 0x20], ["av", 0]);
    bench.set.connect("yc", NTSC);
    assert.deepEqual([bench.chip.input, bench.status() & 0x20], ["yc", 0x20]);
  });

  it("tells the TDA8376A by AFA, and each RGB input by its own bit", () => {
    const [plain, withZoom] = [VERSIONS.TDA8376, VERSIONS.TDA8376A].map((chassis) =>
      new PhilipsBench(chassis).run(),
    );
    plain.chip.fastBlanking = [true, false];
    withZoom.chip.fastBlanking = [false, true];
    assert.deepEqual(
      [plain, withZoom].map((bench) => bench.read(ADDRESS, 2)[1] & 0x68),
      [0x40, 0x28],
    );
  });

  it("gives the TDA8366's AFC a side and a window that AFW widens, and mutes its IF with VSW", () => {
    const bench = new PhilipsBench(VERSIONS.TDA8366);
    bench.table[0] = 0x03;
    bench.run();
    const afcAt = (offsetKHz: number): number => {
      bench.tuneAndSettle(STATION_KHZ + offsetKHz);
      return (bench.statusBytes()[1] >> 2) & 3;
    };
    assert.ok(afcAt(0) >= 2);
    assert.deepEqual([afcAt(-62.5), afcAt(62.5)].sort(), [0, 1]);
    bench.write(0x12, 0xa0);
    assert.deepEqual([afcAt(-62.5), afcAt(62.5)].sort(), [2, 3]);
    assert.equal(bench.chip.hasSync, true);
    bench.write(0x13, 0x60);
    assert.equal(bench.chip.hasSync, false);
  });
});
