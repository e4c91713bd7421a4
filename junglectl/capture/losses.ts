import { shortList } from "../interpretation/traffic.js";

const MOST_LINES_KEPT = 12;

/** What a reader filtered or left out, so that the owner is told how much. */
export class Losses {
  spikes = 0;
  damagedTransfers = 0;
  damagedBytes = 0;
  /** Of a transfer whose start or end the capture lacks. */
  strayBytes = 0;
  refusedBytes = 0;
  /** Beyond the length that is kept of one transfer. */
  surplusBytes = 0;

  readonly #damagedLines: number[] = [];

  addDamaged(bytes: number, line?: number): void {
    this.damagedTransfers++;
    this.damagedBytes += bytes;
    if (line !== undefined && this.#damagedLines.length < MOST_LINES_KEPT) this.#damagedLines.push(line);
  }

  /** Takes over another's counts, which start again from nothing. */
  takeFrom(other: Losses): void {
    for (const count of Object.keys(other) as Count[]) this[count] += other[count];
    other.clear();
  }

  clear(): void {
    this.spikes = this.damagedTransfers = this.damagedBytes = 0;
    this.strayBytes = this.refusedBytes = this.surplusBytes = 0;
  }

  notes(): string[] {
    const lines = this.#damagedLines.map(String);
    const where = lines.length > 0 ? ` See line ${shortList(lines)}.` : "";
    const counts: [number, string, string?][] = [
      [this.spikes, "Spikes filtered out"],
      [
        this.damagedTransfers,
        "Transfers left out for not ending on a whole byte",
        ` Bytes in them: ${this.damagedBytes}.${where}`,
      ],
      [this.strayBytes, "Bytes left out because the capture lacks the start or the end of their transfer"],
      [this.refusedBytes, "Bytes left out because they were not acknowledged"],
      [this.surplusBytes, "Bytes left out from the ends of very long transfers"],
    ];
    return counts
      .filter(([count]) => count > 0)
      .map(([count, what, more = ""]) => `${what}: ${count}.${more}`);
  }
}

type Count = { [Name in keyof Losses]: Losses[Name] extends number ? Name : never }[keyof Losses];
