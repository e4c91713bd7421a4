/** What reaches the tube, read from the simulator's chip model and deflection. The firmware has no say in it. */
import { chipInfo } from "../../../chips/catalogue/processors.js";
import type { Max7456 } from "../../../simulator/models/max7456.js";
import type { Raster } from "../../../simulator/raster.js";
import type { Station, VideoSignal } from "../../../simulator/signal.js";
import type { SimulatedSet } from "../../../simulator/simulated-set.js";
import type { VideoInput } from "../../../simulator/video-path.js";
import type { PatternName } from "../patterns/catalogue.js";
import type { Surroundings } from "../simulation/surroundings.js";

export type Rgb = readonly [red: number, green: number, blue: number];

export interface Feed {
  readonly pattern: PatternName | "cross";
  /** Which source it is, so that one test card can be told from another. */
  readonly caption: string;
}

export type Characters = Pick<Max7456, "revision" | "fieldHz" | "offset" | "cells">;

export interface Video {
  /** Null without a signal. */
  readonly feed: Feed | null;
  readonly inset: { readonly feed: Feed | null; readonly framed: boolean } | null;
  readonly characters: Characters | null;
}

/** Gains are 1 and offsets 0 for a neutral picture; levels run from 0 to 1. */
export interface Processing {
  readonly noise: number;
  readonly peaking: number;
  readonly saturation: number;
  readonly hueRadians: number;
  readonly gains: Rgb;
  readonly offsets: Rgb;
}

export interface Scene {
  readonly video: Video;
  readonly processing: Processing;
  readonly raster: Raster;
  readonly collapsed: boolean;
}

// The datasheets give few of these curves, so they are chosen to look right.
const CLEAN_FROM_DBUV = 54;
const ALL_SNOW_AT_DBUV = 18;
const TINT_RANGE_RADIANS = Math.PI / 4;
const IF_REACH_KHZ = 1100;
/** As if the screen control had been turned up until the service line just shows. */
const SERVICE_LINE_LEVEL = 0.03;
const GUNS = ["Red", "Green", "Blue"];
const CHIP_PATTERNS = [undefined, "Black", "White", "cross"] as const;

function tunedStation({ aerial, tuner }: SimulatedSet): Station | undefined {
  return aerial.stations.find(({ pictureKHz }) => Math.abs(pictureKHz - tuner.tunedKHz) <= IF_REACH_KHZ);
}

function mainSource({ chip, pip, pins, chassis }: SimulatedSet): VideoInput {
  if (!pip.swapped) return chip.input;
  return pins.isHigh(chassis.pip?.sourceSelect) ? "yc" : "av";
}

function noiseAt(levelDbuv: number): number {
  const share = (CLEAN_FROM_DBUV - levelDbuv) / (CLEAN_FROM_DBUV - ALL_SNOW_AT_DBUV);
  return Math.min(Math.max(share, 0), 1);
}

/** The screen control is taken to be set so that the datasheet's initial cut-offs give black. */
function cutOffLevel(chip: string, raw: number | undefined): number {
  const control = chipInfo(chip).controls.find(({ name }) => name === "cut-off-green");
  return control && raw !== undefined ? (0.6 * (raw - control.initial)) / control.max : 0;
}

function readProcessing(set: SimulatedSet, noise: number, isNtsc: boolean): Processing {
  const raw: Partial<Record<string, number>> = set.chip.functions();
  /** From -1 to 1 about the middle of a register, and 0 for a function that the chip lacks. */
  const swing = (name: string): number => (2 * (raw[name] ?? 1)) / (set.chip.stepsOf(name) ?? 2) - 1;
  const { verticalStopped } = set.chip;
  const contrast = verticalStopped ? 0 : 1 + 0.75 * swing("contrast");
  const blackLevel = verticalStopped
    ? SERVICE_LINE_LEVEL
    : 0.35 * swing("brightness") + 0.2 * swing("subBias");
  const eachGun = (level: (gun: string) => number): Rgb =>
    GUNS.map((gun) => (raw[`blank${gun}`] ? 0 : level(gun))) as unknown as Rgb;
  return {
    noise,
    peaking: swing("sharpness"),
    saturation: set.chip.showsColour ? 1 + swing("colour") : 0,
    hueRadians: isNtsc ? TINT_RANGE_RADIANS * swing("tint") : 0,
    gains: eachGun((gun) => 0.9 * contrast * (1 + 0.4 * swing(`drive${gun}`))),
    offsets: eachGun((gun) => blackLevel + cutOffLevel(set.chassis.chip, raw[`cutOff${gun}`])),
  };
}

const NO_LIGHT: Processing = {
  noise: 0,
  peaking: 0,
  saturation: 0,
  hueRadians: 0,
  gains: [0, 0, 0],
  offsets: [0, 0, 0],
};

/** Null while the tube is cold or has no line drive. */
export function readScene(set: SimulatedSet, { sources, pattern, troubles }: Surroundings): Scene | null {
  const { chip, pip, osd } = set;
  if (!set.tube.lit || !chip.lineDrive) return null;
  const station = tunedStation(set);
  const signalOn = (input: VideoInput): VideoSignal | null | undefined =>
    input === "tuner" ? station : sources.peek()[input];
  const feedOn = (input: VideoInput): Feed | null => {
    if (!signalOn(input)) return null;
    const caption = input === "tuner" ? (station!.pictureKHz / 1000).toFixed(2) : input.toUpperCase();
    return { pattern: pattern.peek(), caption };
  };
  const input = mainSource(set);
  const ownPattern = CHIP_PATTERNS[chip.functions().crossBlackWhite ?? 0];
  const fromAerial = input === "tuner" && !ownPattern && !osd.ownRaster;
  const noise = fromAerial ? noiseAt(chip.hasSync ? (station?.levelDbuv ?? 0) : 0) : 0;
  const { revision, fieldHz, offset } = osd;
  return {
    video: {
      feed: ownPattern ? { pattern: ownPattern, caption: "" } : chip.hasSync ? feedOn(input) : null,
      inset: pip.insetVisible && !ownPattern ? { feed: feedOn(pip.insetSource), framed: pip.frame } : null,
      characters: osd.visible ? { revision, fieldHz, offset, cells: () => osd.cells() } : null,
    },
    processing: chip.blanked
      ? NO_LIGHT
      : readProcessing(set, noise, signalOn(input)?.colour.startsWith("NTSC") ?? false),
    raster: set.deflection.raster(chip.fieldHz),
    collapsed: chip.verticalStopped || troubles.peek().verticalFailure === true,
  };
}
