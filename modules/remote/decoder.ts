import { MAX_ENTRIES } from "../hardware/ir-framer.js";
import { deepFreeze } from "../support/freeze.js";
import { type IrCode, type Protocol, PROTOCOLS } from "./protocols.js";

export { FRAME_GAP_US, MAX_ENTRIES } from "../hardware/ir-framer.js";

/** A remote's ceramic resonator or RC oscillator, with its battery running down. */
const CLOCK_TOLERANCE = 0.2;
/** A receiver lengthens marks at the cost of spaces, or the other way round. Tried in turn. */
const STRETCH_GUESSES_US = deepFreeze([0, 150, -150]);
export const MAX_STRETCH_US = 280;
const LONGEST_UNITS = 3;
/** What may be left over once clock and stretch are accounted for: by any entry, and on average. */
const WORST_ERROR_US = 170;
const MEAN_ERROR_US = 75;
const HEADER_TOLERANCE = 0.06;

/** Turns one frame's marks and spaces into a code. It measures the sender's clock and the receiver's stretch. */
export class IrDecoder {
  readonly #units = new Uint8Array(MAX_ENTRIES);
  readonly #bytes = new Uint8Array(MAX_ENTRIES / 16);

  /** Null for noise, a damaged frame or another protocol. */
  decode(timingsUs: ArrayLike<number>): IrCode | null {
    const { length } = timingsUs;
    if (length % 2 === 0) return null;
    for (let index = 0; index < PROTOCOLS.length; index++) {
      const protocol = PROTOCOLS[index];
      if (length < protocol.fewestEntries || length > protocol.mostEntries) continue;
      const code = this.decodeAs(protocol, timingsUs);
      if (code) return code;
    }
    return null;
  }

  private decodeAs(protocol: Protocol, timingsUs: ArrayLike<number>): IrCode | null {
    if (protocol.periodsUs) return this.decodePeriods(protocol, timingsUs);
    const first = protocol.headerUnits ? 2 : 0;
    const unitUs = roughUnitUs(protocol, timingsUs);
    if (!isNear(unitUs, protocol.unitUs)) return null;
    if (protocol.spacedBits) return this.decodeSpacedBits(protocol, timingsUs, unitUs);
    for (let guess = 0; guess < STRETCH_GUESSES_US.length; guess++) {
      if (!this.round(timingsUs, first, unitUs, STRETCH_GUESSES_US[guess])) continue;
      const code = protocol.parse(this.#units, timingsUs.length - first);
      if (code && this.fits(protocol, timingsUs, first, unitUs)) return code;
    }
    return null;
  }

  /** The longest frames. A mark with its space is free of stretch and tells the bit, so nothing need be guessed. */
  private decodeSpacedBits(protocol: Protocol, timingsUs: ArrayLike<number>, roughUs: number): IrCode | null {
    const bytes = this.#bytes;
    const last = timingsUs.length - 1;
    const oneAboveUs = 3 * roughUs;
    let marksUs = 0;
    let pairsUs = 0;
    let ones = 0;
    for (let at = 2, index = 0; at < last; index++) {
      let byte = 0;
      for (let bit = 1; bit < 0x100; bit <<= 1) {
        const markUs = timingsUs[at++];
        const pairUs = markUs + timingsUs[at++];
        marksUs += markUs;
        pairsUs += pairUs;
        if (pairUs > oneAboveUs) {
          byte |= bit;
          ones++;
        }
      }
      bytes[index] = byte;
    }
    const code = protocol.parse(bytes, last - 1);
    const unitUs = pairsUs / (last - 2 + 2 * ones);
    const markUs = (marksUs + timingsUs[last]) / (last / 2);
    if (!code || !isNear(unitUs, protocol.unitUs) || !isNear(roughUs, unitUs)) return null;
    return Math.abs(markUs - unitUs) <= MAX_STRETCH_US &&
      fitsSpacedBits(timingsUs, unitUs, markUs, oneAboveUs)
      ? code
      : null;
  }

  /** A one's length varies by remote, so each period is held to the first of its kind. */
  private decodePeriods({ unitUs, periodsUs, parse }: Protocol, timingsUs: ArrayLike<number>): IrCode | null {
    const firstUs = [0, 0];
    const count = timingsUs.length >> 1;
    for (let index = 0; ; index++) {
      const markUs = timingsUs[2 * index];
      if (Math.abs(markUs - unitUs) > MAX_STRETCH_US + CLOCK_TOLERANCE * unitUs) return null;
      if (index === count) return parse(this.#units, count);
      const periodUs = markUs + timingsUs[2 * index + 1];
      const bit = (this.#units[index] = periodUs > periodsUs![1] ? 1 : 0);
      if (periodUs < periodsUs![2 * bit] || periodUs > periodsUs![2 * bit + 1]) return null;
      if (Math.abs(periodUs - (firstUs[bit] ||= periodUs)) > 2 * WORST_ERROR_US) return null;
    }
  }

  private round(timingsUs: ArrayLike<number>, first: number, unitUs: number, stretchUs: number): boolean {
    const { length } = timingsUs;
    const rounded = this.#units;
    for (let at = first; at < length; at++) {
      const units = (timingsUs[at] + (at & 1 ? stretchUs : -stretchUs)) / unitUs + 0.5;
      if (!(units >= 1 && units < LONGEST_UNITS + 1)) return false;
      rounded[at - first] = units;
    }
    return true;
  }

  /** Noise can round to a valid frame, but it does not lie close to one. */
  private fits(protocol: Protocol, timingsUs: ArrayLike<number>, first: number, roughUs: number): boolean {
    const units = this.#units;
    const count = timingsUs.length - first;
    // A mark with its space is free of stretch, so the last mark is left out.
    let pairsUs = 0;
    let pairsUnits = 0;
    for (let at = 0; at < count - 1; at++) {
      pairsUs += timingsUs[first + at];
      pairsUnits += units[at];
    }
    const unitUs = count > 1 ? pairsUs / pairsUnits : roughUs;
    let stretchUs = 0;
    for (let at = 0; at < count; at += 2) stretchUs += timingsUs[first + at] - units[at] * unitUs;
    stretchUs /= (count + 1) / 2;
    if (!isNear(unitUs, protocol.unitUs) || Math.abs(stretchUs) > MAX_STRETCH_US) return false;

    let errorsUs = 0;
    for (let at = 0; at < count; at++) {
      let errorUs = timingsUs[first + at] - units[at] * unitUs + (at & 1 ? stretchUs : -stretchUs);
      if (errorUs < 0) errorUs = -errorUs;
      if (errorUs > WORST_ERROR_US) return false;
      errorsUs += errorUs;
    }
    return errorsUs / count <= MEAN_ERROR_US;
  }
}

function fitsSpacedBits(
  timingsUs: ArrayLike<number>,
  unitUs: number,
  meanMarkUs: number,
  oneAboveUs: number,
): boolean {
  const last = timingsUs.length - 1;
  const zeroSpaceUs = 2 * unitUs - meanMarkUs;
  const oneSpaceUs = 4 * unitUs - meanMarkUs;
  let errorsUs = Math.abs(timingsUs[last] - meanMarkUs);
  if (errorsUs > WORST_ERROR_US) return false;
  for (let at = 2; at < last;) {
    const markUs = timingsUs[at++];
    const spaceUs = timingsUs[at++];
    const dueUs = markUs + spaceUs > oneAboveUs ? oneSpaceUs : zeroSpaceUs;
    // A call of Math.abs costs more than the rest of the line.
    const markErrorUs = markUs > meanMarkUs ? markUs - meanMarkUs : meanMarkUs - markUs;
    const spaceErrorUs = spaceUs > dueUs ? spaceUs - dueUs : dueUs - spaceUs;
    if (markErrorUs > WORST_ERROR_US || spaceErrorUs > WORST_ERROR_US) return false;
    errorsUs += markErrorUs + spaceErrorUs;
  }
  return errorsUs / (last - 1) <= MEAN_ERROR_US;
}

function isNear(unitUs: number, expectedUs: number): boolean {
  return Math.abs(unitUs / expectedUs - 1) <= CLOCK_TOLERANCE;
}

/** 0 if the header has the wrong shape. */
function roughUnitUs({ headerUnits, frameUnits }: Protocol, timingsUs: ArrayLike<number>): number {
  if (!headerUnits) {
    let totalUs = 0;
    for (let at = 0; at < timingsUs.length; at++) totalUs += timingsUs[at];
    return totalUs / frameUnits!;
  }
  const unitUs = (timingsUs[0] + timingsUs[1]) / (headerUnits[0] + headerUnits[1]);
  const markUs = headerUnits[0] * unitUs;
  return Math.abs(timingsUs[0] - markUs) <= MAX_STRETCH_US + HEADER_TOLERANCE * markUs ? unitUs : 0;
}
