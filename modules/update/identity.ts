/** Who made an image. `npm run firmware` writes it into ESP-IDF's `esp_app_desc_t`, which opens the first segment. */
import { type Crc32, crc32 as scriptCrc32 } from "../hardware/crc32.js";
import type { Flash } from "../hardware/ports.js";
import { before, consistsOf, DIGITS, EITHER_CASE } from "../support/characters.js";
import { fromAscii } from "../support/text.js";
import { VERSION } from "../support/version.js";

export const PRODUCT = "jungle-tv";
export const DESCRIPTION_AT = 32;
export const DESCRIPTION_BYTES = 256;

const DESCRIPTION_MAGIC = 0xabcd5432;
const VERSION_AT = 16;
const PRODUCT_AT = 48;
const TEXT_BYTES = 32;

export interface Identity {
  readonly product: string;
  readonly version: string;
  /** Tells two builds of one version apart: the description holds the program's hash. */
  readonly build: number;
}

export function parseDescription(description: Uint8Array, crc32: Crc32 = scriptCrc32): Identity | null {
  if (new DataView(description.buffer, description.byteOffset).getUint32(0, true) !== DESCRIPTION_MAGIC)
    return null;
  const text = (at: number): string => {
    const field = description.subarray(at, at + TEXT_BYTES);
    return fromAscii(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
  };
  return { product: text(PRODUCT_AT), version: text(VERSION_AT), build: crc32(description) };
}

/** Null unless the slot starts with an image of ours. */
export function identityIn(slot: Pick<Flash, "read">, crc32?: Crc32): Identity | null {
  const description = new Uint8Array(DESCRIPTION_BYTES);
  slot.read(DESCRIPTION_AT, description);
  const identity = parseDescription(description, crc32);
  return identity?.product === PRODUCT ? identity : null;
}

/** Major, minor and patch, or null. A suffix such as "-rc.1" is allowed and has no rank. */
export function parseVersion(version: string): number[] | null {
  const core = before(before(version, "-"), "+");
  const parts = core.split(".", 4);
  const suffixFits =
    core === version || consistsOf(version.slice(core.length + 1), `${DIGITS}${EITHER_CASE}_.+-`);
  return suffixFits && parts.length === 3 && parts.every((part) => consistsOf(part, DIGITS))
    ? parts.map(Number)
    : null;
}

export function isOlder(version: string, than: string): boolean {
  const other = parseVersion(than) ?? [];
  const differences = (parseVersion(version) ?? []).map((part, index) => part - other[index]);
  return (differences.find((difference) => difference !== 0) ?? 0) < 0;
}

/** Of the running firmware. An image that the SDK flashed by itself has no identity. */
export function versionOf(own: Identity | null): string {
  return own?.version ?? VERSION;
}
