export const CTRL_C = 0x03;

const CHUNK_BYTES = 64;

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

/** Characters 0 to 255 as bytes. */
export function toAscii(text: string): Uint8Array {
  const encoded = encodeNatively(text);
  if (encoded?.length === text.length) return encoded;
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Returns null for text with half a surrogate pair. */
export function toUtf8(text: string): Uint8Array | null {
  const encoded = encodeNatively(text);
  if (encoded?.length === text.length) return encoded;
  try {
    const escaped = encodeURIComponent(text);
    return toAscii(escaped.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
  } catch {
    return null;
  }
}

/** Returns null for bytes that are not UTF-8. */
export function fromUtf8(bytes: Uint8Array): string | null {
  const decoded = decodeNatively(bytes);
  if (decoded?.length === bytes.length) return decoded;
  try {
    return decodeURIComponent(
      fromAscii(bytes).replace(/[^ -$&-~]/g, (byte) => `%${hex(byte.charCodeAt(0), 2)}`),
    );
  } catch {
    return null;
  }
}

/** How many characters from the start are printable ASCII. */
export function plainLength(text: string): number {
  const end = text.search(/[^ -~]/);
  return end < 0 ? text.length : end;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}

/** By code point, because the SDK's XS keeps a character beyond U+FFFF as one unit, and JSON needs two. */
function escapeUnits(text: string): string {
  const escape = (unit: number): string => `\\u${hex(unit, 4)}`;
  let escaped = "";
  for (const character of text) {
    const code = character.codePointAt(0)!;
    escaped += code > 0xffff ? escape(0xd7c0 + (code >> 10)) + escape(0xdc00 + (code & 0x3ff)) : escape(code);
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
  const isPlain = encodeNatively(json)?.length === json.length && !json.includes("\x7f");
  return isPlain ? json : json.replace(/[^ -~]+/g, escapeUnits);
}

/** Escapes control and text-direction characters, for text that a terminal will show. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]+/g, escapeUnits);
}

/** A user's word for an error message: quoted, escaped and short. */
export function quote(value: unknown): string {
  const text = value === undefined ? "nothing" : printable(toJson(value));
  return text.length > 40 ? `${text.slice(0, 37)}...` : text;
}
