/** Controllers fade a level out before they blank or switch off. This finds where it stood before that. */

/** Longer than any step of a fade. */
export const REST_MS = 500;

/** Room for a fade out and in again of seven bits, one step at a time. */
const MAX_STEPS = 300;

interface Step {
  readonly value: number;
  heldMs: number;
  heldTransfers: number;
}

export class LevelHistory {
  readonly #steps: Step[] = [];
  readonly #restTransfers: number;

  /** Some captures have no times, so a rest is also told by the traffic that passes meanwhile. */
  constructor(restTransfers: number) {
    this.#restTransfers = restTransfers;
  }

  get latest(): number | undefined {
    return this.#steps.at(-1)?.value;
  }

  /** Call once a transfer, with the time since the one before. */
  record(value: number, elapsedMs: number): void {
    const last = this.#steps.at(-1);
    if (last) {
      last.heldMs += elapsedMs;
      last.heldTransfers++;
    }
    if (last?.value === value) return;
    if (this.#steps.length === MAX_STEPS) this.#steps.shift();
    this.#steps.push({ value, heldMs: 0, heldTransfers: 0 });
  }

  /** Undefined if the level was never above 0. */
  settled(): number | undefined {
    const end = this.#steps.length - 1;
    if (end < 0) return undefined;
    const { value } = this.#steps[end];
    if (value === 0) return this.beforeFall(end);
    if (this.rested(end, 0)) return value;

    // The capture, or the picture, ended part of the way down or back up.
    const fallStart = this.runStart(end, -1);
    const riseStart = this.runStart(end, 1);
    if (end - fallStart > 2) {
      const before = this.beforeFall(end)!;
      return 2 * value < before ? before : value;
    }
    if (end - riseStart > 1 && this.#steps[riseStart].value === 0) {
      return Math.max(value, this.beforeFall(riseStart) ?? 0);
    }
    return value;
  }

  private runStart(end: number, direction: 1 | -1): number {
    let start = end;
    while (start > 0 && Math.sign(this.#steps[start].value - this.#steps[start - 1].value) === direction)
      start--;
    return start;
  }

  private rested(index: number, paceTransfers: number): boolean {
    const { heldMs, heldTransfers } = this.#steps[index];
    return heldMs >= REST_MS || heldTransfers > Math.max(this.#restTransfers, 3 * paceTransfers);
  }

  /** The viewer may have turned the level down first, so the fade starts at the last rest on the way. */
  private beforeFall(end: number): number | undefined {
    const start = this.runStart(end, -1);
    if (start === end) return undefined;
    const between = this.#steps.slice(start + 1, end);
    const top = this.#steps[start].value;
    // A small step and then a leap is an adjustment and a mute.
    if (between.length === 1 && between[0].value > 2 * (top - between[0].value)) return between[0].value;
    const holds = between.map((step) => step.heldTransfers).sort((a, b) => a - b);
    const paceTransfers = holds.length > 1 ? holds[(holds.length - 1) >> 1] : 0;
    let index = end - 1;
    while (index > start && !this.rested(index, paceTransfers)) index--;
    return this.#steps[index].value;
  }
}
