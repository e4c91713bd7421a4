import type { Board } from "../board/board.js";
import type { TunerProfile } from "../board/profile.js";
import type { Direction } from "../hardware/bus.js";
import { hex } from "../support/text.js";

/** Room for a whole refresh of the largest chip. */
const MAX_WAITING = 48;

interface Transfer {
  readonly atMs: number;
  readonly direction: Direction;
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly acknowledged: boolean;
  readonly droppedBefore: number;
}

/** A row of `watch`. */
export interface BusRow {
  readonly text: string;
  /** Transfers just before this one that the serial line had no room for. */
  readonly dropped?: number;
}

/** Bit 7 says whether a pair of bytes is the divider or the control and band. */
function describeTuning({ stepKHz, ifKHz }: TunerProfile, direction: Direction, bytes: Uint8Array): string {
  if (direction === "read") return `locked=${(bytes[0] >> 6) & 1} afc=${bytes[0] & 7}`;
  const pairs: string[] = [];
  for (let index = 0; index + 1 < bytes.length; index += 2) {
    const [first, second] = bytes.subarray(index);
    pairs.push(
      first & 0x80
        ? `control=0x${hex(first, 2)} band=0x${hex(second, 2)}`
        : `pictureKHz=${((first << 8) | second) * stepKHz - ifKHz}`,
    );
  }
  return pairs.join(" ");
}

/** Notes the bus's transfers cheaply as they happen, and words them when the serial line has room. */
export class BusWatch {
  dropped = 0;

  readonly #board: Board;
  readonly #repeats: boolean;
  readonly #startedAtMs: number;
  readonly #waiting: Transfer[] = [];
  /** By device, direction and sub-address: a digest of the last bytes. */
  readonly #latest = new Map<number, number>();
  #droppedInARow = 0;

  /** Without `repeats` it leaves out the refresh, and polls that find nothing new. */
  constructor(board: Board, repeats: boolean) {
    this.#board = board;
    this.#repeats = repeats;
    this.#startedAtMs = board.clock.nowMs();
  }

  note(direction: Direction, address: number, bytes: Uint8Array, acknowledged: boolean): void {
    const subAddressed = direction === "write" && address === this.#board.chip.registers.address;
    const key = (address << 9) | (direction === "read" ? 0x100 : subAddressed ? bytes[0] : 0);
    const digest = acknowledged ? bytes.reduce((sum, byte) => (sum * 257 + byte) % 2 ** 40, 0) : -1;
    if (!this.#repeats && this.#latest.get(key) === digest) return;
    if (this.#waiting.length === MAX_WAITING) {
      this.dropped++;
      this.#droppedInARow++;
      return;
    }
    const atMs = this.#board.clock.nowMs() - this.#startedAtMs;
    const droppedBefore = this.#droppedInARow;
    this.#waiting.push({ atMs, direction, address, bytes: bytes.slice(), acknowledged, droppedBefore });
    this.#latest.set(key, digest);
    this.#droppedInARow = 0;
  }

  next(): BusRow | null {
    const transfer = this.#waiting.shift();
    if (!transfer) return null;
    const { atMs, direction, address, bytes, acknowledged, droppedBefore } = transfer;
    const shown = acknowledged || direction === "write" ? [...bytes].map((byte) => hex(byte, 2)) : [];
    const meaning = acknowledged ? this.decode(transfer) : "not acknowledged";
    const gap = droppedBefore ? ` (${droppedBefore} dropped before this)` : "";
    const time = (atMs / 1000).toFixed(3).padStart(8);
    return {
      text: `${time} ${hex(address, 2)} ${direction.padEnd(5)} ${shown.join(" ").padEnd(11)} ${meaning}${gap}`.trimEnd(),
      dropped: droppedBefore || undefined,
    };
  }

  private decode({ direction, address, bytes }: Transfer): string {
    const { chip, profile } = this.#board;
    if (address === chip.registers.address) return chip.registers.describe(direction, bytes);
    return address === profile.tuner?.address ? describeTuning(profile.tuner, direction, bytes) : "";
  }
}
