import { deepFreeze } from "../support/freeze.js";
import { fromAscii } from "../support/text.js";
import { FRAME_START, MAX_LINE_BYTES } from "./frames.js";

const KEY = deepFreeze({
  cancel: 0x03,
  backspace: 0x08,
  tab: 0x09,
  lf: 0x0a,
  cr: 0x0d,
  clear: 0x15,
  escape: 0x1b,
  del: 0x7f,
});
const SPACE = 0x20;
const RUN_BYTES = 64;

export interface LineListener {
  /** `line` is valid only during the call, and is null if it was too long. */
  onLine(line: Uint8Array | null): void;
  onCancel(): void;
  echo(byte: number): void;
}

/** Gathers bytes into lines, as typed in a terminal or sent by a program. */
export class LineEditor {
  readonly #listener: LineListener;
  readonly #buffer = new Uint8Array(MAX_LINE_BYTES);
  #length = 0;
  #overlong = false;
  #afterCarriageReturn = false;
  /** Inside an arrow key's sequence: 1 after the escape, 2 among its parameters. */
  #escapeStage = 0;

  constructor(listener: LineListener) {
    this.#listener = listener;
  }

  feed(bytes: Uint8Array): void {
    for (let index = 0; index < bytes.length;) {
      // A program's line needs no echo, so whole runs of it are copied; byte by byte could not keep up.
      const silent = !this.#echoes && this.#escapeStage === 0;
      const run = silent ? bytes.subarray(index, index + RUN_BYTES) : null;
      const length = run ? `${fromAscii(run)}\n`.search(/[^ -~]/) : 0;
      if (length === 0) this.#feedByte(bytes[index++]);
      else if (this.#length + length > this.#buffer.length) this.#overlong = true;
      else {
        this.#buffer.set(run!.subarray(0, length), this.#length);
        this.#length += length;
      }
      index += length;
    }
  }

  #feedByte(byte: number): void {
    const endsSameLine = byte === KEY.lf && this.#afterCarriageReturn;
    this.#afterCarriageReturn = byte === KEY.cr;
    if (byte >= SPACE && this.#escapeStage > 0) {
      const opens = this.#escapeStage === 1 && (byte === 0x5b || byte === 0x4f);
      this.#escapeStage = opens || (this.#escapeStage === 2 && byte < 0x40) ? 2 : 0;
      return;
    }
    this.#escapeStage = byte === KEY.escape ? 1 : 0;
    if (byte === KEY.cr || byte === KEY.lf) {
      if (!endsSameLine) this.#endLine();
    } else if (byte === KEY.backspace || byte === KEY.del) {
      this.#erase();
    } else if (byte === KEY.clear || byte === KEY.cancel) {
      if (this.#length > 0) this.#echoText("\r\n");
      this.reset();
      if (byte === KEY.cancel) this.#listener.onCancel();
    } else if (byte >= SPACE || byte === KEY.tab) {
      this.#append(byte === KEY.tab ? SPACE : byte);
    }
  }

  /** Forgets a half-typed line. */
  reset(): void {
    this.#length = 0;
    this.#overlong = false;
  }

  get #echoes(): boolean {
    return this.#length === 0 || this.#buffer[0] !== FRAME_START.charCodeAt(0);
  }

  #append(byte: number): void {
    this.#overlong ||= this.#length === this.#buffer.length;
    if (this.#overlong) return;
    this.#buffer[this.#length++] = byte;
    if (this.#echoes) this.#listener.echo(byte);
  }

  #erase(): void {
    if (this.#length === 0 || this.#overlong) return;
    this.#echoText("\b \b");
    // A letter of UTF-8 may be several bytes.
    do this.#length--;
    while (this.#length > 0 && (this.#buffer[this.#length] & 0xc0) === 0x80);
  }

  #endLine(): void {
    const line = this.#overlong ? null : this.#buffer.subarray(0, this.#length);
    this.#echoText("\r\n");
    this.reset();
    this.#listener.onLine(line);
  }

  #echoText(text: string): void {
    if (!this.#echoes) return;
    for (let index = 0; index < text.length; index++) this.#listener.echo(text.charCodeAt(index));
  }
}
