/** How one chassis and its tube differ from the typical one. Every figure is assumed unless it says otherwise. */
import { Random } from "./random.js";
import type { TubeShape } from "./raster.js";
import type { FieldHz } from "./signal.js";

export interface Tolerances {
  readonly gain: number;
  readonly offsetHeights: number;
  readonly linearity: number;
  readonly heightAt60Hz: number;
  readonly horizontalOffsetUs: number;
  /** What is left after the factory has set the potentiometers, on a chassis that has them. */
  readonly presetHeight: Record<FieldHz, number>;
  readonly presetCentre: number;
  readonly fieldPhase: Record<FieldHz, number>;
  /** Of the sawtooth's slope, where the chip has a control for it. */
  readonly sawtoothGain: Record<FieldHz, number>;
  readonly tube: TubeShape;
}

const ROTATION_DEGREES = 0.8;

/** A narrow-angle tube whose yoke needs no east-west drive, on a capacitor-coupled vertical stage. */
export function drawPlainTolerances(seed: number): Tolerances {
  const random = new Random(seed, "deflection");
  const shape = new Random(seed, "tube shape");
  return {
    gain: 1 + random.within(0.12),
    offsetHeights: random.within(0.05),
    linearity: 1 + random.within(0.1),
    heightAt60Hz: 1 + random.within(0.08),
    horizontalOffsetUs: random.within(1.2),
    presetHeight: { 50: 1 + random.within(0.01), 60: 1 + random.within(0.01) },
    presetCentre: random.within(0.01),
    fieldPhase: { 50: random.next(), 60: random.next() },
    sawtoothGain: { 50: 1, 60: 1 },
    tube: {
      evenSRatio: 0.9,
      widthGain: 1,
      bow: shape.within(0.01),
      corner: 0,
      keystone: shape.within(0.005),
      rotationDegrees: shape.within(ROTATION_DEGREES),
    },
  };
}

/** A wide-angle tube with a diode modulator, on a DC-coupled vertical stage, which is linear. */
export function drawEastWestTolerances(seed: number): Tolerances {
  const random = new Random(seed, "east-west");
  // The TDA8376's application has a 5% capacitor and a 2% resistor.
  const sawtoothGain = 1 + random.within(0.07);
  return {
    ...drawPlainTolerances(seed),
    gain: 1 + random.within(0.07),
    offsetHeights: random.within(0.03),
    linearity: 1,
    heightAt60Hz: 1,
    sawtoothGain: { 50: sawtoothGain, 60: sawtoothGain * (1 + random.within(0.03)) },
    tube: {
      evenSRatio: 0.75,
      widthGain: 1 + random.within(0.06),
      bow: 0.11 + random.within(0.03),
      corner: 0.13 + random.within(0.1),
      keystone: random.within(0.025),
      rotationDegrees: random.within(ROTATION_DEGREES),
    },
  };
}
