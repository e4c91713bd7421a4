/** Analysers print an address with or without its direction bit, and do not say which. */
import { byteName } from "../interpretation/traffic.js";
import { badLine } from "./source.js";

export type AddressBits = 7 | 8;

/** Undefined for an address that fits both forms. */
export function widthShownBy(printed: number, read: boolean): AddressBits | undefined {
  if (printed > 0x7f) return 8;
  return !read && printed % 2 === 1 ? 7 : undefined;
}

export function sevenBitAddress(printed: number, read: boolean, bits: AddressBits, line: number): number {
  if ((widthShownBy(printed, read) ?? bits) !== bits) {
    const direction = read ? "read" : "write";
    throw badLine(
      line,
      `${byteName(printed)} is no ${direction} address of ${bits} bits; check --address-bits`,
    );
  }
  return bits === 8 ? printed >> 1 : printed;
}
