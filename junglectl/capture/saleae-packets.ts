import { badLine } from "./source.js";

export interface ByteRow {
  readonly line: number;
  readonly timeMs: number;
  readonly packet: string;
  readonly address: number;
  readonly read: boolean;
  readonly acknowledged: boolean;
}

/** Between two transfers lie a data byte and an address, so twice the time of a byte and a little more. */
const BYTE_TIMES_BETWEEN_TRANSFERS = 1.9;

function mayContinue(previous: ByteRow, row: ByteRow): boolean {
  return previous.acknowledged && previous.address === row.address && previous.read === row.read;
}

/**
 * Finds where transfers begin in a table without starts and stops. Logic 1 numbers them; where the packet
 * column is empty or constant, as Logic 2 can leave it, only the pause for the address shows a new one.
 */
export class PacketSplitter {
  numbered = false;
  usedTiming = false;

  /** By address, as a controller may clock each device at its own speed. */
  readonly #byteTimesMs = new Map<number, number>();
  #firstPacket = "";
  #surveyed: ByteRow | null = null;
  #previous: ByteRow | null = null;

  survey(row: ByteRow): void {
    this.#firstPacket ||= row.packet;
    if (row.packet !== "" && row.packet !== this.#firstPacket) this.numbered = true;
    if (this.#surveyed && mayContinue(this.#surveyed, row)) {
      const shortestMs = this.#byteTimesMs.get(row.address) ?? Infinity;
      this.#byteTimesMs.set(row.address, Math.min(shortestMs, row.timeMs - this.#surveyed.timeMs));
    }
    this.#surveyed = row;
  }

  startsTransfer(row: ByteRow): boolean {
    const previous = this.#previous;
    this.#previous = row;
    if (!previous || !mayContinue(previous, row)) return true;
    if (this.numbered) return row.packet !== previous.packet;
    const gapMs = row.timeMs - previous.timeMs;
    if (gapMs === 0)
      throw badLine(
        row.line,
        "neither packet numbers nor the rounded times show where a transfer starts; export again",
      );
    this.usedTiming = true;
    const byteTimeMs = this.#byteTimesMs.get(row.address)!;
    return byteTimeMs > 0 && gapMs > BYTE_TIMES_BETWEEN_TRANSFERS * byteTimeMs;
  }
}
