import { awaitSync } from "../detection/sync.js";
import { SLOWEST_SYNC_MS, type Timing } from "../detection/timing.js";
import { Watcher } from "../detection/watcher.js";
import type { Settings } from "../settings/settings.js";
import { BEAT_MS, type BeatListener } from "../support/beat.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import { type Scheduler, type Task, until, type Work } from "../support/tasks.js";
import { Afc, hasNeighbourBelow } from "../tuning/afc.js";
import type { FrontEnd } from "../tuning/front-end.js";
import type { Programmes } from "../tuning/programmes.js";
import { endSwap, followInset, type InsetParts } from "./inset.js";
import type { Source, SourceDetails, Sources } from "./sources.js";

/** A system must hold this long before it is worth a write to flash. */
const REMEMBER_AFTER_MS = 3000;
const SETTLE_TIMEOUT_MS = 3000;
/** A few fields, for a line that runs free to count as unlocked. */
const UNLOCK_MS = 100;
/** How long readings may stay alike before AFC, the inset and the stored system get their turn. */
const REVIEW_EVERY_MS = Object.freeze({ atRest: 8 * BEAT_MS, whilePulling: 3 * BEAT_MS });
/** An inset that is off has nothing to hide in a hurry. */
const IDLE_INSET_MS = Object.freeze({ atRest: 500, otherwise: 64 });

export interface ViewerParts extends InsetParts {
  readonly scheduler: Scheduler;
  readonly settings: Settings;
  readonly programmes: Programmes;
  readonly sources: Sources;
  readonly timing: Timing;
  readonly frontEnd?: FrontEnd;
}

/** Shows a source and keeps following it. */
export class Viewer implements BeatListener {
  /** Null while nothing is being watched. */
  watcher: Watcher | null = null;
  /** Why the tuner shows nothing, if it is at fault. */
  problem: string | null = null;
  lastSignalMs = 0;
  /** Counts the owner's choices. */
  choices = 0;

  readonly #parts: ViewerParts;
  #task: Task | null = null;
  #visited: Source | null = null;
  #previous: Source | null = null;
  #switching = false;
  /** The watcher, while it needs only a glance on each beat. */
  #resting: Watcher | null = null;
  #muted = false;
  #hasSystemSinceMs = 0;

  constructor(parts: ViewerParts) {
    this.#parts = parts;
  }

  get source(): Source {
    return this.#visited ?? this.#parts.sources.last;
  }

  /** What was chosen before this, or this if nothing was. */
  get previous(): Source {
    const { sources, programmes } = this.#parts;
    const previous = this.#previous;
    return previous && previous.programme <= programmes.count ? previous : sources.last;
  }

  get muted(): boolean {
    return this.#muted;
  }

  set muted(muted: boolean) {
    this.#muted = muted;
    this.followSound();
  }

  /** The owner's choice: it is remembered, and shown now unless the viewer is suspended. */
  choose(source: Source): void {
    const { sources, settings, controls } = this.#parts;
    const { last } = sources;
    if (last.input !== source.input || last.programme !== source.programme) this.#previous = last;
    sources.last = source;
    this.choices++;
    endSwap(controls);
    this.restart();
    settings.saveSoon(settings.user);
  }

  /** Shows a source without making it the owner's choice. */
  visit(source: Source): void {
    this.start(source);
  }

  /** Goes on with the owner's choice, unless that is what it is showing. */
  resume(): void {
    if (!this.#task || this.#visited) this.start(null);
  }

  /** After what is stored about the source has changed. */
  restart(): void {
    if (this.#task) this.start(null);
  }

  /** Stops following the source, and leaves it on the screen. */
  pause(): void {
    this.#task?.cancel();
    this.#task = this.#resting = null;
    this.#parts.scheduler.beat.ignore(this);
  }

  onBeat(): void {
    if (this.#resting?.glance() !== false) return;
    this.#resting = null;
    this.#task!.hurry();
  }

  /** Mutes and blanks at once, and lets go of the tuner and the decoder. */
  suspend(): void {
    const { picture, board } = this.#parts;
    this.pause();
    this.watcher = this.#visited = this.problem = null;
    this.#switching = false;
    picture.hold("source", true);
    if (picture.mode.holdFieldRate) picture.update({ holdFieldRate: false });
    board.pip?.hide();
    // A scan must see the tuner, not the picture that it was swapped for.
    board.pip?.route(-1, false);
  }

  /** Waits until the source has been identified, or has proved to have no signal. */
  *settled(): Work {
    const { picture } = this.#parts;
    const isSettled = (): boolean =>
      !this.#switching && !picture.isBehind && (!this.watcher?.locked || this.watcher.identified);
    yield* until(this.#parts.board.clock, isSettled, SETTLE_TIMEOUT_MS);
  }

  private start(visited: Source | null): void {
    this.suspend();
    this.#visited = visited;
    this.#switching = true;
    const { scheduler, sources, frontEnd } = this.#parts;
    const { source } = this;
    const details = sources.details(source);
    const homeKHz = details.pictureKHz && details.pictureKHz + details.fineKHz;
    // The tuner is the slowest, so it is told at once.
    if (homeKHz) frontEnd?.tuner.send(homeKHz);
    this.#task = scheduler.spawnChore(this.watch(source, details, homeKHz), "alert");
  }

  private *watch(source: Source, details: SourceDetails, homeKHz: number | null | undefined): Work {
    const { board, picture, sources, timing, frontEnd } = this.#parts;
    const { clock, pip } = board;
    const { beat } = this.#parts.scheduler;
    yield* picture.selectInputInSteps(sources.inputNamed(source.input));
    yield 0;
    const { soundKHz, modulation = null } = details;
    picture.update(modulation || picture.mode.modulation ? { soundKHz, modulation } : { soundKHz });
    // The watcher would do this itself, but another rate's values take turns to load.
    const heldHz = this.#visited ? null : sources.heldHz(source.input);
    const { reportsFieldRate, nativeFieldHz } = board.chip.abilities;
    const startHz = heldHz ?? (reportsFieldRate ? details.fieldHz : nativeFieldHz);
    if (heldHz || (startHz && startHz !== picture.mode.fieldHz)) {
      yield* picture.updateInSteps({ fieldHz: startHz!, holdFieldRate: heldHz !== null });
      yield 0;
      if (heldHz && board.chip.abilities.holdsRateOnlyUnlocked) {
        picture.update({ freeRun: true });
        yield UNLOCK_MS;
        picture.update({ freeRun: false });
      }
    }
    const watcher = (this.watcher = new Watcher(board, picture, timing, details, heldHz, true));
    const afc = frontEnd && homeKHz ? new Afc(frontEnd, homeKHz, details.fineKHz === 0) : null;
    if (frontEnd && homeKHz) yield* this.awaitTuner(frontEnd, homeKHz);
    else yield 0;
    const syncAtMs = yield* awaitSync(board, clock.nowMs() + SLOWEST_SYNC_MS);
    if (picture.isBehind) yield* picture.catchUp();
    yield 0;
    if (syncAtMs !== null) watcher.startLocked(syncAtMs);
    this.followSound();
    picture.hold("source", false);
    this.#switching = false;
    this.lastSignalMs = this.#hasSystemSinceMs = clock.nowMs();

    let remembered: SourceDetails = details;
    let maySeek: boolean | undefined;
    let swapped = false;
    let insetAtMs = 0;
    beat.stir();
    beat.listen(this);
    for (;;) {
      const { colour, fieldHz, locked, identified } = watcher;
      const insetState = pip?.state ?? "off";
      const isAtRest = insetState === "off" && watcher.steady;
      if (isAtRest) {
        this.#resting = watcher;
        yield afc?.pulling ? REVIEW_EVERY_MS.whilePulling : REVIEW_EVERY_MS.atRest;
        this.#resting = null;
      } else {
        yield watcher.waitMs(clock.nowMs());
      }
      const nowMs = clock.nowMs();
      if (isAtRest) watcher.review(nowMs);
      else watcher.update(nowMs);
      const isSame =
        colour === watcher.colour &&
        fieldHz === watcher.fieldHz &&
        locked === watcher.locked &&
        identified === watcher.identified;
      const isInsetDue = nowMs - insetAtMs >= (isAtRest ? IDLE_INSET_MS.atRest : IDLE_INSET_MS.otherwise);
      if (pip && (insetState !== "off" || !isSame || beat.stirred || isInsetDue)) {
        insetAtMs = nowMs;
        swapped = followInset(this.#parts, watcher);
      }
      if (!isSame || (pip && pip.state !== insetState)) beat.stir();
      // While the pictures are swapped, what the watcher sees is not this source.
      afc?.update(nowMs, watcher.hasFreshSync && !swapped);
      if (watcher.locked) {
        this.lastSignalMs = nowMs;
        this.problem = null;
      } else if (afc && !swapped && (maySeek ??= this.maySeek(source, details))) {
        afc.seek(nowMs);
      }
      if (!isSame) {
        this.followSound();
        if (picture.isBehind) yield* picture.catchUp();
      }
      if (swapped || !identified || !isSame) {
        this.#hasSystemSinceMs = nowMs;
      } else if (nowMs - this.#hasSystemSinceMs > REMEMBER_AFTER_MS && !this.#visited) {
        remembered = this.remember(remembered, watcher);
      }
    }
  }

  /** A frequency tuned by hand stays where it was put. */
  private maySeek({ programme }: Source, { pictureKHz }: SourceDetails): boolean {
    return programme > 0 && !hasNeighbourBelow(this.#parts.programmes, pictureKHz!);
  }

  private *awaitTuner({ tuner }: FrontEnd, pictureKHz: number): Work {
    try {
      if (!(yield* tuner.tune(pictureKHz))) this.problem = "the tuner does not lock";
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.problem = error.message;
    }
  }

  private remember(before: SourceDetails, watcher: Watcher): SourceDetails {
    // Colour that has gone may be a fade or an old film, so it does not erase a known system.
    const colour = before.colour && (watcher.colour ?? "none") === "none" ? before.colour : watcher.colour;
    const fieldHz = (watcher.holdsRate ? null : watcher.fieldHz) ?? before.fieldHz;
    if (colour === before.colour && fieldHz === before.fieldHz) return before;
    this.#parts.sources.remember(this.source, { colour, fieldHz });
    return { ...before, colour, fieldHz };
  }

  /** An empty channel roars; an input without video may still carry sound. */
  private followSound(): void {
    const { picture } = this.#parts;
    picture.silence(this.#muted || (picture.mode.input === "tuner" && !this.watcher?.locked));
  }
}

freezeGenerators(Viewer);
