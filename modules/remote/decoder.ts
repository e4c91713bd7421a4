import { deepFreeze } from "../support/freeze.js";
import { type IrCode, type Protocol, PROTOCOLS } from "./protocols.js";

export const MAX_ENTRIES = 128;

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

  /** Null for noise, a damaged frame or another protocol. */
  decode(timingsUs: ArrayLike<number>): IrCode | null {
    const { length } = timingsUs;
    if (length % 2 === 0) return null;
    for (const protocol of PROTOCOLS) {
      if (length < protocol.fewestEntries || length > protocol.mostEntries) continue;
      const code = this.#decodeAs(protocol, timingsUs);
      if (code) return code;
    }
    return null;
  }

  #decodeAs(protocol: Protocol, timingsUs: ArrayLike<number>): IrCode | null {
    const first = protocol.headerUnits ? 2 : 0;
    const unitUs = roughUnitUs(protocol, timingsUs);
    if (!isNear(unitUs, protocol)) return null;
    for (const stretchUs of STRETCH_GUESSES_US) {
      if (!this.#round(timingsUs, first, unitUs, stretchUs)) continue;
      const code = protocol.parse(this.#units, timingsUs.length - first);
      if (code && this.#fits(protocol, timingsUs, first, unitUs)) return code;
    }
    return null;
  }

  #round(timingsUs: ArrayLike<number>, first: number, unitUs: number, stretchUs: number): boolean {
    for (let at = first; at < timingsUs.length; at++) {
      const units = Math.round((timingsUs[at] + (at & 1 ? stretchUs : -stretchUs)) / unitUs);
      if (!(units >= 1 && units <= LONGEST_UNITS)) return false;
      this.#units[at - first] = units;
    }
    return true;
  }

  /** Noise can round to a valid frame, but it does not lie close to one. */
  #fits(protocol: Protocol, timingsUs: ArrayLike<number>, first: number, roughUs: number): boolean {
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
    if (!isNear(unitUs, protocol) || Math.abs(stretchUs) > MAX_STRETCH_US) return false;

    let errorsUs = 0;
    for (let at = 0; at < count; at++) {
      const errorUs = Math.abs(
        timingsUs[first + at] - units[at] * unitUs + (at & 1 ? stretchUs : -stretchUs),
      );
      if (errorUs > WORST_ERROR_US) return false;
      errorsUs += errorUs;
    }
    return errorsUs / count <= MEAN_ERROR_US;
  }
}

function isNear(unitUs: number, protocol: Protocol): boolean {
  return Math.abs(unitUs / protocol.unitUs - 1) <= CLOCK_TOLERANCE;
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
