import type { Board } from "../board/board.js";
import type { Controls, Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Picture } from "../picture/picture.js";
import type { FaultLog } from "../power/fault-log.js";
import { type FaultName, FAULTS } from "../power/faults.js";
import type { Jobs } from "../power/jobs.js";
import type { Power } from "../power/power.js";
import { Document } from "../settings/document.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { type Scheduler, type Task, until, type Work } from "../support/tasks.js";
import { OUTLIVES_MAINS_MS } from "./mains-return.js";

/** Twice the longest debounce that a profile may give a protection input. */
const PROBATION_MS = 10_000;
const ACQUIT_EVERY_MS = 1000;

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

/** One control that has changed, with its two values as they were saved before. */
interface Suspect {
  untilMs: number;
  readonly setting: Setting;
  readonly scope: Scope;
  readonly common: unknown;
  readonly own: unknown;
}

/** A record in which many controls may have changed, as it was saved before. Only a trip is worth finding out which. */
interface Snapshot {
  untilMs: number;
  readonly key: number;
  readonly scope: Scope;
  readonly bytes: Uint8Array;
}

function canHarm({ kind, name }: Setting): boolean {
  return kind !== "preference" && name !== "volume";
}

function suspectOf(controls: Controls, setting: Setting, scope: Scope, untilMs = 0): Suspect {
  const common = controls.stored(setting, { fieldHz: scope.fieldHz });
  const hasOwn = scope.input !== undefined && controls.variesByInput(setting);
  return { untilMs, setting, scope, common, own: hasOwn ? controls.stored(setting, scope) : undefined };
}

/** Takes back a value that trips the protection as soon as the tube gets it, so that the next start does not trip too. */
export class Probation {
  readonly #parts: ProbationParts;
  #suspects: Suspect[] = [];
  #snapshots: Snapshot[] = [];
  #counting: Task | undefined;
  #takingBack: Task | undefined;

  constructor(parts: ProbationParts) {
    this.#parts = parts;
  }

  /** Makes a change to one setting, and notes it if that shows on the screen. */
  watch(change: () => void, setting: Setting): void {
    const { board, controls, picture, power } = this.#parts;
    if (!power.supplied || !canHarm(setting)) return change();
    const { scope } = picture;
    const untilMs = board.clock.nowMs() + PROBATION_MS;
    // A held key is one change.
    const earlier = this.#suspects.find((suspect) => suspect.setting === setting);
    const suspect = earlier ?? suspectOf(controls, setting, scope, untilMs);
    const before = controls.get(setting, scope);
    change();
    if (controls.get(setting, scope) === before) return;
    if (earlier) earlier.untilMs = untilMs;
    else this.#suspects.push(suspect);
    this.startCounting();
  }

  /** Call it just before a change to many of a record's settings. */
  watchRecord(record: Document): void {
    const { board, picture, power } = this.#parts;
    if (!power.supplied) return;
    const untilMs = board.clock.nowMs() + PROBATION_MS;
    const earlier = this.#snapshots.find(({ key }) => key === record.key);
    if (earlier) earlier.untilMs = untilMs;
    else this.#snapshots.push({ untilMs, key: record.key, scope: picture.scope, bytes: record.encode() });
    this.startCounting();
  }

  onTrip(fault: FaultName): void {
    const [suspects, snapshots] = [this.#suspects.splice(0), this.#snapshots.splice(0)];
    if (suspects.length + snapshots.length > 0 && FAULTS[fault].latches)
      this.#takingBack = this.#parts.scheduler.spawn(this.takeBack(suspects, snapshots, fault));
  }

  /** A task that ran on would keep the whole of a closed board in memory. */
  close(): void {
    this.#counting?.cancel();
    this.#takingBack?.cancel();
  }

  private startCounting(): void {
    this.#counting ??= this.#parts.scheduler.spawn(this.acquit());
  }

  /** Lets each change go once it has done no harm for long enough. */
  private *acquit(): Work {
    const { clock } = this.#parts.board;
    const isOpen = ({ untilMs }: Suspect | Snapshot): boolean => untilMs > clock.nowMs();
    while (this.#suspects.length + this.#snapshots.length > 0) {
      yield ACQUIT_EVERY_MS;
      this.#suspects = this.#suspects.filter(isOpen);
      this.#snapshots = this.#snapshots.filter(isOpen);
    }
    this.#counting = undefined;
  }

  private *changedSince({ key, scope, bytes }: Snapshot): Work<Suspect[]> {
    const { controls } = this.#parts;
    const record = new Document(key);
    record.decode(bytes);
    const before = controls.over({ user: record, alignment: record });
    const changed: Suspect[] = [];
    for (const setting of controls.all) {
      if (!canHarm(setting) || controls.documentOf(setting).key !== key) continue;
      yield 0;
      if (before.get(setting, scope) !== controls.get(setting, scope))
        changed.push(suspectOf(before, setting, scope));
    }
    return changed;
  }

  private *takeBack(suspects: Suspect[], snapshots: readonly Snapshot[], fault: FaultName): Work {
    const { board, controls, jobs, log, picture, power, settings } = this.#parts;
    // No change is to blame for the mains going.
    if (fault === "supplyFailure") yield* until(board.clock, () => power.supplied, OUTLIVES_MAINS_MS);
    // A procedure that the trip has ended first puts back the values that it began with.
    while (jobs.running && !power.supplied) yield 10;
    for (const snapshot of snapshots) {
      const isNew = ({ setting }: Suspect): boolean => !suspects.some((other) => other.setting === setting);
      suspects.push(...(yield* this.changedSince(snapshot)).filter(isNew));
    }
    if (suspects.length === 0) return;
    for (const { setting, scope, common, own } of suspects) {
      controls.putBack(setting, { fieldHz: scope.fieldHz }, common);
      if (scope.input !== undefined && controls.variesByInput(setting)) controls.putBack(setting, scope, own);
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
