import type { Controls } from "../controls/controls.js";
import type { Key } from "../hardware/keys.js";
import type { Clock } from "../hardware/ports.js";
import type { Document } from "../settings/document.js";
import { codeText, type Heard } from "./code-text.js";
import { IrDecoder } from "./decoder.js";
import { DEFAULT_REMOTE } from "./default-remote.js";
import { type KeyListener, Repeater } from "./keys.js";
import type { Lesson } from "./lesson.js";
import { isStartFrame, type ProtocolName } from "./protocols.js";
import { findKey, RemoteList } from "./remote-list.js";

/** Longer than the slowest protocol takes to repeat, and shorter than a finger takes to press twice. */
const HELD_WITHIN_MS = 180;
/** A toggle bit vouches for a held key across a frame or two that were lost. */
const TOGGLE_HELD_WITHIN_MS = 400;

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
  /** What tells the press in hand from another, and when it was last heard. */
  #press = "";
  #pressHeardMs = -Infinity;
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

  constructor(clock: Clock, controls: Controls, document: Document, onKey: KeyListener) {
    this.list = new RemoteList(document);
    this.#clock = clock;
    this.#controls = controls;
    this.#onKey = onKey;
  }

  get obeysDefault(): boolean {
    const wish = this.#controls.preference("default-remote");
    return wish === "always" || (wish === "until-taught" && this.list.all.length === 0);
  }

  receive(timingsUs: ArrayLike<number>): void {
    const nowMs = this.#clock.nowMs();
    const afterSilence = nowMs - this.#anyFrameMs > HELD_WITHIN_MS;
    this.#anyFrameMs = nowMs;
    const code = this.#decoder.decode(timingsUs);
    if (!code) return this.receiveUnknown(timingsUs, nowMs, afterSilence);
    if (code.protocol === "NEC-repeat") {
      if (this.#takesNecRepeat && nowMs - this.#pressHeardMs <= HELD_WITHIN_MS) this.hold(nowMs);
      return;
    }
    if (isStartFrame(code)) {
      this.#press = "";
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
    if (this.continues(press, nowMs, code.toggle === undefined ? HELD_WITHIN_MS : TOGGLE_HELD_WITHIN_MS)) {
      return this.hold(nowMs);
    }
    this.#takesNecRepeat = code.protocol.startsWith("NEC");
    this.lesson?.hear(text);
    const key = this.lesson ? undefined : (this.keyFor(text) ?? this.keyByPattern(code.protocol, timingsUs));
    this.#headerUs = this.#startKey = undefined;
    this.begin(press, key, nowMs);
  }

  /**
   * Release 0.1.0 knew fewer protocols, and stored patterns of the rest. Of Grundig and NRC17 it stored the start
   * frame, which stands for every key until one has been taught by its code.
   */
  private keyByPattern(protocol: ProtocolName, timingsUs: ArrayLike<number>): Key | undefined {
    const { list } = this;
    const startKey = protocol === "Grundig" || protocol === "NRC17" ? this.#startKey : undefined;
    return list.keyFor(timingsUs) ?? (startKey && !list.hasCodeOf(protocol) ? startKey : undefined);
  }

  private receiveUnknown(timingsUs: ArrayLike<number>, nowMs: number, afterSilence: boolean): void {
    if (this.lesson) {
      // What follows the first frame of a press may be a repeat code or an inverted copy.
      if (afterSilence) this.lesson.hear(timingsUs);
      this.#taughtUntilMs = nowMs + HELD_WITHIN_MS;
      return;
    }
    if (nowMs < this.#taughtUntilMs) {
      this.#taughtUntilMs = nowMs + HELD_WITHIN_MS;
      return;
    }
    const key = this.keyFor(timingsUs);
    if (key && this.continues(key, nowMs, HELD_WITHIN_MS)) return this.hold(nowMs);
    if (!key && this.repeatsWithoutHeader(timingsUs, nowMs)) return this.hold(nowMs);
    // Repeats after a damaged frame may belong to another key.
    this.#takesNecRepeat = key !== undefined;
    if (!key) return;
    this.#headerUs = [timingsUs[0], timingsUs[1]];
    this.begin(key, key, nowMs);
  }

  /** JVC sends its header only with the first frame of a press. */
  private repeatsWithoutHeader(timingsUs: ArrayLike<number>, nowMs: number): boolean {
    if (!this.#headerUs || nowMs - this.#pressHeardMs > HELD_WITHIN_MS) return false;
    return this.list.keyFor(this.#headerUs.concat(Array.from(timingsUs))) === this.#key;
  }

  private keyFor(heard: Heard): Key | undefined {
    return this.list.keyFor(heard) ?? (this.obeysDefault ? findKey(DEFAULT_REMOTE, heard) : undefined);
  }

  private continues(press: string, nowMs: number, withinMs: number): boolean {
    return press === this.#press && nowMs - this.#pressHeardMs <= withinMs;
  }

  private begin(press: string, key: Key | undefined, nowMs: number): void {
    this.#press = press;
    this.#pressHeardMs = nowMs;
    this.#key = key;
    this.#repeater.press(nowMs);
    if (key) this.#onKey(key, 0);
  }

  private hold(nowMs: number): void {
    this.#pressHeardMs = nowMs;
    const heldMs = this.#repeater.due(nowMs);
    if (this.#key && heldMs > 0) this.#onKey(this.#key, heldMs);
  }
}
