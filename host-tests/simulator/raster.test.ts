import assert from "node:assert/strict";
import { readCorners, readRuler } from "../../junglectl/simulation/truth.js";
import {
  figuresOf,
  placeInPicture,
  placeOnScreen,
  type Raster,
  RIGHT_SIZE_PERCENT,
} from "../../simulator/raster.js";
import type { GeometryControls } from "../../simulator/scan-curves.js";
import { PhilipsBench, VERSIONS } from "./philips-bench.js";
import { assertNear, times, Workbench } from "./workbench.js";

const RIGHT: Raster = {
  scan: {
    heightErrorPercent: 0,
    centreErrorPercent: 0,
    horizontalErrorPercent: 0,
    linearityRatio: 1,
    sRatio: 0.9,
  },
  tube: { evenSRatio: 0.9, widthGain: 1, bow: 0, corner: 0, keystone: 0, rotationDegrees: 0 },
  shownRows: { from: 0, to: 1 },
};

describe("the picture on the glass", () => {
  const dropsOf = (scan: Partial<Raster["scan"]>, rows: number[]) =>
    rows.map((row) => placeOnScreen({ ...RIGHT, scan: { ...RIGHT.scan, ...scan } }, 0.5, row).y);

  it("hides 5% of a right picture beyond each edge", () => {
    for (const value of Object.values(placeOnScreen(RIGHT, 0.05, 0.05))) assertNear(value, 0);
    for (const value of Object.values(placeOnScreen(RIGHT, 0.95, 0.95))) assertNear(value, 1);
  });

  it("stretches the top half over the bottom by the linearity ratio", () => {
    const [top, middle, bottom] = dropsOf({ linearityRatio: 1.2 }, [0, 0.5, 1]);
    assertNear((middle - top) / (bottom - middle), 1.2);
  });

  it("stretches the edges when the S-correction is short", () => {
    const [first, second, third, fourth] = dropsOf({ sRatio: 1.23 }, [0.045, 0.125, 0.46, 0.54]);
    assert.ok(second - first > 1.3 * (fourth - third));
  });

  it("can be inverted, however it is bent", () => {
    for (let seed = 0; seed < 20; seed++) {
      const raster = new PhilipsBench(VERSIONS.TDA8376A, seed).set.deflection.raster(50);
      const { x, y } = placeOnScreen(raster, 0.1, 0.8);
      const back = placeInPicture(raster, x, y);
      assertNear(back.x, 0.1, 1e-5);
      assertNear(back.y, 0.8, 1e-5);
    }
  });

  it("keeps the values that a seed has always given a chassis", () => {
    const truth = new Workbench("la76850", { seed: 7 }).start().set.deflection.truth(60);
    assert.deepEqual(
      Object.values(truth).map((value) => value.toFixed(4)),
      ["-11.4787", "0.2296", "-0.1016", "0.9580", "1.2300"],
    );
  });
});

describe("a Philips chip's geometry", () => {
  /** What `measure` gives with a register at 00H and at 3FH, least first, as the direction varies by seed. */
  function span(bench: PhilipsBench, subAddress: number, measure: (raster: Raster) => number): number[] {
    const ends = [0, 0x3f].map((code) => {
      bench.write(subAddress, code);
      return measure(bench.set.deflection.raster(50));
    });
    bench.write(subAddress, bench.table[subAddress]);
    return ends.sort((a, b) => a - b);
  }
  const ratio = ([low, high]: number[]) => low / high;
  const range = ([low, high]: number[]) => high - low;
  const dropAt = (row: number) => (raster: Raster) =>
    raster.scan.centreErrorPercent + (row - 0.5) * (100 + raster.scan.heightErrorPercent);
  const height = (raster: Raster) => figuresOf(raster).heightPercent;
  const width = (raster: Raster) => figuresOf(raster).widthPercent;

  it("has the datasheet's ranges", () => {
    const bench = new PhilipsBench().load();
    bench.write(0x0a, 0);
    // The trapezium's middle falls between two steps, which leaves a trace in the width.
    assertNear(ratio(span(bench, 0x04, width)), 0.8, 0.001);
    assertNear(ratio(span(new PhilipsBench(VERSIONS.TDA8376A).load(), 0x04, width)), 0.65, 0.001);
    assertNear(ratio(span(bench, 0x08, height)), 80 / 120);
    assertNear(ratio(span(bench, 0x09, height)), 80 / 120);
    assertNear(range(span(bench, 0x03, ({ scan }) => scan.horizontalErrorPercent)), (100 * 4) / 52);
    assertNear(range(span(bench, 0x0b, ({ scan }) => scan.centreErrorPercent)), 10, 0.7);
    // The screen's edges are 90% of the way out, where a parabola has 81% of its depth.
    assertNear(range(span(bench, 0x05, (raster) => figuresOf(raster).pincushionPercent)), 17, 4);
    assertNear(range(span(bench, 0x07, (raster) => figuresOf(raster).trapeziumPercent)), 11, 2);
  });

  it("holds the top still under the slope, and scales the corner with the parabola", () => {
    const bench = new PhilipsBench().load();
    assertNear(range(span(bench, 0x08, dropAt(0))), 0);
    assert.ok(range(span(bench, 0x08, dropAt(1))) > 20);
    const cornerRanges = [0, 0x3f].map((parabola) => {
      bench.write(0x05, parabola);
      return range(span(bench, 0x06, (raster) => figuresOf(raster).cornerPercent));
    });
    assertNear(Math.min(...cornerRanges), 0);
    assert.ok(Math.max(...cornerRanges) > 3);
  });

  it("keeps the height under S-correction at nominal amplitude", () => {
    const { chip } = new PhilipsBench();
    const [plain, corrected] = [0, 0x3f].map((sCorrection) => chip.nominalScan({ sCorrection }));
    assertNear(corrected.ramp!.height, plain.ramp!.height, 0.01);
    assertNear(plain.sRatio, 1);
    assert.ok(corrected.sRatio < 0.6);
  });

  it("zooms the TDA8376A from 75 to 138%, and blanks what passes 106%", () => {
    const bench = new PhilipsBench(VERSIONS.TDA8376A).load();
    const nominal = height(bench.set.deflection.raster(50));
    const [least, most] = span(bench, 0x16, height);
    assertNear(least / nominal, 0.75);
    assertNear(most / nominal, 1.38);
    const [shown, all] = span(bench, 0x16, ({ shownRows }) => shownRows.to - shownRows.from);
    assertNear(shown, 106 / 138, 0.03);
    assert.equal(all, 1);
  });

  it("compresses and expands by EXP and CL, and blanks the lower half by SBL", () => {
    const bench = new PhilipsBench().load();
    const [normal, compressed, expanded, lifted] = [0x20, 0x60, 0xa0, 0xe0].map((value) => {
      bench.write(0x0c, value);
      return bench.set.deflection.raster(50);
    });
    assert.ok(height(compressed) < height(normal) && height(normal) < height(expanded));
    assert.ok(lifted.scan.centreErrorPercent < expanded.scan.centreErrorPercent);
    bench.write(0x0b, 0x9f);
    assertNear(bench.set.deflection.raster(50).shownRows.to, 0.5, 0.04);
  });

  it("turns each unlabelled control either way, by seed", () => {
    const rises = times(12, (seed) => {
      const { deflection } = new PhilipsBench(VERSIONS.TDA8376, seed).load().set;
      return width(deflection.raster(50, { width: 63 })) > width(deflection.raster(50, { width: 0 }));
    });
    assert.equal(new Set(rises).size, 2);
  });

  it("leaves every seeded chassis within reach of the controls, and shows that on the ruler", () => {
    const ERRORS = {
      slope: (raster) => figuresOf(raster).linearityPercent,
      size: (raster) => height(raster) - RIGHT_SIZE_PERCENT,
      position: (raster) => raster.scan.centreErrorPercent,
      hPhase: (raster) => raster.scan.horizontalErrorPercent,
      width: (raster) => width(raster) - RIGHT_SIZE_PERCENT,
      parabola: (raster) => figuresOf(raster).pincushionPercent,
      trapezium: (raster) => figuresOf(raster).trapeziumPercent,
    } satisfies Partial<Record<keyof GeometryControls, (raster: Raster) => number>>;
    const SUB_ADDRESSES = [0x08, 0x09, 0x0b, 0x03, 0x04, 0x05, 0x07];
    for (let seed = 0; seed < 12; seed++) {
      const bench = new PhilipsBench(VERSIONS.TDA8376, seed).load();
      const { deflection } = bench.set;
      Object.entries(ERRORS).forEach(([name, errorOf], index) => {
        const errors = times(64, (code) => Math.abs(errorOf(deflection.raster(50, { [name]: code }))));
        assert.ok(Math.min(...errors) < 0.5, `${name} of seed ${seed}`);
        bench.write(SUB_ADDRESSES[index], errors.indexOf(Math.min(...errors)));
      });
      for (const hidden of [...readRuler(bench), ...readCorners(bench)]) assertNear(hidden, 5, 1);
    }
  });
});
