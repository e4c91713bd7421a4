import type { Board } from "../board/board.js";
import type { Picture } from "../picture/picture.js";
import type { BeatListener } from "../support/beat.js";

/** Of the guard's 250 ms, this leaves over 200 for a turn that blocks. */
const BEATS_TO_RENEW = 2;
/** Every register is rewritten in 144 ms, which leaves room for a flash erase within 200 ms. */
const BEATS_TO_REFRESH_ALL = 8;
/** A chip that cannot be reached cannot be blanked, so the supply must go soon. */
const SILENCE_TO_TRIP_MS = 70;

/** What a supplied set needs on every beat: the guard's leave, and once its chip is set up, the registers again. */
export class Upkeep implements BeatListener {
  readonly #board: Board;
  readonly #picture: Pick<Picture, "mode">;
  readonly #onSilence: () => void;
  #unrenewedBeats = 0;
  /** Zero until the refresh starts. */
  #registerCount = 0;
  /** In eighths of a register. */
  #owed = 0;
  #knownFaults = 0;
  #silentSinceMs = Infinity;

  constructor(board: Board, picture: Pick<Picture, "mode">, onSilence: () => void) {
    this.#board = board;
    this.#picture = picture;
    this.#onSilence = onSilence;
  }

  startRefresh(): void {
    this.#registerCount = this.#board.chip.registerCount;
    this.#knownFaults = this.#board.bus.faults;
  }

  onBeat(beats: number): void {
    const board = this.#board;
    if ((this.#unrenewedBeats += beats) >= BEATS_TO_RENEW) {
      // So a flashover that a hang follows is either mended, or cut short when the last leave runs out.
      if (this.#registerCount && board.chip.refreshVitals?.() === false)
        return this.noteSilence(board.clock.nowMs());
      this.#unrenewedBeats = 0;
      board.guard.renew();
      // The service line is dim, and times out by itself.
      if (this.#picture.mode.serviceLine) board.excuseCollapse();
    }
    if (!this.#registerCount) return;
    const owed =
      this.#owed + this.#registerCount * (beats < BEATS_TO_REFRESH_ALL ? beats : BEATS_TO_REFRESH_ALL);
    this.#owed = owed % BEATS_TO_REFRESH_ALL;
    const faults = board.bus.faults;
    if (faults !== this.#knownFaults) board.chip.distrust();
    this.#knownFaults = faults;
    if (board.chip.refresh((owed - this.#owed) / BEATS_TO_REFRESH_ALL)) this.#silentSinceMs = Infinity;
    else this.noteSilence(board.clock.nowMs());
  }

  private noteSilence(nowMs: number): void {
    this.#silentSinceMs = Math.min(this.#silentSinceMs, nowMs);
    if (nowMs - this.#silentSinceMs > SILENCE_TO_TRIP_MS) this.#onSilence();
  }
}
