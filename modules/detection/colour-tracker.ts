import type { Colour, ColourSystem, FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { Picture } from "../picture/picture.js";
import { colourWhenNoneFits, decodableSystems } from "./systems.js";
import { SLOWEST_COLOUR_MS, type Timing } from "./timing.js";

/** How long the killer may stay shut before another system is looked for. */
const LOSS_MS = 110;
/** A killer that has shut and opened again is on a marginal signal, and gets far longer. */
const MARGINAL_LOSS_MS = 2000;
const MARGINAL_FOR_MS = 30_000;

/**
 * Follows the colour system of a picture that is being watched. It holds the known system; if the killer
 * shuts it tries the others; if none fits it leaves the chip searching by itself.
 */
export class ColourTracker {
  /** It changes only on evidence, never because another system is being tried. */
  colour: Colour | null;
  /** Whether `colour` has been seen, rather than only remembered. */
  settled: boolean;

  readonly #board: Board;
  readonly #picture: Picture;
  readonly #timing: Timing;
  readonly #forced: boolean;
  #held: ColourSystem | null;
  #untried: ColourSystem[] | null = null;
  #wasOpen = false;
  #hasShut = false;
  /** Nothing has fitted, and the chip is left to search. */
  #searching = false;
  #forcedAtMs: number | null = null;
  #deadlineMs = 0;
  #marginalUntilMs = 0;

  constructor(board: Board, picture: Picture, timing: Timing, remembered: Colour | null, forced: boolean) {
    const systems = decodableSystems(board, 50);
    this.#board = board;
    this.#picture = picture;
    this.#timing = timing;
    this.#forced = forced;
    this.#held = systems.find((system) => system === remembered) ?? null;
    this.colour = forced || systems.length > 0 ? remembered : null;
    this.settled = forced || systems.length === 0;
    const first = remembered === "none" && !forced ? "auto" : (this.#held ?? systems[0] ?? "PAL-4.43");
    picture.update({ decoder: first, colour: this.colour });
  }

  /** Nothing will change until the killer does. */
  get steady(): boolean {
    if (this.#forced || this.#board.chip.abilities.colourSystems.length === 0) return true;
    return this.#picture.mode.decoder === "auto" ? this.#searching : this.#wasOpen;
  }

  /** When the system in hand is given up, unless the killer opens. */
  get deadlineMs(): number {
    return this.#deadlineMs;
  }

  /** The killer has stayed as it was until `nowMs`. */
  extend(nowMs: number): void {
    if (this.#wasOpen)
      this.#deadlineMs = nowMs + (nowMs < this.#marginalUntilMs ? MARGINAL_LOSS_MS : LOSS_MS);
  }

  /** Sync has just come, or come back: the killer starts over, and it may be another source. */
  restart(nowMs: number): void {
    this.#marginalUntilMs = 0;
    this.#wasOpen = this.#hasShut = this.#searching = false;
    this.#untried = null;
    if (this.#picture.mode.decoder !== "auto" && this.#held) this.#picture.update({ decoder: this.#held });
    const { knowsColour, colourMs } = this.#timing;
    this.#forcedAtMs = null;
    this.#deadlineMs = nowMs + (knowsColour ? Math.max(LOSS_MS, 1.5 * colourMs) : SLOWEST_COLOUR_MS);
  }

  /** Call with a fresh status, and only while there is sync. */
  update(nowMs: number, fieldHz: FieldHz): void {
    const { status, abilities } = this.#board.chip;
    const { decoder } = this.#picture.mode;
    if (this.#forced || abilities.colourSystems.length === 0) return;
    this.#searching = decoder === "auto" && nowMs >= this.#deadlineMs;
    if (decoder === "auto") {
      if (status.colourFound && status.system) this.adoptFromAuto(status.system, nowMs);
      else if (nowMs >= this.#deadlineMs) this.believe(colourWhenNoneFits(this.#board, fieldHz));
    } else if (status.colourFound) {
      this.hold(decoder, nowMs);
    } else {
      this.#hasShut ||= this.#wasOpen;
      this.#wasOpen = false;
      if (nowMs >= this.#deadlineMs) this.tryNext(decoder, nowMs, fieldHz);
    }
  }

  private hold(system: ColourSystem, nowMs: number): void {
    if (!this.#wasOpen) {
      if (system === this.#held && this.#hasShut) this.#marginalUntilMs = nowMs + MARGINAL_FOR_MS;
      // Only the time since a forcing is sure: sync may have come well before it was noticed.
      else if (this.#forcedAtMs !== null) this.#timing.noteColour(nowMs - this.#forcedAtMs);
    }
    this.#wasOpen = true;
    this.#hasShut = false;
    this.#untried = null;
    this.#held = system;
    this.believe(system);
    this.extend(nowMs);
  }

  private tryNext(tried: ColourSystem, nowMs: number, fieldHz: FieldHz): void {
    // The held system comes round again last, so that a fade does not count as monochrome.
    this.#untried ??= [...decodableSystems(this.#board, fieldHz).filter((system) => system !== tried), tried];
    const next = this.#untried.shift();
    this.#picture.update({ decoder: next ?? "auto" });
    this.#forcedAtMs = nowMs;
    // A first fade can outlast the search, so colour that has been seen or is remembered is not given up at once.
    // Only the aerial's signal fades: on an input it is a new source, whose 20 ms gap in sync a late beat can miss.
    const hadColour = this.colour !== null && this.colour !== "none";
    const lastWaitMs = hadColour && this.#picture.mode.input === "tuner" ? MARGINAL_LOSS_MS : 0;
    this.#deadlineMs = nowMs + (next ? this.#timing.colourMs : lastWaitMs);
  }

  private adoptFromAuto(system: ColourSystem, nowMs: number): void {
    if (system === this.#held && this.#hasShut) this.#marginalUntilMs = nowMs + MARGINAL_FOR_MS;
    this.#held = system;
    this.#untried = null;
    this.#hasShut = false;
    this.#picture.update({ decoder: system });
    this.believe(system);
    this.#forcedAtMs = null;
    this.#deadlineMs = nowMs + SLOWEST_COLOUR_MS;
  }

  private believe(colour: Colour | null): void {
    this.settled = true;
    if (colour === this.colour) return;
    this.colour = colour;
    this.#picture.update({ colour });
  }
}
