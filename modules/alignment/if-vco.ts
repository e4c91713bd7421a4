import { frequencyName } from "../broadcast/plans.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { CodedAft } from "../tuning/aft.js";
import { type FrontEnd, requireFrontEnd } from "../tuning/front-end.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";
import { Knob, type KnobParts } from "./knob.js";

const SETTLE_MS = 20;

export interface IfVcoParts extends KnobParts {
  readonly frontEnd?: FrontEnd;
  readonly sources: Sources;
  readonly viewer: Viewer;
}

/** Where AFT passes through its centre as the oscillator is turned up. It needs no table of codes. */
function* centreValue({ aft }: FrontEnd, knob: Knob): Work<number> {
  const changes: number[] = [];
  let last: number | null = null;
  for (let value = knob.min; value <= knob.max; value++) {
    knob.value = value;
    yield SETTLE_MS;
    const state = aft instanceof CodedAft ? aft.readCode() : Math.sign(aft.read() ?? NaN);
    if (state === null || Number.isNaN(state)) throw new Refusal("AFT cannot be read");
    if (last !== null && state !== last) changes.push(value - 0.5);
    last = state;
  }
  // The window's two edges lie either side of the centre, with or without a change of side between them.
  if (changes.length < 2) {
    throw new Refusal("AFT does not pass through its window at any if-vco; turn the VCO coil first");
  }
  return (changes[0] + changes[changes.length - 1]) / 2;
}

/** Centres AFT on a carrier whose true frequency is known. */
export function* alignIfVco(parts: IfVcoParts, report: Report, givenKHz?: number): Work {
  const { sources, viewer, picture } = parts;
  const frontEnd = requireFrontEnd(parts);
  const { tuner } = frontEnd;
  // A stored programme was measured by this same AFT, so it proves nothing.
  const carrierKHz = givenKHz ?? viewer.source.pictureKHz;
  if (!carrierKHz)
    throw new Refusal("name a picture carrier whose true frequency you know, in kHz, or tune to one");
  if (!tuner.covers(carrierKHz)) throw new Refusal(`${carrierKHz} kHz is outside the tuner's range`);
  const knob = new Knob(parts, "if-vco");
  viewer.suspend();
  yield* picture.selectInputInSteps(sources.inputNamed("tuner"));

  // The tuner's steps lie either side of the carrier, so the answer lies between theirs.
  const points: { tunedKHz: number; value: number }[] = [];
  for (const offsetKHz of [-tuner.stepKHz / 2, tuner.stepKHz / 2]) {
    report({ stage: "if-vco", percent: 50 * points.length });
    if (!(yield* frontEnd.probe(carrierKHz + offsetKHz)))
      throw new Refusal(`there is no station at ${frequencyName(carrierKHz)}`);
    points.push({ tunedKHz: tuner.tunedKHz, value: yield* centreValue(frontEnd, knob) });
  }
  const [below, above] = points;
  const share = (carrierKHz - below.tunedKHz) / tuner.stepKHz;
  knob.value = Math.round(below.value + share * (above.value - below.value));
}

freezeGenerators(centreValue, alignIfVco);
