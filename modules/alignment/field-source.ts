import type { FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { Picture } from "../picture/picture.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import { until, type Work } from "../support/tasks.js";
import type { FrontEnd } from "../tuning/front-end.js";
import type { Programmes } from "../tuning/programmes.js";
import type { Viewer } from "../viewing/viewer.js";

const WAIT_FOR_SOURCE_MS = 120_000;
const PROGRAMMES_TO_TRY = 3;
/** A forced count-down needs a few fields to run at its new rate. */
const FORCE_SETTLE_MS = 80;

export interface FieldSourceParts {
  readonly board: Board;
  readonly frontEnd?: FrontEnd;
  readonly picture: Picture;
  readonly programmes: Programmes;
  readonly viewer: Viewer;
}

export function isShowing({ viewer, board }: FieldSourceParts, fieldHz: FieldHz): boolean {
  const { watcher } = viewer;
  if (!watcher?.identified || watcher.holdsRate) return false;
  return (watcher.fieldHz ?? board.chip.abilities.nativeFieldHz) === fieldHz;
}

/** Gets the raster running at a field rate: by force, from a stored programme, or by asking for a source. */
export function* runAt(parts: FieldSourceParts, fieldHz: FieldHz, report: Report): Work {
  const { board, viewer, picture, programmes } = parts;
  if (board.chip.abilities.forcesFieldRate) {
    picture.update({ fieldHz, forceFieldRate: true });
    yield FORCE_SETTLE_MS;
    return;
  }
  // A visit follows the source's real rate.
  if (viewer.watcher?.holdsRate) viewer.visit(viewer.source);
  yield* viewer.settled();

  const hasTuner = parts.frontEnd !== undefined;
  for (
    let number = 1, tried = 0;
    hasTuner && number <= programmes.count && tried < PROGRAMMES_TO_TRY;
    number++
  ) {
    if (number % 8 === 1) yield 0;
    if (isShowing(parts, fieldHz) || programmes.get(number).fieldHz !== fieldHz) continue;
    tried++;
    viewer.visit({ input: "tuner", programme: number });
    yield* viewer.settled();
  }
  yield* askForSource(parts, fieldHz, report);
}

/** Waits for a source of this field rate on an external input, unless one is showing already. */
export function* askForSource(parts: FieldSourceParts, fieldHz: FieldHz, report: Report): Work {
  const { board, viewer } = parts;
  if (isShowing(parts, fieldHz)) return;
  const hint = `or align one rate with field-hz ${fieldHz === 50 ? 60 : 50}`;
  const external = board.profile.inputs.filter(({ kind }) => kind !== "tuner");
  const input = external.find(({ name }) => name === viewer.source.input) ?? external[0];
  if (!input) throw new Refusal(`no stored programme shows ${fieldHz} Hz; store one, ${hint}`);
  viewer.visit({ input: input.name, programme: 0 });
  const detail = `connect a ${fieldHz} Hz source to ${input.name}`;
  report({ stage: `${fieldHz} Hz`, percent: 0, detail, needs: { input: input.name, fieldHz } });
  if (!(yield* until(board.clock, () => isShowing(parts, fieldHz), WAIT_FOR_SOURCE_MS))) {
    throw new Refusal(`no ${fieldHz} Hz source came on ${input.name}; connect one, ${hint}`);
  }
}

freezeGenerators(runAt, askForSource);
