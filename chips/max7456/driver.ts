import type { SpiDevice } from "../../modules/hardware/ports.js";
import { freezeGenerators } from "../../modules/support/freeze.js";
import type { Work } from "../../modules/support/tasks.js";
import type { FieldHz } from "../signal.js";
import { COLUMNS, FIRST_SAFE_ROW, safeRows, type TextDisplay } from "../text-display.js";
import { installFont } from "./font-memory.js";
import { RegisterPort } from "./port.js";
import { CENTRE, CLEAR_DISPLAY, MANUAL_BLACK_LEVEL, REGISTER, STATUS, VIDEO_MODE } from "./registers.js";

const GRID_COLUMNS = 30;
const FIRST_SAFE_CELL = FIRST_SAFE_ROW * GRID_COLUMNS + (GRID_COLUMNS - COLUMNS) / 2;
const MOST_ROWS = safeRows(50);
/** The power-on reset is said to take 50 ms; that is unconfirmed. */
const RESET_MS = 60;
const RESET_POLL_MS = 2;
const RETRY_MS = 500;
/** The font memory wears out, so a chip that does not keep the font is not written for ever. */
const FONT_ATTEMPTS = 2;
const IDLE_MS = 20;
const CHECK_EVERY_MS = 400;
/** A key waits behind one such turn at each of its own. */
const CELLS_PER_TURN = 2;

export interface DisplayOffsets {
  readonly rightPixels: number;
  readonly downLines: number;
}

/** The MAX7456 and the AT7456E, which put characters into composite video. */
export class Max7456 implements TextDisplay {
  ready = false;

  readonly #port: RegisterPort;
  readonly #offsets: DisplayOffsets;
  readonly #sent: string[] = new Array<string>(MOST_ROWS).fill("");
  #wanted: readonly string[] = [];
  #videoMode: number = VIDEO_MODE.externalSync | VIDEO_MODE.enable;
  #cellHigh = -1;

  constructor(spi: SpiDevice, offsets: DisplayOffsets) {
    this.#port = new RegisterPort(spi);
    this.#offsets = offsets;
  }

  *run(idleMs = IDLE_MS): Work {
    try {
      yield RESET_MS;
      for (let failures = 0; failures < FONT_ATTEMPTS;) {
        while (!(yield* this.reset())) yield RETRY_MS;
        if (yield* installFont(this.#port)) {
          yield* this.open();
          yield* this.keepUpToDate(idleMs);
          this.ready = false;
        } else {
          failures++;
        }
      }
    } finally {
      this.ready = false;
    }
  }

  show(rows: readonly string[]): void {
    this.#wanted = rows;
  }

  setTiming(fieldHz: FieldHz, ownRaster: boolean): void {
    // In its automatic mode the chip makes sync exactly while it reports sync lost, so the two never disagree.
    const sync = ownRaster ? 0 : VIDEO_MODE.externalSync;
    const mode = VIDEO_MODE.enable | sync | (fieldHz === 50 ? VIDEO_MODE.pal : 0);
    if (mode === this.#videoMode) return;
    this.#videoMode = mode;
    if (this.ready) this.#port.write(REGISTER.videoMode, mode);
  }

  get makesRaster(): boolean {
    return (this.#videoMode & VIDEO_MODE.externalSync) === 0;
  }

  fakesSync(): boolean {
    // The chip is asked for its mode, because a reset puts it in the automatic one whatever it was told.
    const port = this.#port;
    if (port.read(REGISTER.videoMode) & VIDEO_MODE.externalSync) return false;
    return (port.read(REGISTER.status) & STATUS.syncLost) !== 0;
  }

  sourceFieldHz(): FieldHz | null {
    const status = this.ready ? this.#port.read(REGISTER.status) : STATUS.syncLost;
    // Some chips never raise their NTSC flag.
    return status & STATUS.syncLost ? null : status & STATUS.pal ? 50 : 60;
  }

  /** A slow supply or a flashover can leave anything in the registers. Returns whether the chip came out of it. */
  private *reset(): Work<boolean> {
    if (!this.answers()) return false;
    this.#port.write(REGISTER.videoMode, VIDEO_MODE.reset);
    for (let waitedMs = 0; waitedMs < RESET_MS; waitedMs += RESET_POLL_MS) {
      yield RESET_POLL_MS;
      if (this.answers()) return true;
    }
    return false;
  }

  /** It also turns the display off, as the font memory needs. An empty socket reads all zeros or all ones. */
  private answers(): boolean {
    const port = this.#port;
    if (port.read(REGISTER.status) & (STATUS.inReset | STATUS.fontBusy)) return false;
    port.write(REGISTER.videoMode, VIDEO_MODE.externalSync);
    return port.read(REGISTER.videoMode) === VIDEO_MODE.externalSync;
  }

  private *open(): Work {
    const port = this.#port;
    port.write(REGISTER.blackLevel, port.read(REGISTER.blackLevel) & ~MANUAL_BLACK_LEVEL);
    port.write(REGISTER.horizontalOffset, CENTRE.horizontal + this.#offsets.rightPixels);
    port.write(REGISTER.verticalOffset, CENTRE.vertical + this.#offsets.downLines);
    port.write(REGISTER.displayMode, CLEAR_DISPLAY);
    yield 1;
    this.#sent.fill("");
    this.#cellHigh = -1;
    port.write(REGISTER.videoMode, this.#videoMode);
    this.ready = true;
  }

  /** Returns when the chip has forgotten its mode, as after a flashover in the tube. */
  private *keepUpToDate(idleMs: number): Work {
    let drawn: readonly string[] | undefined;
    for (let uncheckedMs = 0; ;) {
      if (uncheckedMs + idleMs > CHECK_EVERY_MS) {
        if (this.#port.read(REGISTER.videoMode) !== this.#videoMode) return;
        uncheckedMs = 0;
      }
      while (drawn !== this.#wanted) {
        drawn = this.#wanted;
        for (let row = 0; row < MOST_ROWS; row++) {
          const text = this.#wanted[row] ?? "";
          if (text !== this.#sent[row]) yield* this.sendRow(row, text);
        }
      }
      uncheckedMs += idleMs;
      yield idleMs;
    }
  }

  private *sendRow(row: number, text: string): Work {
    const port = this.#port;
    const before = this.#sent[row];
    for (let column = 0, cells = 0; column < COLUMNS; column++) {
      const glyph = text.charCodeAt(column) || 0;
      if (glyph === (before.charCodeAt(column) || 0)) continue;
      if (cells++ % CELLS_PER_TURN === 0) yield 0;
      const cell = FIRST_SAFE_CELL + row * GRID_COLUMNS + column;
      if (cell >> 8 !== this.#cellHigh) port.write(REGISTER.cellHigh, (this.#cellHigh = cell >> 8));
      port.write(REGISTER.cellLow, cell & 0xff);
      port.write(REGISTER.cellGlyph, glyph);
    }
    this.#sent[row] = text;
  }
}

freezeGenerators(Max7456);
