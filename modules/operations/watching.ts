/** Choosing what to watch: each kind of source is checked in one place, and all are shown in one way. */
import type { Colour, FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import { decodableSystems } from "../detection/systems.js";
import type { Jobs } from "../power/jobs.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import { type FrontEnd, requireFrontEnd } from "../tuning/front-end.js";
import type { Programmes } from "../tuning/programmes.js";
import type { Source, Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";

export interface WatchParts {
  readonly jobs: Jobs;
  readonly sources: Sources;
  readonly viewer: Viewer;
}

export interface TunerWatchParts extends WatchParts {
  readonly frontEnd?: FrontEnd;
  readonly programmes: Programmes;
}

export interface ColourParts extends WatchParts {
  readonly board: Board;
}

/** It is shown at once, and saved when the owner has left it alone for a moment. */
export function watch({ jobs, viewer }: WatchParts, source: Source): void {
  jobs.requireIdle();
  viewer.choose(source);
}

export function inputSource({ sources }: WatchParts, name: string): Source {
  return { ...sources.last, input: sources.inputNamed(name).name };
}

export function programmeSource(parts: TunerWatchParts, programme: number): Source {
  requireFrontEnd(parts);
  parts.programmes.get(programme);
  return { input: "tuner", programme };
}

/** A picture carrier that need not be stored. */
export function carrierSource(parts: TunerWatchParts, pictureKHz: number): Source {
  const { tuner } = requireFrontEnd(parts);
  if (!tuner.covers(pictureKHz)) {
    throw wrongUse(`${pictureKHz} kHz is outside the tuner's ${tuner.lowestKHz} to ${tuner.highestKHz} kHz`);
  }
  return { input: "tuner", programme: 0, pictureKHz };
}

/** For the source that the owner has chosen, even while a menu borrows another input. */
export function forceColour({ board, jobs, sources, viewer }: ColourParts, choice: Colour | "auto"): void {
  jobs.requireIdle();
  const systems = decodableSystems(board, 50);
  if (systems.length === 0) throw new Refusal(`the ${board.chip.name} has no colour system to choose`);
  if (choice !== "auto" && choice !== "none" && !systems.includes(choice)) {
    throw new Refusal(`this board cannot decode ${choice}`);
  }
  sources.remember(sources.last, choice === "auto" ? { forced: false } : { forced: true, colour: choice });
  viewer.choose(sources.last);
}

export function holdFieldRate(
  { jobs, sources, viewer }: WatchParts,
  input: string,
  fieldHz: FieldHz | null,
): void {
  jobs.requireIdle();
  sources.holdRate(input, fieldHz);
  if (input === sources.last.input) viewer.restart();
}
