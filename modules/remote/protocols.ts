/** What each protocol's frame means, once its marks and spaces are whole numbers of its unit. */
import { deepFreeze } from "../support/freeze.js";

/** The highest address and command of each protocol. */
export const CODE_LIMITS = deepFreeze({
  NEC: [0xff, 0xff],
  "NEC-extended": [0xffff, 0xff],
  Samsung32: [0xff, 0xff],
  "RC-5": [0x1f, 0x7f],
  "RC-6": [0xff, 0xff],
  "SIRC-12": [0x1f, 0x7f],
  "SIRC-15": [0xff, 0x7f],
  "SIRC-20": [0x1fff, 0x7f],
  Kaseikyo: [0xfff, 0xff],
  Grundig: [0, 0x1fe],
  NRC17: [0xff, 0xff],
  RECS80: [0xf, 0x3f],
  Thomson: [0xf, 0x7f],
});
export type ProtocolName = keyof typeof CODE_LIMITS;

export interface KeyCode {
  readonly protocol: ProtocolName;
  readonly address: number;
  readonly command: number;
  /** Changes with each press, in RC-5, RC-6, RECS80 and Thomson. */
  readonly toggle?: number;
  /** Its marks are evenly spaced, as a lamp's flicker is. */
  readonly isEven?: boolean;
  /** Kaseikyo's makers share its addresses. */
  readonly vendor?: number;
}

export const NEC_REPEAT = deepFreeze({ protocol: "NEC-repeat", address: null, command: null });
export type IrCode = KeyCode | typeof NEC_REPEAT;

export interface Protocol {
  readonly unitUs: number;
  /** The header's mark and space. Without one, `frameUnits` gives the sender's clock. */
  readonly headerUnits?: readonly [mark: number, space: number];
  readonly frameUnits?: number;
  readonly fewestEntries: number;
  readonly mostEntries: number;
  /** Every mark is one unit, and each bit is a space of one unit or three, least significant first. */
  readonly spacedBits?: true;
  /** There is no header, every mark is one unit, and the time from each to the next is a bit. */
  readonly periodsUs?: readonly [
    shortestZero: number,
    longestZero: number,
    shortestOne: number,
    longestOne: number,
  ];
  /** `symbols` has the bytes of spaced bits, the `count` bits of periods, or else the units of the `count` entries after the header. */
  parse(symbols: Uint8Array, count: number): IrCode | null;
}

function parseNec(bytes: Uint8Array): IrCode | null {
  const command = bytes[2];
  if ((command ^ bytes[3]) !== 0xff) return null;
  return (bytes[0] ^ bytes[1]) === 0xff
    ? { protocol: "NEC", address: bytes[0], command }
    : { protocol: "NEC-extended", address: bytes[0] | (bytes[1] << 8), command };
}

function parseSamsung(bytes: Uint8Array): IrCode | null {
  const valid = bytes[0] === bytes[1] && (bytes[2] ^ bytes[3]) === 0xff;
  return valid ? { protocol: "Samsung32", address: bytes[0], command: bytes[2] } : null;
}

function parseKaseikyo(bytes: Uint8Array): IrCode | null {
  const vendor = bytes[0] | (bytes[1] << 8);
  const vendorParity = vendor ^ (vendor >> 4) ^ (vendor >> 8) ^ (vendor >> 12);
  if ((vendorParity ^ bytes[2]) & 0xf || bytes[2] ^ bytes[3] ^ bytes[4] ^ bytes[5]) return null;
  return { protocol: "Kaseikyo", address: (bytes[2] >> 4) | (bytes[3] << 4), command: bytes[4], vendor };
}

function parseSirc(units: Uint8Array, count: number): IrCode | null {
  const bitCount = (count + 1) / 2;
  if (bitCount !== 12 && bitCount !== 15 && bitCount !== 20) return null;
  let bits = 0;
  for (let at = 0; at < count; at++) {
    if (units[at] > (at % 2 ? 1 : 2)) return null;
    if (units[at] === 2) bits |= 1 << (at / 2);
  }
  return { protocol: `SIRC-${bitCount}`, address: bits >> 7, command: bits & 0x7f };
}

/**
 * Bi-phase bits, most significant first, with 1 for a mark and then a space. -1 if they are not such bits.
 * A space at either end of the frame is lost in the silence around it.
 */
function biphaseBits(
  units: Uint8Array,
  count: number,
  bitCount: number,
  startsInSpace: boolean,
  doubleBit = -1,
): number {
  let at = startsInSpace ? -1 : 0;
  let left = startsInSpace ? 1 : units[0];
  let bits = 0;
  for (let bit = 0; bit < bitCount; bit++) {
    const half = bit === doubleBit ? 2 : 1;
    // The level must change in the middle of every bit.
    if (left !== half || at >= count) return -1;
    bits = (bits << 1) | (at & 1 ? 0 : 1);
    at++;
    left = at < count ? units[at] - half : 0;
    if (left === 0) left = ++at < count ? units[at] : 0;
  }
  return at >= count ? bits : -1;
}

function parseRc5(units: Uint8Array, count: number): IrCode | null {
  const inverted = biphaseBits(units, count, 14, true);
  if (inverted < 0) return null;
  const bits = ~inverted;
  const command = (bits & 0x3f) | (bits & 0x1000 ? 0 : 0x40);
  return { protocol: "RC-5", address: (bits >> 6) & 0x1f, command, toggle: (bits >> 11) & 1 };
}

function parseRc6(units: Uint8Array, count: number): IrCode | null {
  const bits = biphaseBits(units, count, 21, false, 4);
  const startAndMode0 = 0b1000;
  if (bits >> 17 !== startAndMode0) return null;
  return { protocol: "RC-6", address: (bits >> 8) & 0xff, command: bits & 0xff, toggle: (bits >> 16) & 1 };
}

/** Bi-phase bits after a start bit, least significant first. -1 if they are not such bits. */
function bitsAfterStart(units: Uint8Array, count: number, bitCount: number): number {
  const sent = biphaseBits(units, count, bitCount + 1, false);
  let bits = 0;
  for (let bit = 0; bit < bitCount; bit++) bits = (bits << 1) | ((sent >> bit) & 1);
  return sent < 0 ? -1 : bits;
}

function parseGrundig(units: Uint8Array, count: number): IrCode | null {
  const command = bitsAfterStart(units, count, 9);
  return command < 0 ? null : { protocol: "Grundig", address: 0, command };
}

function parseNrc17(units: Uint8Array, count: number): IrCode | null {
  const bits = bitsAfterStart(units, count, 16);
  return bits < 0 ? null : { protocol: "NRC17", address: bits >> 8, command: bits & 0xff };
}

/** Grundig and NRC17 send this one frame as any key goes down, and again as it comes up. */
export function isStartFrame({ protocol, address, command }: IrCode): boolean {
  return protocol === "Grundig"
    ? command === 0x1ff
    : protocol === "NRC17" && address === 0xff && command === 0xfe;
}

/** Most significant first. */
function joinBits(symbols: Uint8Array, count: number): number {
  let bits = 0;
  for (let at = 0; at < count; at++) bits = (bits << 1) | symbols[at];
  return bits;
}

/** The first bit is a one in most remotes. A zero adds 8 to the address. */
function parseRecs80(symbols: Uint8Array, count: number): IrCode {
  const bits = joinBits(symbols, count);
  const address = ((bits >> 6) & 7) | (symbols[0] ? 0 : 8);
  return {
    protocol: "RECS80",
    address,
    command: bits & 0x3f,
    toggle: symbols[1],
    isEven: bits === 0 || bits === 0x7ff,
  };
}

function parseThomson(symbols: Uint8Array, count: number): IrCode {
  const bits = joinBits(symbols, count);
  return {
    protocol: "Thomson",
    address: bits >> 8,
    command: bits & 0x7f,
    toggle: symbols[4],
    isEven: bits === 0 || bits === 0xfff,
  };
}

/**
 * RC-6 stands before SIRC, whose header is like its own. JVC is left to the patterns, because an NEC frame that is
 * cut in half is a valid one of JVC's.
 */
export const PROTOCOLS = deepFreeze<Protocol[]>([
  {
    unitUs: 562.5,
    headerUnits: [16, 8],
    fewestEntries: 67,
    mostEntries: 67,
    spacedBits: true,
    parse: parseNec,
  },
  {
    unitUs: 562.5,
    headerUnits: [16, 4],
    fewestEntries: 3,
    mostEntries: 3,
    parse: (units) => (units[0] === 1 ? NEC_REPEAT : null),
  },
  {
    unitUs: 562.5,
    headerUnits: [8, 8],
    fewestEntries: 67,
    mostEntries: 67,
    spacedBits: true,
    parse: parseSamsung,
  },
  {
    unitUs: 432,
    headerUnits: [8, 4],
    fewestEntries: 99,
    mostEntries: 99,
    spacedBits: true,
    parse: parseKaseikyo,
  },
  { unitUs: 444, headerUnits: [6, 2], fewestEntries: 23, mostEntries: 43, parse: parseRc6 },
  { unitUs: 600, headerUnits: [4, 1], fewestEntries: 25, mostEntries: 41, parse: parseSirc },
  { unitUs: 889, frameUnits: 26.5, fewestEntries: 13, mostEntries: 27, parse: parseRc5 },
  { unitUs: 528, headerUnits: [1, 5], fewestEntries: 13, mostEntries: 21, parse: parseGrundig },
  { unitUs: 500, headerUnits: [1, 5], fewestEntries: 19, mostEntries: 35, parse: parseNrc17 },
  {
    unitUs: 160,
    periodsUs: [4300, 5900, 6400, 9950],
    fewestEntries: 23,
    mostEntries: 23,
    parse: parseRecs80,
  },
  {
    unitUs: 500,
    periodsUs: [2050, 2950, 4200, 5800],
    fewestEntries: 25,
    mostEntries: 25,
    parse: parseThomson,
  },
]);
