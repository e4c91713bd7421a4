import assert from "node:assert/strict";
import { describe, it } from "mocha";
import type { ChipName } from "../../simulator/chassis.js";
import type { Deflection, GeometryTruth } from "../../simulator/deflection.js";
import type { GeometryControls } from "../../simulator/scan-curves.js";
import { assertNear, assertSpans, NTSC, PAL, times, Workbench } from "./workbench.js";

const SAMPLE_MS = 0.002;

function manyYokes(chip: ChipName): Deflection[] {
  return times(150, (seed) => new Workbench(chip, { seed }).start().set.deflection);
}

function height(truth: GeometryTruth): number {
  return 1 + truth.heightErrorPercent / 100;
}

/** One field of the noiseless sense voltage. */
function captureMv({ set }: Workbench, periodMs = 20): number[] {
  return times(Math.round(periodMs / SAMPLE_MS), () => (set.advance(SAMPLE_MS), set.pins.senseMv(34)));
}

/** Finds the retrace in a captured field, and returns the beam's place by line number. */
function beamByLine(bench: Workbench, periodMs: number, lines: number): (line: number) => number {
  const samples = captureMv(bench, periodMs);
  const start = samples.indexOf(Math.max(...samples));
  return (line) =>
    (samples[(start + Math.round((line / lines) * samples.length)) % samples.length] - 1300) / 1400;
}

describe("simulated deflection", () => {
  it("spreads gain, offset, linearity and the 60 Hz height by seed", () => {
    for (const chip of ["m52779sp", "la76850"] as const) {
      const yokes = manyYokes(chip);
      assertSpans(
        yokes.map((yoke) => yoke.truth(50).heightErrorPercent),
        -12,
        12,
      );
      assertSpans(
        yokes.map((yoke) => yoke.truth(50).centreErrorPercent),
        -5,
        5,
      );
      assertSpans(
        yokes.map((yoke) => yoke.truth(50).linearityRatio),
        0.9,
        1.1,
      );
      assertSpans(
        yokes.map((yoke) => height(yoke.truth(60)) / height(yoke.truth(50))),
        0.92,
        1.08,
      );
    }
  });

  it("leaves a chassis with potentiometers within 1%", () => {
    const truths = manyYokes("m52300bsp").flatMap((yoke) => [yoke.truth(50), yoke.truth(60)]);
    assertSpans(
      truths.flatMap((truth) => [truth.heightErrorPercent, truth.centreErrorPercent]),
      -1,
      1,
    );
  });

  it("can be centred by H phase on every seed", () => {
    for (const yoke of manyYokes("m52779sp")) {
      const errors = times(16, (hPhase) => Math.abs(yoke.truthFor(50, { hPhase }).horizontalErrorPercent));
      assert.ok(Math.min(...errors) <= (100 * 0.1) / 52);
    }
  });

  it("moves the M52779SP by 0.8% a step", () => {
    const bench = new Workbench().start();
    const before = bench.set.deflection.truth(50);
    bench.write(0x11, 42);
    bench.write(0x10, 29);
    const after = bench.set.deflection.truth(50);
    assertNear(height(after) / height(before), 1.08);
    assertNear(after.centreErrorPercent - before.centreErrorPercent, 4 * height(before));
  });

  it("delays the M52727SP by a line a step, up to four", () => {
    const { deflection } = new Workbench("m52727sp").start().set;
    const centre = (vPhase: number): number => deflection.truthFor(60, { vPhase }).centreErrorPercent;
    assertNear(centre(4) - centre(0), 400 / 240);
    assert.equal(centre(7), centre(4));
  });

  it("follows the LA76850's curves", () => {
    const { deflection } = new Workbench("la76850").start().set;
    const at = (controls: GeometryControls): GeometryTruth => deflection.truthFor(50, controls);
    const initial = at({});
    const ends = [
      [{ size: 0, position: 0, linearity: 0, sCorrection: 0, hPhase: 0 }, 0.51, -0.4, 1.32, 1.23, -2.4],
      [{ size: 127, position: 63, linearity: 31, sCorrection: 31, hPhase: 31 }, 1.3, 0.4, 0.72, 0.64, 2.4],
    ] as const;
    for (const [controls, rampVolts, shiftVolts, linearity, sRatio, shiftUs] of ends) {
      const truth = at(controls);
      const voltsPerHeight = 0.95 / height(initial);
      assertNear(height(truth) * voltsPerHeight, rampVolts);
      assertNear(
        ((truth.centreErrorPercent - initial.centreErrorPercent) / 100) * voltsPerHeight,
        shiftVolts,
      );
      assertNear(truth.linearityRatio / initial.linearityRatio, linearity);
      assertNear(truth.sRatio, sRatio);
      assertNear((truth.horizontalErrorPercent - initial.horizontalErrorPercent) * 0.52, shiftUs);
    }
  });

  it("senses a 50 Hz ramp that gives the truth by the datasheet's method", () => {
    const bench = new Workbench("la76850").start();
    bench.write(0x04, 8);
    bench.write(0x05, 20);
    const y = beamByLine(bench, 20, 312.5);
    const truth = bench.set.deflection.truth(50);
    assertNear(y(310) - y(24), height(truth), 0.001);
    assertNear((y(310) + y(24)) / 2, truth.centreErrorPercent / 100, 0.001);
    assertNear((y(167) - y(24)) / (y(310) - y(167)), truth.linearityRatio, 0.002);
    assertNear((0.5 * (y(60) - y(36) + y(298) - y(274))) / (y(179) - y(155)), truth.sRatio, 0.002);
    assertNear(y(15.625 / 2), (y(0) + y(15.625)) / 2, 0.005);
  });

  it("scans 60 Hz at 59.94", () => {
    const bench = new Workbench("la76850").start();
    bench.write(0x06, 2);
    const y = beamByLine(bench, 1001 / 60, 262.5);
    assertNear(y(262) - y(22), height(bench.set.deflection.truth(60)), 0.001);
    const beforeMv = bench.set.pins.senseMv(34);
    bench.set.advance(1001);
    assertNear(bench.set.pins.senseMv(34), beforeMv, 0.01);
  });

  it("senses no ramp from a collapsed raster or a broken sensor", () => {
    const spanMv = (spoil: (bench: Workbench) => void): number => {
      const bench = new Workbench().start();
      spoil(bench);
      const samples = captureMv(bench);
      return Math.round(Math.max(...samples) - Math.min(...samples));
    };
    assert.equal(
      spanMv((bench) => bench.write(0x13, 0x08)),
      0,
    );
    assert.equal(
      spanMv((bench) => bench.write(0x13, 0x10)),
      0,
    );
    assert.equal(
      spanMv(({ set }) => set.setFault("verticalFailure", true)),
      0,
    );
    assert.equal(
      spanMv(({ set }) => (set.deflection.sensorFault = "dead")),
      0,
    );
    assert.equal(
      spanMv(({ set }) => (set.deflection.sensorFault = "stuck")),
      0,
    );
    assert.equal(
      spanMv(({ set }) => (set.deflection.sensorFault = "clipped")),
      980,
    );
  });

  it("mirrors the ramp on a reversed sensor", () => {
    const { set } = new Workbench().start();
    const soundMv = set.pins.senseMv(34);
    set.deflection.sensorFault = "reversed";
    assertNear(set.pins.senseMv(34), 2600 - soundMv);
  });

  it("remembers what each rate last showed", () => {
    const bench = new Workbench().start();
    const { set } = bench;
    assert.equal(set.deflection.lastShown(60), undefined);
    bench.write(0x06, 0x04);
    bench.write(0x11, 10);
    for (const source of [NTSC, PAL]) {
      set.connect("av", source);
      set.advance(200);
    }
    bench.write(0x11, 50);
    bench.write(0x13, 0x10);
    bench.write(0x11, 0);
    set.advance(200);
    assert.deepEqual(set.deflection.lastShown(60), set.deflection.truthFor(60, { size: 10 }));
    assert.deepEqual(set.deflection.lastShown(50), set.deflection.truthFor(50, { size: 50 }));
  });
});
