import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import type { Colour } from "../../simulator/signal.js";
import { assertNear, NTSC, share, station, STATION_KHZ, Workbench } from "./workbench.js";

/** In the order that auto mode tries them. */
const SYSTEM_CODES: [Colour, number][] = [
  ["PAL-4.43", 0],
  ["PAL-3.58", 4],
  ["NTSC-3.58", 6],
  ["NTSC-4.43", 2],
  ["SECAM", 1],
];

describe("simulated colour decoder", () => {
  for (const [chip, killerBit] of [
    ["m52779sp", 0x01],
    ["m52727sp", 0x20],
  ] as const) {
    SYSTEM_CODES.forEach(([colour, code], place) => {
      it(`opens the ${chip}'s killer two fields after ${colour} is forced, and for no other system`, () => {
        const bench = new Workbench(chip, { stations: [station({ colour })] }).start();
        const killerOpen = (): boolean => (bench.status() & killerBit) !== 0;
        bench.tuneAndSettle(STATION_KHZ);
        for (let other = 0; other < 8; other++) {
          if (other === code) continue;
          bench.write(0x09, other);
          bench.set.advance(200);
          assert.equal(killerOpen(), false);
        }
        bench.write(0x09, code);
        bench.assertBecomesTrueAt(bench.set.nowMs + 40, killerOpen);
      });

      it(`finds ${colour} in the ${chip}'s auto mode after ${4 * (place + 1)} fields`, () => {
        const bench = new Workbench(chip, { stations: [station({ colour })] }).start();
        bench.write(0x06, 0x20);
        bench.assertBecomesTrueAt(
          bench.tune(STATION_KHZ) + 25 + 80 * (place + 1),
          () => (bench.status() & 1) === 1,
        );
        bench.set.advance(1000);
        assert.equal(bench.status() & 0x0f, (code << 1) | 1);
      });
    });
  }

  it("needs the external decoder for SECAM", () => {
    const chassis = { ...REFERENCE_CHASSIS.m52779sp, secamDecoder: false };
    const bench = new Workbench("m52779sp", { chassis, stations: [station({ colour: "SECAM" })] }).start();
    bench.write(0x09, 1);
    bench.tuneAndSettle(STATION_KHZ);
    assert.deepEqual([bench.set.chip.hasSync, bench.set.chip.showsColour], [true, false]);
  });

  it("has no colour under 38 dBµV, and flutters up to 40", () => {
    const [under, between, over] = [37.9, 38, 40].map((levelDbuv) => {
      const bench = new Workbench("m52779sp", { stations: [station({ levelDbuv })] }).start();
      bench.tuneAndSettle(STATION_KHZ);
      return share(2000, () => (bench.set.advance(20), (bench.status() & 1) === 1));
    });
    assert.deepEqual([under, over], [0, 1]);
    assertNear(between, 0.75, 0.07);
  });

  it("decodes only NTSC 3.58 on the M52300BSP, and nothing on the LA76850", () => {
    const shown = (["m52300bsp", "la76850"] as const).flatMap((chip) =>
      [station(NTSC), station()].map((onAir) => {
        const bench = new Workbench(chip, { stations: [onAir] }).start();
        bench.tuneAndSettle(STATION_KHZ);
        return bench.set.chip.showsColour;
      }),
    );
    assert.deepEqual(shown, [true, false, false, false]);
  });
});
