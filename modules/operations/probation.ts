import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Picture } from "../picture/picture.js";
import type { FaultLog } from "../power/fault-log.js";
import { type FaultName, FAULTS } from "../power/faults.js";
import type { Jobs } from "../power/jobs.js";
import type { Power } from "../power/power.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { type Scheduler, until, type Work } from "../support/tasks.js";
import { OUTLIVES_MAINS_MS } from "./mains-return.js";

/** Twice the longest debounce that a profile may give a protection input. */
const PROBATION_MS = 10_000;

export interface ProbationParts {
  readonly board: Board;
  readonly controls: Controls;
  readonly jobs: Jobs;
  readonly log: FaultLog;
  readonly picture: Picture;
  readonly power: Power;
  readonly scheduler: Scheduler;
  readonly settings: Settings;
}

interface Suspect {
  readonly setting: Setting;
  readonly takeBack: readonly (() => void)[];
  untilMs: number;
}

function canHarm({ kind, name }: Setting): boolean {
  return kind !== "preference" && name !== "volume";
}

/** Takes back a value that trips the protection as soon as the tube gets it, so that the next start does not trip too. */
export class Probation {
  readonly #parts: ProbationParts;
  #suspects: Suspect[] = [];

  constructor(parts: ProbationParts) {
    this.#parts = parts;
  }

  /** Makes a change to some of `settings`, and notes those that it has moved on the screen. */
  watch(change: () => void, settings = this.#parts.controls.all): void {
    const { board, controls, picture, power } = this.#parts;
    const watched = settings.filter(canHarm);
    if (!power.supplied || watched.length === 0) return change();
    const { scope } = picture;
    const before: number[] = [];
    controls.getEach(watched, scope, (_, value) => before.push(value));
    const takeBacks = watched.map((setting) => [
      controls.keepSaved(setting, { fieldHz: scope.fieldHz }),
      ...(scope.input && controls.variesByInput(setting) ? [controls.keepSaved(setting, scope)] : []),
    ]);
    change();
    const nowMs = board.clock.nowMs();
    const suspects = (this.#suspects = this.#suspects.filter(({ untilMs }) => untilMs > nowMs));
    let index = 0;
    controls.getEach(watched, scope, (setting, value) => {
      const takeBack = takeBacks[index];
      if (value === before[index++]) return;
      // A held key is one change.
      const earlier = suspects.find((suspect) => suspect.setting === setting);
      if (earlier) earlier.untilMs = nowMs + PROBATION_MS;
      else suspects.push({ setting, takeBack, untilMs: nowMs + PROBATION_MS });
    });
  }

  onTrip(fault: FaultName): void {
    const { board, scheduler } = this.#parts;
    const nowMs = board.clock.nowMs();
    const suspects = this.#suspects.splice(0).filter(({ untilMs }) => untilMs > nowMs);
    if (suspects.length > 0 && FAULTS[fault].latches) scheduler.spawn(this.takeBack(suspects, fault));
  }

  private *takeBack(suspects: readonly Suspect[], fault: FaultName): Work {
    const { board, controls, jobs, log, picture, power, settings } = this.#parts;
    // No change is to blame for the mains going.
    if (fault === "supplyFailure") yield* until(board.clock, () => power.supplied, OUTLIVES_MAINS_MS);
    // A procedure that the trip has ended first puts back the values that it began with.
    while (jobs.running && !power.supplied) yield 10;
    for (const { setting, takeBack } of suspects) {
      for (const putBack of takeBack) putBack();
      settings.saveSoon(controls.documentOf(setting));
    }
    picture.reload();
    log.record(
      "change",
      `taken back after a trip: ${suspects.map(({ setting }) => setting.name).join(", ")}`,
    );
  }
}

freezeGenerators(Probation);
