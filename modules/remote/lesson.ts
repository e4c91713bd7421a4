import type { Board } from "../board/board.js";
import { type Key, KEYS } from "../hardware/keys.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { EITHER, type Heard } from "./code-text.js";
import { matchesPattern, toPattern } from "./pattern.js";
import { findKey, type RemoteList } from "./remote-list.js";

/** A key that the remote lacks is passed over by waiting, so a set with no front keys can be taught too. */
const PATIENCE_MS = 10_000;
const SILENT_KEYS_TO_END = 4;

/** One remote being taught, key by key. */
export class Lesson {
  readonly taught: Partial<Record<Key, string>> = {};
  /** Why the last press did not finish the key. */
  hint = "";

  readonly keys: readonly Key[];
  index = 0;
  /** The last two presses of an unknown protocol, newest first. */
  #patterns: string[] = [];
  #alternated = false;

  constructor(keys: readonly Key[]) {
    this.keys = keys;
  }

  /** Undefined once the lesson is over. */
  get key(): Key | undefined {
    return this.keys[this.index];
  }

  next(): void {
    this.index++;
    this.hint = "";
    this.#patterns = [];
  }

  finish(): void {
    this.index = this.keys.length;
  }

  /** Takes the first frame of a press, and what it means to the set so far. */
  hear(heard: Heard, meaning?: Key): void {
    const { key } = this;
    if (!key) return;
    if ((meaning === "menu" || meaning === "back") && meaning !== key) return this.finish();
    const owner = findKey(this.taught, heard);
    if (owner) {
      this.hint = `that is ${owner}`;
      return;
    }
    const code = typeof heard === "string" ? heard : this.confirmedPattern(heard);
    if (!code) return;
    this.taught[key] = code;
    this.next();
  }

  /** With no checksum, only a second press like the first tells a key from noise. A toggle bit takes four. */
  private confirmedPattern(timingsUs: ArrayLike<number>): string | null {
    const pattern = toPattern(timingsUs);
    if (!pattern) return null;
    const [last, beforeLast] = this.#patterns;
    if (last && matchesPattern(last, timingsUs)) return pattern;
    const alternates = beforeLast !== undefined && matchesPattern(beforeLast, timingsUs);
    if (alternates && this.#alternated) return last + EITHER + pattern;
    this.#alternated = alternates;
    this.#patterns = last ? [pattern, last] : [pattern];
    this.hint = "press it again";
    return null;
  }
}

export interface LessonParts {
  readonly board: Board;
  readonly settings: Settings;
  readonly remote: { readonly list: RemoteList; lesson: Lesson | null };
}

export interface LessonResult {
  readonly name: string;
  readonly keys: readonly Key[];
}

function usefulKeys({ board: { profile } }: LessonParts): Key[] {
  const { pip } = profile;
  const wired: Partial<Record<Key, unknown>> = { pip, "pip-source": pip?.sources, "pip-swap": pip?.swap };
  return KEYS.filter((key) => !(key in wired) || wired[key]);
}

/** Asks for each key in turn, and saves what was taught at the end. Cancelled, it changes nothing. */
export function* learnRemote(
  parts: LessonParts,
  report: Report,
  name: string = parts.remote.list.unusedName(),
  keys: readonly Key[] = usefulKeys(parts),
): Work<LessonResult> {
  const { remote, board, settings } = parts;
  if (!board.profile.ir) throw new Refusal("this board has no infrared receiver");
  if (remote.lesson) throw new Refusal("a remote is being taught already", "busy");
  remote.list.requireRoomFor(name);
  const lesson = (remote.lesson = new Lesson(keys));
  try {
    for (let silentKeys = 0; lesson.key && silentKeys < SILENT_KEYS_TO_END;) {
      const { key, index, hint } = lesson;
      const detail = hint ? `${key}: ${hint}` : `press ${key}`;
      report({ stage: "learn", percent: (100 * index) / keys.length, detail });
      const unchanged = (): boolean => lesson.index === index && lesson.hint === hint;
      const deadlineMs = board.clock.nowMs() + PATIENCE_MS;
      while (unchanged() && board.clock.nowMs() < deadlineMs) yield 20;
      silentKeys = unchanged() ? silentKeys + 1 : 0;
      if (silentKeys > 0) lesson.next();
    }
  } finally {
    remote.lesson = null;
  }
  const taught = keys.filter((key) => lesson.taught[key]);
  if (taught.length === 0) throw new Refusal("no key was heard, so nothing has changed");
  remote.list.teach(name, lesson.taught);
  yield* settings.save(settings.remote);
  return { name, keys: taught };
}

freezeGenerators(learnRemote);
