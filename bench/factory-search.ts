import { prepareChip } from "../chips/catalogue/processors.js";
import { readProfile } from "../junglectl/link/profile.js";
import { referenceBoard } from "../junglectl/simulation/reference-boards.js";
import { Board } from "../modules/board/board.js";
import { Controls } from "../modules/controls/controls.js";
import { Picture } from "../modules/picture/picture.js";
import { Document } from "../modules/settings/document.js";
import { RECORD } from "../modules/settings/settings.js";
import { finishNow, Scheduler, type Work } from "../modules/support/tasks.js";
import { Tuner } from "../modules/tuning/tuner.js";
import type { Station } from "../simulator/signal.js";
import { SimulatedSet } from "../simulator/simulated-set.js";

const STEP_KHZ = 800;
const DWELL_MS = 45;
const FIELD_MS = 20;
/** Five systems at four fields each, and one to read the result. */
const AUTO_MODE_FIELDS = 21;
const FIELD_RATE_FIELDS = 4;

interface SearchResult {
  readonly seconds: number;
  readonly found: number;
}

/**
 * The factory's method: 800 kHz steps, or a plan's channels, with 45 ms at each, single AFT steps at each find, then the chip's
 * auto mode. It is given a perfect AFT and a perfect sync detector, does not look for sound, and refreshes nothing.
 */
function* search(
  set: SimulatedSet,
  board: Board,
  picture: Picture,
  planKHz?: readonly number[],
): Work<SearchResult> {
  const tuner = new Tuner(board.profile.tuner!, board.bus, board.clock);
  let found = 0;
  board.supply.set(true);
  yield 60;
  finishNow(board.chip.bootInSteps());
  picture.attach();
  picture.update({ decoder: "auto" });
  const startedAtMs = set.nowMs;
  const after = (kHz: number): number =>
    planKHz ? (planKHz.find((next) => next > kHz) ?? Infinity) : kHz + STEP_KHZ;
  for (let kHz = planKHz?.[0] ?? tuner.lowestKHz; kHz <= tuner.highestKHz; kHz = after(kHz)) {
    tuner.send(kHz);
    yield DWELL_MS;
    board.readSync();
    if (!set.chip.hasSync) continue;
    const { pictureKHz } = set.aerial.stations.find((station) => Math.abs(station.pictureKHz - kHz) < 1100)!;
    while (Math.abs(tuner.tunedKHz - pictureKHz) > tuner.stepKHz / 2) {
      tuner.send(tuner.tunedKHz + Math.sign(pictureKHz - tuner.tunedKHz) * tuner.stepKHz);
      yield DWELL_MS;
      board.readSync();
    }
    const fields = board.chip.abilities.colourSystems.length > 0 ? AUTO_MODE_FIELDS : FIELD_RATE_FIELDS;
    for (
      let field = 0;
      field < fields && !(board.chip.readStatus() && board.chip.status.colourFound);
      field++
    )
      yield FIELD_MS;
    found++;
    kHz = pictureKHz;
  }
  return { seconds: (set.nowMs - startedAtMs) / 1000, found };
}

/** A sweep, unless it is given a plan's carriers from the lowest. Its own code takes no time. */
export function factorySearch(
  chip: string,
  stations: readonly Station[],
  seed: number,
  planKHz?: readonly number[],
): SearchResult {
  const { chassis, profile } = referenceBoard(chip);
  let result: SearchResult | undefined;
  const set = new SimulatedSet({
    chassis,
    stations,
    seed,
    firmware(hardware) {
      const scheduler = new Scheduler(hardware.clock, () => {});
      const board = new Board(hardware, readProfile(profile), finishNow(prepareChip(chip)), false);
      const controls = new Controls(board.profile, board.chip.controls, {
        user: new Document(RECORD.user),
        alignment: new Document(RECORD.alignment),
      });
      scheduler.spawn(search(set, board, new Picture(board, controls), planKHz), {
        done: (value) => (result = value),
        refused: (refusal) => set.crashes.push(refusal),
      });
    },
  });
  set.plugIn();
  if (!set.runUntil(() => result !== undefined, 200_000))
    throw set.crashes[0] ?? new Error("the search did not end");
  return result!;
}
