import type { Colour, ColourSystem, FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { Picture } from "../picture/picture.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import { SYNC_POLL_MS } from "./sync.js";
import { colourWhenNoneFits, decodableSystems } from "./systems.js";
import { SLOWEST_COLOUR_MS, type Timing } from "./timing.js";

export interface System {
  readonly colour: Colour | null;
  readonly fieldHz: FieldHz | null;
}

/** Names the system of a station that has had sync since `syncAtMs`. The decoder is left on what it found. */
export class SystemIdentifier {
  readonly #board: Board;
  readonly #picture: Picture;
  readonly #timing: Timing;
  /** Either side of the write that forced the decoder, which a slow script sets well apart. */
  #forcingAtMs = 0;
  #forcedAtMs = 0;

  constructor(board: Board, picture: Picture, timing: Timing) {
    this.#board = board;
    this.#picture = picture;
    this.#timing = timing;
  }

  /** Sync may have been noticed late, so the killer is timed from the earliest that it can have come. */
  *identify(syncAtMs: number, earliestSyncMs: number): Work<System> {
    const { chip, clock } = this.#board;
    const timing = this.#timing;
    let system: ColourSystem | null = null;
    if (chip.abilities.colourSystems.length > 0) {
      system = yield* this.search(syncAtMs, earliestSyncMs, timing.colourMs);
      // Until one station has been timed, a blank may only mean that the killer is slow.
      if (!system && !timing.knowsColour)
        system = yield* this.search(syncAtMs, earliestSyncMs, SLOWEST_COLOUR_MS);
    }
    let fieldHz: FieldHz | null = null;
    if (chip.abilities.reportsFieldRate) {
      yield syncAtMs + timing.fieldRateMs - clock.nowMs();
      if (chip.readStatus() || chip.readStatus()) fieldHz = chip.status.fieldHz;
    }
    if (!system && fieldHz && chip.abilities.decoderFollowsRate && fieldHz !== this.#picture.mode.fieldHz) {
      this.force({ fieldHz });
      system = yield* this.search(syncAtMs, earliestSyncMs, SLOWEST_COLOUR_MS);
    }
    return { colour: system ?? colourWhenNoneFits(this.#board, fieldHz), fieldHz };
  }

  /** Forcing each system takes half as long as the chip's own search, and the order is ours. */
  private *search(syncAtMs: number, earliestSyncMs: number, dwellMs: number): Work<ColourSystem | null> {
    const { chip, clock } = this.#board;
    const tried: ColourSystem[] = [];
    const { decoder } = this.#picture.mode;
    // Stations of one aerial mostly share a system, so the one that is already forced goes first.
    let system = decoder === "auto" ? undefined : decoder;
    for (;;) {
      system ??= decodableSystems(this.#board, chip.status.fieldHz).find((other) => !tried.includes(other));
      if (!system) return null;
      if (system !== this.#picture.mode.decoder) this.force({ decoder: system });
      const sinceMs = Math.max(this.#forcedAtMs, syncAtMs - SYNC_POLL_MS);
      if (yield* this.killerOpens(sinceMs + SYNC_POLL_MS + dwellMs)) {
        this.#timing.noteColour(clock.nowMs() - Math.max(this.#forcingAtMs, earliestSyncMs));
        return system;
      }
      tried.push(system);
      system = undefined;
    }
  }

  private force(changes: Parameters<Picture["update"]>[0]): void {
    this.#forcingAtMs = this.#board.clock.nowMs();
    this.#picture.update(changes);
    this.#forcedAtMs = this.#board.clock.nowMs();
  }

  private *killerOpens(deadlineMs: number): Work<boolean> {
    const { chip, clock } = this.#board;
    for (;;) {
      const isLastRead = clock.nowMs() >= deadlineMs;
      if (chip.readStatus() && chip.status.colourFound) return true;
      if (isLastRead) return false;
      yield 2;
    }
  }
}

freezeGenerators(SystemIdentifier);
