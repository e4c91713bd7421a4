/** Changes to the programme list. The set stays on the station that it was showing. */
import type { Modulation } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import { frequencyName } from "../broadcast/plans.js";
import type { Jobs } from "../power/jobs.js";
import { encodeName } from "../support/names.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { type FrontEnd, requireFrontEnd } from "../tuning/front-end.js";
import type { Programme, Programmes } from "../tuning/programmes.js";
import { findSoundNear } from "../tuning/sound.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";
import { Unsaved, type UnsavedParts } from "./unsaved.js";

export interface EditParts extends UnsavedParts {
  readonly jobs: Jobs;
  readonly programmes: Programmes;
  readonly sources: Sources;
  readonly viewer: Viewer;
}

export interface StoreTunedParts extends EditParts {
  readonly frontEnd?: FrontEnd;
}

function renumber(sources: Sources, programme: number): void {
  sources.last = { ...sources.last, programme };
}

function unsavedList(parts: EditParts): Unsaved {
  return new Unsaved(parts, parts.programmes, parts.settings.user);
}

export function updateProgramme(parts: EditParts, number: number, changes: Partial<Programme>): Unsaved {
  const { jobs, programmes, sources, viewer } = parts;
  jobs.requireIdle();
  programmes.update(number, changes);
  const affectsPicture = Object.keys(changes).some((field) => field !== "name" && field !== "skip");
  if (affectsPicture && sources.last.programme === number) viewer.restart();
  return unsavedList(parts);
}

/** With "default" it follows the whole set's again. */
export function chooseModulation(
  parts: EditParts & { readonly board: Board },
  number: number,
  choice: Modulation | "default",
): Unsaved {
  const { name, abilities } = parts.board.chip;
  if (!abilities.switchesModulation && choice !== "default")
    throw new Refusal(`the ${name} has no modulation to choose`);
  return updateProgramme(parts, number, { modulation: choice === "default" ? null : choice });
}

export function moveProgramme(parts: EditParts, from: number, to: number): Unsaved {
  const { jobs, programmes, sources } = parts;
  const { programme } = sources.last;
  jobs.requireIdle();
  programmes.move(from, to);
  const between = programme >= Math.min(from, to) && programme <= Math.max(from, to);
  if (between) renumber(sources, programme === from ? to : programme + Math.sign(from - to));
  return unsavedList(parts);
}

export function removeProgramme(parts: EditParts, number: number): Unsaved {
  const { jobs, programmes, sources, viewer } = parts;
  const { programme } = sources.last;
  jobs.requireIdle();
  programmes.remove(number);
  if (programme >= number)
    renumber(sources, programme > number ? programme - 1 : Math.min(number, programmes.count));
  if (programme === number) viewer.restart();
  return unsavedList(parts);
}

/** Stores the frequency that was tuned by hand, with its system. The picture is blank while the sound is looked for. */
export function storeTuned(parts: StoreTunedParts, name?: string): Work<number> {
  const { jobs, programmes, settings, sources, viewer } = parts;
  const { input, pictureKHz } = sources.last;
  jobs.requireIdle();
  if (input !== "tuner" || !pictureKHz) throw new Refusal('nothing is tuned by hand; use "tune" first');
  if (name !== undefined) encodeName(name);
  const { forced } = sources.details(sources.last);

  function* store(pictureKHz: number): Work<number> {
    yield* viewer.settled();
    const { locked, colour, fieldHz } = viewer.watcher ?? {};
    viewer.suspend();
    const soundKHz = locked ? yield* findSoundNear(requireFrontEnd(parts), pictureKHz) : null;
    const programme = programmes.add({
      name: name ?? frequencyName(pictureKHz),
      pictureKHz,
      colour,
      fieldHz,
      soundKHz,
      forced: forced && Boolean(colour),
    });
    viewer.choose({ input, programme });
    yield* settings.save(programmes, settings.user, settings.learned);
    return programme;
  }

  return jobs.run("a search for the sound", store(pictureKHz));
}
