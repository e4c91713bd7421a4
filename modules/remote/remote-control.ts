import type { Controls } from "../controls/controls.js";
import type { Key } from "../hardware/keys.js";
import type { Clock } from "../hardware/ports.js";
import type { Document } from "../settings/document.js";
import { deepFreeze } from "../support/freeze.js";
import { codeText, type Heard } from "./code-text.js";
import { IrDecoder } from "./decoder.js";
import { DEFAULT_REMOTE } from "./default-remote.js";
import { HELD_WITHIN_MS, Hold } from "./hold.js";
import { type KeyListener, Repeater } from "./keys.js";
import type { Lesson } from "./lesson.js";
import { isStartFrame, type ProtocolName } from "./protocols.js";
import { findKey, RemoteList } from "./remote-list.js";

/** An owner who has these two can reach everything else, and teach again. */
const VITAL_KEYS: readonly Key[] = deepFreeze(["power", "menu"]);
/** Anything shorter that cannot be read is a damaged repeat, and no other key. */
const FEWEST_ENTRIES_OF_KEY = 9;

function hasStartFrame(protocol: ProtocolName): boolean {
  return protocol === "Grundig" || protocol === "NRC17";
}

/** Turns frames into presses and repeats of the keys that the set knows. */
export class RemoteControl {
  readonly list: RemoteList;
  /** While there is one, every press goes to it. */
  lesson: Lesson | null = null;
  /** The last code of a known protocol, whether or not it means anything. */
  lastCode: string | null = null;

  readonly #clock: Clock;
  readonly #controls: Controls;
  readonly #onKey: KeyListener;
  readonly #decoder = new IrDecoder();
  readonly #repeater = new Repeater();
  readonly #hold = new Hold();
  readonly #frontKeys: readonly Key[];
  #key: Key | undefined;
  #takesNecRepeat = false;
  /** The first mark and space of a press that is known by its pattern. */
  #headerUs: number[] | undefined;
  /** What a stored pattern makes of the last start frame. */
  #startKey: Key | undefined;
  #anyFrameMs = -Infinity;
  #lastCodeMs = -Infinity;
  /** The press that ended a lesson must not act as well. */
  #taughtUntilMs = 0;

  constructor(
    clock: Clock,
    controls: Controls,
    document: Document,
    onKey: KeyListener,
    frontKeys: readonly Key[] = VITAL_KEYS,
  ) {
    this.list = new RemoteList(document);
    this.#clock = clock;
    this.#controls = controls;
    this.#onKey = onKey;
    this.#frontKeys = frontKeys;
  }

  /** Not even "never" leaves an owner with no way to switch the set and open its menu. */
  get obeysDefault(): boolean {
    const wish = this.#controls.preference("default-remote");
    if (wish === "always") return true;
    if (wish === "never" && VITAL_KEYS.every((key) => this.#frontKeys.includes(key))) return false;
    return wish !== undefined && !VITAL_KEYS.every((key) => this.list.holds(key));
  }

  receive(timingsUs: ArrayLike<number>): void {
    const nowMs = this.#clock.nowMs();
    const afterSilence = nowMs - this.#anyFrameMs > HELD_WITHIN_MS;
    this.#anyFrameMs = nowMs;
    const code = this.#decoder.decode(timingsUs);
    if (!code) return this.receiveUnknown(timingsUs, nowMs, afterSilence);
    if (code.protocol === "NEC-repeat") {
      if (this.#takesNecRepeat && this.#hold.isRecent(nowMs)) this.hold(nowMs);
      return;
    }
    if (isStartFrame(code)) {
      this.#hold.end();
      this.#startKey = this.list.keyFor(timingsUs);
      return;
    }

    const text = codeText(code);
    const isSecondCopy = text === this.lastCode && nowMs - this.#lastCodeMs <= HELD_WITHIN_MS;
    this.lastCode = text;
    this.#lastCodeMs = nowMs;
    // SIRC has no checksum, and a long frame that is cut off is a valid short one.
    if (code.protocol.startsWith("SIRC") && !isSecondCopy) return;
    // A lamp may flicker once as such a frame does, but a key sends it again.
    if (code.isEven && this.lesson && !isSecondCopy) return;
    const press = `${text} ${code.toggle}`;
    const marksPresses = code.toggle !== undefined || hasStartFrame(code.protocol);
    if (this.#hold.continues(press, nowMs, marksPresses, this.#key)) return this.hold(nowMs);
    this.#takesNecRepeat = code.protocol.startsWith("NEC");
    const key = this.keyFor(text) ?? this.keyByPattern(code.protocol, timingsUs);
    const { lesson } = this;
    lesson?.hear(text, key);
    this.#headerUs = this.#startKey = undefined;
    this.begin(press, lesson ? undefined : key, nowMs);
  }

  /**
   * Release 0.1.0 knew fewer protocols, and stored patterns of the rest. Of Grundig and NRC17 it stored the start
   * frame, which stands for every key until one has been taught by its code.
   */
  private keyByPattern(protocol: ProtocolName, timingsUs: ArrayLike<number>): Key | undefined {
    const { list } = this;
    const startKey = hasStartFrame(protocol) ? this.#startKey : undefined;
    return list.keyFor(timingsUs) ?? (startKey && !list.hasCodeOf(protocol) ? startKey : undefined);
  }

  private receiveUnknown(timingsUs: ArrayLike<number>, nowMs: number, afterSilence: boolean): void {
    if (this.lesson) {
      // What follows the first frame of a press may be a repeat code or an inverted copy.
      if (afterSilence) this.lesson.hear(timingsUs, this.keyFor(timingsUs));
      this.#taughtUntilMs = nowMs + HELD_WITHIN_MS;
      return;
    }
    if (nowMs < this.#taughtUntilMs) {
      this.#taughtUntilMs = nowMs + HELD_WITHIN_MS;
      return;
    }
    const key = this.keyFor(timingsUs);
    if (key && this.#hold.continues(key, nowMs, false, key)) return this.hold(nowMs);
    if (!key && this.repeatsWithoutHeader(timingsUs, nowMs)) return this.hold(nowMs);
    // Repeats after a damaged frame may belong to another key.
    if (key || timingsUs.length >= FEWEST_ENTRIES_OF_KEY) this.#takesNecRepeat = key !== undefined;
    if (!key) return;
    this.#headerUs = [timingsUs[0], timingsUs[1]];
    this.begin(key, key, nowMs);
  }

  /** JVC sends its header only with the first frame of a press. */
  private repeatsWithoutHeader(timingsUs: ArrayLike<number>, nowMs: number): boolean {
    if (!this.#headerUs || !this.#hold.isRecent(nowMs)) return false;
    return this.list.keyFor(this.#headerUs.concat(Array.from(timingsUs))) === this.#key;
  }

  /** A slip in a lesson cannot take a vital key from the built-in remote while no other remote has it. */
  private keyFor(heard: Heard): Key | undefined {
    const taught = this.list.keyFor(heard);
    const builtIn = typeof heard === "string" ? findKey(DEFAULT_REMOTE, heard) : undefined;
    if (!builtIn || builtIn === taught) return taught;
    const isNeeded = !taught || (VITAL_KEYS.includes(builtIn) && !this.list.holds(builtIn));
    return isNeeded && this.obeysDefault ? builtIn : taught;
  }

  private begin(press: string, key: Key | undefined, nowMs: number): void {
    this.#hold.begin(press, nowMs);
    this.#key = key;
    this.#repeater.press(nowMs);
    if (key) this.#onKey(key, 0);
  }

  private hold(nowMs: number): void {
    this.#hold.extend(nowMs);
    const heldMs = this.#repeater.due(nowMs);
    if (this.#key && heldMs > 0) this.#onKey(this.#key, heldMs);
  }
}
