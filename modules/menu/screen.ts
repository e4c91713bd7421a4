import type { FieldHz } from "../../chips/signal.js";
import { safeRows } from "../../chips/text-display.js";
import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Picture } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import type { Power } from "../power/power.js";
import type { RemoteControl } from "../remote/remote-control.js";
import { BEAT_MS, SLOW_BEAT_MS } from "../support/beat.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Scheduler, Task, Work } from "../support/tasks.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";
import { JobPage } from "./job-page.js";
import { withFoot } from "./layout.js";
import type { OpenMenus } from "./menus.js";
import type { Operator } from "./operator.js";
import type { PlainOverlay } from "./overlay.js";
import { lessonRows } from "./remote-page.js";
import { SERVICE_PAGE } from "./service-page.js";

/** While something is shown, which may have to go. */
const SHOWING_EVERY_MS = 4 * BEAT_MS;
/** What keeps changing, such as a scan's progress, is drawn this often. */
const REDRAW_MS = 200;
/** For what changes with no event, such as the sleep timer. A menu is dear to compose, and gets no more without a key. */
const SLOW_REDRAW_MS = 1000;

export interface ScreenParts {
  readonly board: Board;
  readonly controls: Controls;
  readonly jobs: Jobs;
  readonly menus: OpenMenus;
  readonly operator: Pick<Operator, "followTime">;
  readonly overlay: PlainOverlay;
  readonly picture: Picture;
  readonly power: Power;
  readonly remote: Pick<RemoteControl, "lesson">;
  readonly scheduler: Scheduler;
  readonly sources: Sources;
  readonly viewer: Viewer;
}

/** Decides what is on the screen, and sees that it can be read. It composes the text even with no display. */
export class Screen {
  readonly #parts: ScreenParts;
  #displayTask: Task | null = null;
  #displayStart = 0;
  #redrawAtMs = 0;
  /** The soonest redraw for something that has happened. */
  #restUntilMs = 0;
  #fieldHz: FieldHz = 50;
  #wasOn = false;
  #choices = 0;
  #borrowedInput = false;
  #isClear = false;

  constructor(parts: ScreenParts) {
    this.#parts = parts;
  }

  invalidate(): void {
    this.#redrawAtMs = 0;
    this.#parts.scheduler.beat.stir();
  }

  rows(): string[] {
    const { power, picture, remote, menus, overlay } = this.#parts;
    const height = safeRows(this.#fieldHz);
    // Letters would brighten the service line.
    if (!power.supplied || picture.mode.serviceLine) return [];
    if (remote.lesson) return withFoot([], lessonRows(remote.lesson), height);
    if (this.leftToConsole) return [];
    if (!menus.page) return overlay.rows(height);
    const note = overlay.noteRows();
    return note.length > 0 ? withFoot(menus.rows(height), note, height) : menus.rows(height);
  }

  /** Run it as an alert chore. */
  *run(): Work {
    const { board, operator, scheduler, power } = this.#parts;
    try {
      for (;;) {
        const nowMs = board.clock.nowMs();
        if (scheduler.beat.stirred) this.#redrawAtMs = Math.min(this.#redrawAtMs, this.#restUntilMs);
        operator.followTime(nowMs);
        this.followPower();
        this.followSource();
        this.followPicture();
        if (board.display && nowMs >= this.#redrawAtMs) {
          // Composing is too long for a turn that is shared.
          if (power.supplied) yield 0;
          this.redraw(nowMs);
        }
        const isBusy =
          power.supplied && board.display && (!this.#isClear || this.#redrawAtMs < nowMs + REDRAW_MS);
        yield isBusy ? SHOWING_EVERY_MS : SLOW_BEAT_MS;
      }
    } finally {
      this.#displayTask?.cancel();
    }
  }

  /** Work that the console has started gets the video as it comes. */
  private get leftToConsole(): boolean {
    const { jobs, menus } = this.#parts;
    return jobs.running !== null && !(menus.page instanceof JobPage);
  }

  private followPower(): void {
    const { power, board, scheduler, overlay } = this.#parts;
    const start = power.supplied && !power.resting ? power.starts : 0;
    if (start !== this.#displayStart) {
      this.#displayStart = start;
      this.#displayTask?.cancel();
      this.#displayTask =
        start && board.display ? scheduler.spawnChore(board.display.run(SLOW_BEAT_MS)) : null;
    }
    const isOn = power.state === "on";
    if (isOn && !this.#wasOn) overlay.greet();
    this.#wasOn = isOn;
    if (this.leftToConsole) this.#parts.menus.close();
  }

  private followSource(): void {
    const { board, viewer, overlay, menus, remote, sources, jobs } = this.#parts;
    if (viewer.choices !== this.#choices) overlay.showBanner();
    this.#choices = viewer.choices;
    if (jobs.running) return;
    // Y/C and RGB go round the display. A menu borrows an input that does not, except while a level is moved.
    const watchesLevel = menus.shrunk && !menus.isOpen(SERVICE_PAGE);
    const needsDisplay = remote.lesson !== null || (menus.page !== undefined && !watchesLevel);
    if (!needsDisplay || !this.#wasOn) {
      if (this.#borrowedInput && this.#wasOn) viewer.resume();
      this.#borrowedInput = false;
    } else if (board.display?.ready && !board.displayInPath && viewer.watcher) {
      viewer.visit({ ...sources.last, input: board.profile.display!.inputs.at(-1)! });
      this.#borrowedInput = true;
    }
  }

  private followPicture(): void {
    const { board, picture, viewer, menus, controls, power } = this.#parts;
    const { display, chip } = board;
    const usable = display?.ready === true && board.displayInPath;
    const { watcher } = viewer;
    const lacksSignal = watcher !== null && !watcher.locked && power.supplied;
    const hidesSnow =
      lacksSignal &&
      !this.leftToConsole &&
      !picture.knownState &&
      controls.preference("no-signal") === "blank";
    picture.blankSnow(hidesSnow && !usable && picture.mode.input === "tuner");
    picture.reveal(usable && menus.page instanceof JobPage && !menus.shrunk);

    let fieldHz = picture.mode.fieldHz;
    // Letters show only at the source's real rate, which a held one need not be.
    if (usable && watcher?.locked && (watcher.holdsRate || !chip.abilities.reportsFieldRate)) {
      fieldHz = (watcher.hasFreshSync && display.sourceFieldHz()) || this.#fieldHz;
    }
    if (fieldHz !== this.#fieldHz) this.invalidate();
    this.#fieldHz = fieldHz;
    if (!display) return;
    // Even where the owner prefers snow, a menu needs a raster to stand on.
    const mustBeRead = menus.page !== undefined || this.#parts.remote.lesson !== null;
    const wantsRaster = hidesSnow || mustBeRead;
    display.setTiming(fieldHz, usable && wantsRaster && !picture.mode.blank);
  }

  private redraw(nowMs: number): void {
    const { board, menus, overlay } = this.#parts;
    const rows = this.rows();
    this.#restUntilMs = nowMs + (menus.page && !(menus.page instanceof JobPage) ? SLOW_REDRAW_MS : REDRAW_MS);
    this.#redrawAtMs = Math.min(nowMs + SLOW_REDRAW_MS, overlay.nextExpiryMs(nowMs));
    if (rows.length === 0 && this.#isClear) return;
    this.#isClear = rows.length === 0;
    board.display!.show(rows);
    this.#displayTask?.hurry();
  }
}

freezeGenerators(Screen);
