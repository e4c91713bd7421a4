import { deepFreeze } from "../support/freeze.js";
import { CTRL_C, plainByteCount } from "../support/text.js";
import { FRAME_START, MAX_LINE_BYTES } from "./frames.js";

const KEY = deepFreeze({
  cancel: CTRL_C,
  backspace: 0x08,
  tab: 0x09,
  lf: 0x0a,
  cr: 0x0d,
  clear: 0x15,
  escape: 0x1b,
  del: 0x7f,
});
const SPACE = 0x20;
const USUAL_LINE_BYTES = 256;
const RUN_BYTES = 64;
/** Each is a run, or a byte and its echo. */
const STEPS_PER_TURN = 12;

export interface LineListener {
  /** `line` is valid only during the call, and is null if it was too long. */
  onLine(line: Uint8Array | null): void;
  /** In place of `onLine`, for a line that has lost some bytes. */
  onSpoiledLine?(): void;
  onCancel(): void;
  echo(byte: number): void;
}

/** Gathers bytes into lines, as typed in a terminal or sent by a program. */
export class LineEditor {
  readonly #listener: LineListener;
  /** A longer one stands in for it until the end of a long line. */
  readonly #usualBuffer = new Uint8Array(USUAL_LINE_BYTES);
  #buffer = this.#usualBuffer;
  #length = 0;
  #overlong = false;
  #spoiled = false;
  #afterCarriageReturn = false;
  /** Inside an arrow key's sequence: 1 after the escape, 2 among its parameters. */
  #escapeStage = 0;

  constructor(listener: LineListener) {
    this.#listener = listener;
  }

  /** Takes one turn's work from the front: no more than a line, and far less of one that is echoed. Returns how much. */
  feedSome(bytes: Uint8Array): number {
    let index = 0;
    for (let step = 0; step < STEPS_PER_TURN && index < bytes.length; step++) {
      const runBytes =
        this.echoes || this.#escapeStage > 0 ? 0 : this.copyRun(bytes.subarray(index, index + RUN_BYTES));
      index += runBytes;
      if (runBytes > 0) continue;
      const byte = bytes[index];
      const endsLine = byte === KEY.cr || (byte === KEY.lf && !this.#afterCarriageReturn);
      // A command gets a turn to itself.
      if (endsLine && step > 0) break;
      this.feedByte(bytes[index++]);
      if (!endsLine) continue;
      if (byte === KEY.cr && bytes[index] === KEY.lf) this.feedByte(bytes[index++]);
      break;
    }
    return index;
  }

  /** A program's line needs no echo, so whole runs of it are copied; byte by byte could not keep up. */
  private copyRun(bytes: Uint8Array): number {
    const length = plainByteCount(bytes);
    if (this.makeRoom(length)) {
      this.#buffer.set(bytes.subarray(0, length), this.#length);
      this.#length += length;
    }
    return length;
  }

  private feedByte(byte: number): void {
    const endsSameLine = byte === KEY.lf && this.#afterCarriageReturn;
    this.#afterCarriageReturn = byte === KEY.cr;
    if (byte >= SPACE && this.#escapeStage > 0) {
      const opens = this.#escapeStage === 1 && (byte === 0x5b || byte === 0x4f);
      this.#escapeStage = opens || (this.#escapeStage === 2 && byte < 0x40) ? 2 : 0;
      return;
    }
    this.#escapeStage = byte === KEY.escape ? 1 : 0;
    if (byte === KEY.cr || byte === KEY.lf) {
      if (!endsSameLine) this.endLine();
    } else if (byte === KEY.backspace || byte === KEY.del) {
      this.erase();
    } else if (byte === KEY.clear || byte === KEY.cancel) {
      if (this.#length > 0) this.echoText("\r\n");
      this.reset();
      if (byte === KEY.cancel) this.#listener.onCancel();
    } else if (byte >= SPACE || byte === KEY.tab) {
      this.append(byte === KEY.tab ? SPACE : byte);
    }
  }

  /** Bytes have been lost here. What is left of two commands can read as a third, so the line must not run. */
  spoil(): void {
    this.#spoiled = true;
  }

  /** Forgets a half-typed line. */
  reset(): void {
    this.#buffer = this.#usualBuffer;
    this.#length = 0;
    this.#overlong = this.#spoiled = false;
  }

  private get echoes(): boolean {
    return this.#length === 0 || this.#buffer[0] !== FRAME_START.charCodeAt(0);
  }

  /** Returns false once the line is too long. */
  private makeRoom(moreBytes: number): boolean {
    const length = this.#length + moreBytes;
    this.#overlong ||= length > MAX_LINE_BYTES;
    if (!this.#overlong && length > this.#buffer.length) {
      const longer = new Uint8Array(Math.min(4 * this.#buffer.length, MAX_LINE_BYTES));
      longer.set(this.#buffer);
      this.#buffer = longer;
    }
    return !this.#overlong;
  }

  private append(byte: number): void {
    if (!this.makeRoom(1)) return;
    this.#buffer[this.#length++] = byte;
    if (this.echoes) this.#listener.echo(byte);
  }

  private erase(): void {
    if (this.#length === 0 || this.#overlong) return;
    this.echoText("\b \b");
    // A letter of UTF-8 may be several bytes.
    do this.#length--;
    while (this.#length > 0 && (this.#buffer[this.#length] & 0xc0) === 0x80);
  }

  private endLine(): void {
    const line = this.#overlong ? null : this.#buffer.subarray(0, this.#length);
    const spoiled = this.#spoiled;
    this.echoText("\r\n");
    this.reset();
    if (spoiled) this.#listener.onSpoiledLine?.();
    else this.#listener.onLine(line);
  }

  private echoText(text: string): void {
    if (!this.echoes) return;
    for (let index = 0; index < text.length; index++) this.#listener.echo(text.charCodeAt(index));
  }
}
