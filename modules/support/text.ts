export const CTRL_C = 0x03;

const SPACE = 0x20;
const DELETE = 0x7f;
const CHUNK_BYTES = 64;
const QUOTED_CHARACTERS = 40;

/** UTF-8 by the engine's own code: the SDK's XS has the first two, and other engines the rest. */
interface NativeCodecs {
  readonly String: { fromArrayBuffer?(buffer: ArrayBufferLike, offset: number, length: number): string };
  readonly ArrayBuffer: { fromString?(text: string): ArrayBuffer };
  readonly TextDecoder?: new (label: string, options: object) => { decode(bytes: Uint8Array): string };
  readonly TextEncoder?: new () => { encode(text: string): Uint8Array };
}

function decodeNatively(bytes: Uint8Array): string | undefined {
  const engine = globalThis as unknown as NativeCodecs;
  try {
    if (engine.String.fromArrayBuffer)
      return engine.String.fromArrayBuffer(bytes.buffer, bytes.byteOffset, bytes.length);
    return engine.TextDecoder && new engine.TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Bytes as characters 0 to 255. */
export function fromAscii(bytes: Uint8Array): string {
  const decoded = decodeNatively(bytes);
  if (decoded?.length === bytes.length) return decoded;
  // A chunk at a time, because arguments go on a small stack.
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    text += String.fromCharCode.apply(
      null,
      bytes.subarray(start, start + CHUNK_BYTES) as unknown as number[],
    );
  }
  return text;
}

function encodeNatively(text: string): Uint8Array | undefined {
  const engine = globalThis as unknown as NativeCodecs;
  if (engine.ArrayBuffer.fromString) return new Uint8Array(engine.ArrayBuffer.fromString(text));
  return engine.TextEncoder && new engine.TextEncoder().encode(text);
}

/** A byte for each character: its code, or 255 if that is greater. */
export function toAscii(text: string): Uint8Array {
  const { length } = text;
  const encoded = encodeNatively(text);
  if (encoded?.length === length) return encoded;
  const bytes = new Uint8ClampedArray(length);
  // A chunk at a time, because XS finds a character by walking from the start of its string.
  for (let start = 0; start < length; start += CHUNK_BYTES) {
    const chunk = text.slice(start, start + CHUNK_BYTES);
    for (let index = chunk.length; index-- > 0;) bytes[start + index] = chunk.charCodeAt(index);
  }
  return new Uint8Array(bytes.buffer);
}

/** Returns null for text with half a surrogate pair. */
export function toUtf8(text: string): Uint8Array | null {
  const encoded = encodeNatively(text);
  if (encoded?.length === text.length) return encoded;
  try {
    return toAscii(unescape(encodeURIComponent(text)));
  } catch {
    return null;
  }
}

/** Returns null for bytes that are not UTF-8. */
export function fromUtf8(bytes: Uint8Array): string | null {
  const decoded = decodeNatively(bytes);
  if (decoded?.length === bytes.length) return decoded;
  try {
    return decodeURIComponent(escape(fromAscii(bytes)));
  } catch {
    return null;
  }
}

/** How many bytes from the start are printable ASCII. */
export function plainByteCount(bytes: Uint8Array): number {
  let count = 0;
  // `min` and `max` pass over a chunk without running any script.
  for (; count < bytes.length; count += CHUNK_BYTES) {
    const chunk = bytes.subarray(count, count + CHUNK_BYTES) as unknown as number[];
    if (Math.min.apply(null, chunk) < SPACE || Math.max.apply(null, chunk) >= DELETE) break;
  }
  if (count >= bytes.length) return bytes.length;
  while (bytes[count] >= SPACE && bytes[count] < DELETE) count++;
  return count;
}

/** How many characters from the start are printable ASCII. */
export function plainLength(text: string): number {
  return plainByteCount(encodeNatively(text) ?? toAscii(text));
}

/** Whether all of it is printable ASCII. */
export function isPlain(text: string): boolean {
  // Most text is settled at once: as JSON, in UTF-8, anything else but DEL grows.
  if (encodeNatively(toJson(text))?.length === text.length + 2) return !text.includes("\x7f");
  return plainLength(text) === text.length;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}

/** By code point, because the SDK's XS keeps a character beyond U+FFFF as one unit, and JSON needs two. */
function escapeUnits(code: number): string {
  if (code > 0xffff) return escapeUnits(0xd7c0 + (code >> 10)) + escapeUnits(0xdc00 + (code & 0x3ff));
  return `\\u${hex(code, 4)}`;
}

/** Escapes all but printable ASCII and what `isHarmless` lets through. */
function escapeOthers(text: string, isHarmless?: (code: number) => boolean): string {
  let escaped = "";
  for (let start = 0, { length } = text; start < length; start += CHUNK_BYTES) {
    const chunk = text.slice(start, start + CHUNK_BYTES);
    const plainCount = isPlain(chunk) ? CHUNK_BYTES : plainLength(chunk);
    let piece = chunk.slice(0, plainCount);
    for (const character of chunk.slice(plainCount)) {
      const code = character.codePointAt(0)!;
      piece += (code >= SPACE && code < DELETE) || isHarmless?.(code) ? character : escapeUnits(code);
    }
    escaped += piece;
  }
  return escaped;
}

function copyOf(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  return Array.isArray(value) ? [...value] : { ...value };
}

/** The firmware's only way to JSON: XS refuses to stringify an object that is kept in flash, but takes a copy. */
export function toJson(value: unknown): string {
  /* eslint-disable no-restricted-properties */
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(value, copyOf);
  }
  /* eslint-enable no-restricted-properties */
}

/** JSON in printable ASCII alone, so that no user's text can break a line or drive a terminal. */
export function asciiJson(value: unknown): string {
  const json = toJson(value);
  // JSON has escaped the control characters itself, and a search for the rest is slow.
  const isAscii = encodeNatively(json)?.length === json.length && !json.includes("\x7f");
  return isAscii ? json : escapeOthers(json);
}

function isShowable(code: number): boolean {
  return code > 0x9f && !(code >= 0x2028 && code <= 0x202e) && !(code >= 0x2066 && code <= 0x2069);
}

/** Escapes control and text-direction characters, for text that a terminal will show. */
export function printable(text: string): string {
  return isPlain(text) ? text : escapeOthers(text, isShowable);
}

/** A user's word for an error message: quoted, escaped and short. */
export function quote(value: unknown): string {
  const text = value === undefined ? "nothing" : printable(toJson(value).slice(0, QUOTED_CHARACTERS + 1));
  return text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS - 3)}...` : text;
}
