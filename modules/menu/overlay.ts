import type { Board } from "../board/board.js";
import { frequencyName } from "../broadcast/plans.js";
import type { Picture } from "../picture/picture.js";
import type { Programmes } from "../tuning/programmes.js";
import type { SleepTimer } from "../viewing/sleep-timer.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";
import { pipTrouble } from "./inset-page.js";
import { levelRows, withFoot } from "./layout.js";
import { atRight, capitalised, centred, spread, wrap } from "./lettering.js";
import type { Entry } from "./page.js";
import { colourInWords, labelInWords, soundInWords } from "./setting-entry.js";

const BANNER_MS = 4000;
const NOTE_MS = 3000;
const OFFER_MS = 30_000;

export interface OverlayParts {
  readonly board: Board;
  readonly picture: Picture;
  readonly programmes: Programmes;
  readonly sleep: SleepTimer;
  readonly sources: Sources;
  readonly viewer: Viewer;
  readonly operator: { readonly digits: string };
  readonly screen: { invalidate(): void };
}

function bannerRows({ sources, programmes, viewer, sleep }: OverlayParts): string[] {
  const { input, programme, pictureKHz } = sources.last;
  const { watcher } = viewer;
  let title = labelInWords(input);
  if (input === "tuner" && programme) title = `${programme}  ${programmes.get(programme).name}`;
  else if (input === "tuner" && pictureKHz) title = frequencyName(pictureKHz);
  const rows = [spread(title, sleep.minutesLeft ? `Sleep ${sleep.minutesLeft}` : "")];
  if (!watcher?.identified) return rows;
  const { soundKHz } = sources.details(sources.last);
  const system = [
    watcher.colour && colourInWords(watcher.colour),
    watcher.fieldHz && `${watcher.fieldHz} Hz`,
    soundKHz && soundInWords(soundKHz),
  ].filter(Boolean);
  return system.length > 0 ? [...rows, spread(system.join("  "))] : rows;
}

/** What comes and goes over the picture while no menu is open. None of it takes a key or waits for one. */
export class Overlay<Parts extends OverlayParts> {
  readonly #parts: Parts;
  #bannerUntilMs = 0;
  #offerUntilMs = 0;
  #note: string | Entry<Parts> = "";
  #noteUntilMs = 0;
  #toldPipTrouble: string | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The set has no programmes yet, and says how to get some. */
  get offersSetUp(): boolean {
    const { sources, programmes, viewer } = this.#parts;
    const isUntuned = programmes.count === 0 && sources.last.input === "tuner";
    return isUntuned && (!viewer.watcher?.locked || this.nowMs < this.#offerUntilMs);
  }

  /** When the next thing that is shown for a while will go. */
  nextExpiryMs(nowMs: number): number {
    const ahead = (atMs: number): number => (atMs > nowMs ? atMs : Infinity);
    return Math.min(ahead(this.#bannerUntilMs), ahead(this.#noteUntilMs), ahead(this.#offerUntilMs));
  }

  /** When the picture has come on. */
  greet(): void {
    this.#offerUntilMs = this.nowMs + OFFER_MS;
    this.showBanner();
  }

  showBanner(): void {
    this.#bannerUntilMs = this.nowMs + BANNER_MS;
  }

  toggleBanner(): void {
    if (this.nowMs < this.#bannerUntilMs) this.#bannerUntilMs = 0;
    else this.showBanner();
  }

  /** A remark, or an entry with its present value, for a moment at the foot of the screen. */
  tell(note: string | Entry<Parts>): void {
    this.#note = note;
    this.#noteUntilMs = this.nowMs + NOTE_MS;
    this.#parts.screen.invalidate();
  }

  dismissNote(): void {
    this.#noteUntilMs = 0;
    this.#note = "";
  }

  noteRows(): string[] {
    const note = this.#note;
    if (this.nowMs >= this.#noteUntilMs) return [];
    if (typeof note === "string") return wrap(capitalised(note)).slice(0, 4);
    return note.level ? levelRows(this.#parts, note) : [spread(note.label, note.value?.(this.#parts))];
  }

  rows(height: number): string[] {
    const parts = this.#parts;
    const { viewer, picture, sleep, operator } = parts;
    const trouble = pipTrouble(parts);
    if (trouble && trouble !== this.#toldPipTrouble && viewer.watcher?.identified) this.tell(trouble);
    if (!trouble || viewer.watcher?.identified) this.#toldPipTrouble = trouble;

    const top = this.nowMs < this.#bannerUntilMs ? bannerRows(parts) : [];
    if (operator.digits) top.splice(0, 2, spread(`Programme ${operator.digits}-`));
    if (viewer.muted) top.push(atRight(" Mute "));
    if (picture.knownState) top.push(atRight(" Known state "));
    if (!viewer.watcher?.locked && !picture.mode.blank) {
      while (top.length < 4) top.push("");
      top.push(centred(viewer.problem ? " Tuner fault " : " No signal "));
    }
    let foot = this.noteRows();
    if (foot.length === 0 && sleep.minutesLeft === 1 && !picture.knownState)
      foot = [spread("Sleep timer: standby soon")];
    if (foot.length === 0 && this.offersSetUp) {
      foot = [spread("No programmes yet. Press"), spread("MENU to set region and"), spread("auto-tune.")];
    }
    return foot.length > 0 ? withFoot(top, foot, height) : top;
  }

  private get nowMs(): number {
    return this.#parts.board.clock.nowMs();
  }
}

/** The overlay, for those who have no entry to show on it. */
export type PlainOverlay = Omit<Overlay<never>, "tell">;
