import type { Key } from "../hardware/keys.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Task, Work } from "../support/tasks.js";
import { JobPage } from "./job-page.js";
import { MAIN_PAGE } from "./main-page.js";
import { startLesson } from "./remote-page.js";
import { openServiceMenu, SERVICE_PAGE } from "./service-page.js";
import { FIRST_SET_UP_PAGE } from "./tuning-pages.js";
import { pressWhileViewing, watchProgramme } from "./viewing-keys.js";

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

function isDigit(key: Key): boolean {
  return key.length === 1;
}

/** Decides what each key means now: in standby, in a lesson, in a menu or while viewing. */
export class Operator {
  /** A programme number that is being typed. */
  digits = "";

  readonly #receiver: Receiver;
  #recent = "";
  #activeAtMs = 0;
  #heldPastStart = false;
  #task: Task | null = null;

  constructor(receiver: Receiver) {
    this.#receiver = receiver;
  }

  /** Returns why the key did nothing, which the screen says too. */
  press(key: Key, heldMs: number, origin: KeyOrigin): string | undefined {
    return this.telling(() => (heldMs > 0 ? this.repeat(key, heldMs, origin) : this.pressAnew(key, origin)));
  }

  /** Lets work that a key has started run on, and tells how it ended. */
  finish(work: Work<unknown>, doneText: string, then?: () => void): void {
    const { scheduler, overlay } = this.#receiver;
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
    const { menus, power } = this.#receiver;
    if (!power.supplied) this.digits = "";
    if (menus.page instanceof JobPage) this.#activeAtMs = nowMs;
    const idleMs = nowMs - this.#activeAtMs;
    if (this.digits && idleMs > DIGIT_WAIT_MS) this.telling(() => this.enterDigits());
    if (!menus.page) return;
    if (!power.supplied || idleMs > (menus.isOpen(SERVICE_PAGE) ? SERVICE_IDLE_MS : MENU_IDLE_MS))
      menus.close();
  }

  close(): void {
    this.#task?.cancel();
    this.#receiver.menus.close();
  }

  private telling(action: () => void): string | undefined {
    try {
      action();
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#receiver.overlay.tell(error.message);
      return error.message;
    } finally {
      this.#receiver.screen.invalidate();
    }
  }

  private pressAnew(key: Key, origin: KeyOrigin): void {
    const receiver = this.#receiver;
    const { remote, power, menus, viewer, overlay, board } = receiver;
    this.#activeAtMs = board.clock.nowMs();
    this.#heldPastStart = !power.supplied || power.state === "stop" || remote.lesson !== null;
    if (remote.lesson) {
      if (key === "menu" || key === "back" || key === "power") remote.lesson.finish();
      else remote.lesson.next();
      if (key !== "power") return;
    }
    if (!power.supplied || power.state === "stop") return this.pressInStandby(key);
    if (key === "power") return receiver.switchOff();
    if (key === "mute") return void (viewer.muted = !viewer.muted);
    if (menus.page) return this.pressInMenu(IN_MENUS[key] ?? key);
    if (isDigit(key)) return this.typeDigit(key);
    if (this.digits && key === "ok") return this.enterDigits();
    this.digits = "";
    if (key !== "menu") return pressWhileViewing(receiver, key, false);
    // A menu that nobody can see would only take the volume keys away.
    if (!board.display?.ready && origin !== "console") return;
    receiver.requireIdle();
    overlay.dismissNote();
    this.#recent = "";
    menus.open(MAIN_PAGE);
    if (overlay.offersSetUp) menus.open(FIRST_SET_UP_PAGE);
  }

  private repeat(key: Key, heldMs: number, origin: KeyOrigin): void {
    const receiver = this.#receiver;
    const { menus, power, remote, board } = receiver;
    if (this.#heldPastStart || !power.supplied || remote.lesson) return;
    const nowMs = board.clock.nowMs();
    const arrow = IN_MENUS[key] ?? key;
    if (key === "menu" && origin === "front" && heldMs >= HOLD_TO_TEACH_MS) {
      this.#heldPastStart = true;
      return startLesson(receiver);
    }
    if (!ARROWS.includes(arrow)) return;
    const changesProgramme = !menus.page && (arrow === "up" || arrow === "down");
    if (changesProgramme && nowMs - this.#activeAtMs < PROGRAMME_REPEAT_MS) return;
    this.#activeAtMs = nowMs;
    if (menus.page) menus.press(arrow, true);
    else pressWhileViewing(receiver, key, true);
  }

  /** After a trip only the power key starts the set, so that it is not done in passing. */
  private pressInStandby(key: Key): void {
    const receiver = this.#receiver;
    const wakes = key === "programme-up" || key === "programme-down" || isDigit(key);
    if (key !== "power" && !(wakes && !receiver.problem)) return;
    receiver.requireIdle();
    receiver.switchOn();
    if (isDigit(key)) this.typeDigit(key);
  }

  private pressInMenu(key: Key): void {
    const receiver = this.#receiver;
    const { menus, overlay } = receiver;
    overlay.dismissNote();
    if (key !== "ok" && key !== "back" && !isDigit(key) && !ARROWS.includes(key)) return;
    const atTop = menus.page === MAIN_PAGE || menus.page === FIRST_SET_UP_PAGE;
    this.#recent = atTop ? (this.#recent + key[0]).slice(-LONGEST_SEQUENCE) : "";
    if (
      this.#recent.endsWith(SERVICE_DIGITS) ||
      (this.#recent === SERVICE_ARROWS && menus.page === MAIN_PAGE)
    ) {
      return openServiceMenu(receiver);
    }
    menus.press(key, false);
  }

  private typeDigit(digit: string): void {
    this.digits += digit;
    const { count } = this.#receiver.settings.programmes;
    // There is no waiting once a further digit could not make a programme's number.
    if (this.digits.length === 3 || 10 * Number(this.digits) > count) this.enterDigits();
  }

  private enterDigits(): void {
    const number = Number(this.digits);
    this.digits = "";
    watchProgramme(this.#receiver, number);
  }
}
