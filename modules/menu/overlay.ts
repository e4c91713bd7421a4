import { frequencyName } from "../broadcast/plans.js";
import type { Receiver } from "../receiver.js";
import { levelRows, withFoot } from "./layout.js";
import { atRight, capitalised, centred, spread, wrap } from "./lettering.js";
import { pipTrouble } from "./main-page.js";
import type { Entry } from "./page.js";
import { colourInWords, labelInWords, soundInWords } from "./setting-entry.js";

const BANNER_MS = 4000;
const NOTE_MS = 3000;
const OFFER_MS = 30_000;

function bannerRows({ sources, settings, viewer, sleep }: Receiver): string[] {
  const { input, programme, pictureKHz } = sources.last;
  const { watcher } = viewer;
  let title = labelInWords(input);
  if (input === "tuner" && programme) title = `${programme}  ${settings.programmes.get(programme).name}`;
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
export class Overlay {
  readonly #receiver: Receiver;
  #bannerUntilMs = 0;
  #offerUntilMs = 0;
  #note: string | Entry = "";
  #noteUntilMs = 0;
  #toldPipTrouble: string | undefined;

  constructor(receiver: Receiver) {
    this.#receiver = receiver;
  }

  /** The set has no programmes yet, and says how to get some. */
  get offersSetUp(): boolean {
    const { sources, settings, viewer } = this.#receiver;
    const isUntuned = settings.programmes.count === 0 && sources.last.input === "tuner";
    return isUntuned && (!viewer.watcher?.locked || this.nowMs < this.#offerUntilMs);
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
  tell(note: string | Entry): void {
    this.#note = note;
    this.#noteUntilMs = this.nowMs + NOTE_MS;
    this.#receiver.screen.invalidate();
  }

  dismissNote(): void {
    this.#noteUntilMs = 0;
    this.#note = "";
  }

  noteRows(): string[] {
    const note = this.#note;
    if (this.nowMs >= this.#noteUntilMs) return [];
    if (typeof note === "string") return wrap(capitalised(note)).slice(0, 4);
    return note.level ? levelRows(this.#receiver, note) : [spread(note.label, note.value?.(this.#receiver))];
  }

  rows(height: number): string[] {
    const receiver = this.#receiver;
    const { viewer, picture, sleep, operator } = receiver;
    const trouble = pipTrouble(receiver);
    if (trouble && trouble !== this.#toldPipTrouble && viewer.watcher?.identified) this.tell(trouble);
    if (!trouble || viewer.watcher?.identified) this.#toldPipTrouble = trouble;

    const top = this.nowMs < this.#bannerUntilMs ? bannerRows(receiver) : [];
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
    return this.#receiver.board.clock.nowMs();
  }
}
