import type { Key } from "../hardware/keys.js";
import type { Adjuster } from "../operations/adjuster.js";
import { switchOff, switchOn, type SwitchParts } from "../operations/switching.js";
import { problemOf, type ProblemParts, UNSTEADY } from "../power/problem.js";
import { deepFreeze } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Task, Work } from "../support/tasks.js";
import { couldTakeAnother, watchNumber } from "./digits.js";
import { JobPage } from "./job-page.js";
import { MAIN_PAGE, type MainPageParts } from "./main-page.js";
import type { OpenMenus } from "./menus.js";
import type { PageStack } from "./page.js";
import { startLesson, type TeachParts } from "./remote-page.js";
import {
  openServiceMenu,
  SERVICE_PAGE,
  type ServiceExitParts,
  type ServicePageParts,
} from "./service-page.js";
import { FIRST_SET_UP_PAGE, type SetUpPageParts } from "./tuning-pages.js";
import { pressWhileViewing, type ViewingKeyParts } from "./viewing-keys.js";

export type KeyOrigin = "remote" | "front" | "console";

/** What makes five front keys enough for every menu. */
const IN_MENUS: Readonly<Partial<Record<Key, Key>>> = deepFreeze({
  "programme-up": "up",
  "programme-down": "down",
  "volume-down": "left",
  "volume-up": "right",
  menu: "back",
});
const ARROWS: readonly Key[] = deepFreeze(["up", "down", "left", "right"]);
/** In the main menu, by the first letter of each key: 7 4 5 6, or left, left, up, down, left, left. */
const SERVICE_DIGITS = "7456";
const SERVICE_ARROWS = "lludll";
const LONGEST_SEQUENCE = 6;
const HOLD_TO_TEACH_MS = 3000;
/** Slow enough to see each programme go by. */
const PROGRAMME_REPEAT_MS = 500;
const DIGIT_WAIT_MS = 2000;
const MENU_IDLE_MS = 60_000;
const SERVICE_IDLE_MS = 900_000;

/** The pages that keys open. Their parts are for them alone: the operator cannot reach those. */
type PagesParts = MainPageParts & SetUpPageParts & ServicePageParts;

export interface OperatorParts
  extends ViewingKeyParts, SwitchParts, ProblemParts, TeachParts, ServiceExitParts {
  readonly adjuster: Adjuster;
  readonly screen: { invalidate(): void };
  readonly menus: PageStack<this & PagesParts> & OpenMenus;
}

function isDigit(key: Key): boolean {
  return key.length === 1;
}

/** Decides what each key means now: in standby, in a lesson, in a menu or while viewing. */
export class Operator {
  /** A programme's or a channel's number that is being typed. */
  digits = "";

  readonly #parts: OperatorParts;
  #recent = "";
  #activeAtMs = 0;
  #heldPastStart = false;
  #task: Task | null = null;

  constructor(parts: OperatorParts) {
    this.#parts = parts;
  }

  /** Returns why the key did nothing, which the screen says too. */
  press(key: Key, heldMs: number, origin: KeyOrigin): string | undefined {
    const { board, viewer } = this.#parts;
    // Someone is there, so the wait for standby without a signal starts again.
    viewer.lastSignalMs = board.clock.nowMs();
    return this.telling(() => (heldMs > 0 ? this.repeat(key, heldMs, origin) : this.pressAnew(key, origin)));
  }

  /** Lets work that a key has started run on, and tells how it ended. */
  finish(work: Work<unknown>, doneText: string, then?: () => void): void {
    const { scheduler, overlay } = this.#parts;
    this.#task = scheduler.spawn(work, {
      done() {
        then?.();
        overlay.tell(doneText);
      },
      refused: ({ message }) => overlay.tell(message),
    });
  }

  /** Acts on what has been left waiting. */
  followTime(nowMs: number): void {
    const { menus, power } = this.#parts;
    // A slow stop can be overtaken by a start, with no standby between.
    const isOff = !power.supplied || power.state === "stop";
    if (isOff) this.digits = "";
    if (menus.page instanceof JobPage) this.#activeAtMs = nowMs;
    const idleMs = nowMs - this.#activeAtMs;
    if (this.digits && idleMs > DIGIT_WAIT_MS) this.telling(() => this.enterDigits());
    if (!menus.page) return;
    if (isOff || idleMs > (menus.isOpen(SERVICE_PAGE) ? SERVICE_IDLE_MS : MENU_IDLE_MS)) menus.close();
  }

  close(): void {
    this.#task?.cancel();
    this.#parts.menus.close();
  }

  private telling(action: () => void): string | undefined {
    try {
      action();
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const remark = error.brief ?? error.message;
      this.#parts.overlay.tell(remark);
      return remark;
    } finally {
      this.#parts.screen.invalidate();
    }
  }

  private pressAnew(key: Key, origin: KeyOrigin): void {
    const parts = this.#parts;
    const { remote, power, menus, viewer, overlay, board } = parts;
    this.#activeAtMs = board.clock.nowMs();
    this.#heldPastStart = !power.supplied || power.state === "stop" || remote.lesson !== null;
    if (remote.lesson) {
      if (key === "menu" || key === "back" || key === "power") remote.lesson.finish();
      else remote.lesson.next();
      if (key !== "power") return;
    }
    if (!power.supplied || power.state === "stop") return this.pressInStandby(key);
    if (key === "power") return switchOff(parts);
    if (key === "mute") return void (viewer.muted = !viewer.muted);
    if (menus.page) return this.pressInMenu(IN_MENUS[key] ?? key);
    if (isDigit(key)) return this.typeDigit(key);
    if (this.digits && key === "ok") return this.enterDigits();
    this.digits = "";
    if (key !== "menu") return pressWhileViewing(parts, key, false);
    // A menu that nobody can see would only take the volume keys away.
    if (!board.display?.ready && origin !== "console") return;
    parts.jobs.requireIdle();
    overlay.dismissNote();
    this.#recent = "";
    menus.open(MAIN_PAGE);
    if (overlay.offersSetUp) menus.open(FIRST_SET_UP_PAGE);
  }

  private repeat(key: Key, heldMs: number, origin: KeyOrigin): void {
    const parts = this.#parts;
    const { menus, power, remote, board } = parts;
    if (this.#heldPastStart || !power.supplied || remote.lesson) return;
    const nowMs = board.clock.nowMs();
    const arrow = IN_MENUS[key] ?? key;
    if (key === "menu" && origin === "front" && heldMs >= HOLD_TO_TEACH_MS) {
      this.#heldPastStart = true;
      return startLesson(parts);
    }
    if (!ARROWS.includes(arrow)) return;
    const changesProgramme = !menus.page && (arrow === "up" || arrow === "down");
    if (changesProgramme && nowMs - this.#activeAtMs < PROGRAMME_REPEAT_MS) return;
    this.#activeAtMs = nowMs;
    if (menus.page) menus.press(arrow, true);
    else pressWhileViewing(parts, key, true);
  }

  /** After a trip only the power key starts the set, so that it is not done in passing. */
  private pressInStandby(key: Key): void {
    const parts = this.#parts;
    const wakes = key === "programme-up" || key === "programme-down" || isDigit(key);
    if (key !== "power" && !(wakes && (problemOf(parts) ?? UNSTEADY) === UNSTEADY)) return;
    switchOn(parts);
    if (isDigit(key)) this.typeDigit(key);
  }

  private pressInMenu(key: Key): void {
    const parts = this.#parts;
    const { menus, overlay } = parts;
    overlay.dismissNote();
    if (key !== "ok" && key !== "back" && !isDigit(key) && !ARROWS.includes(key)) return;
    const atTop = menus.page === MAIN_PAGE || menus.page === FIRST_SET_UP_PAGE;
    this.#recent = atTop ? (this.#recent + key[0]).slice(-LONGEST_SEQUENCE) : "";
    if (
      this.#recent.endsWith(SERVICE_DIGITS) ||
      (this.#recent === SERVICE_ARROWS && menus.page === MAIN_PAGE)
    ) {
      return openServiceMenu(parts);
    }
    menus.press(key, false);
  }

  private typeDigit(digit: string): void {
    this.digits += digit;
    if (!couldTakeAnother(this.#parts, this.digits)) this.enterDigits();
  }

  private enterDigits(): void {
    const number = Number(this.digits);
    this.digits = "";
    watchNumber(this.#parts, number);
  }
}
