import type { Work } from "../modules/support/tasks.js";
import type { FieldHz } from "./signal.js";

/** The width of the safe area. */
export const COLUMNS = 26;

/** The characters beyond ASCII. Every cell but a clear one is white on black. */
export const CLEAR = "\x00";
export const BAR_FULL = "\x01";
export const BAR_EMPTY = "\x02";

/** An unaligned tube can hide part of the second row, and its menus must still be read. */
export const FIRST_SAFE_ROW = 2;

/** The height of the safe area. The grid has 16 or 13 rows; the 13 end short of the field, so lose only one below. */
export function safeRows(fieldHz: FieldHz): number {
  return fieldHz === 50 ? 12 : 10;
}

/** Rows of text over the picture. */
export interface TextDisplay {
  /** It answers, and has its font. */
  readonly ready: boolean;
  /**
   * Keeps the screen up to date, looking for new rows every `idleMs`. Run it while the display has its supply, and
   * cancel it when that goes.
   */
  run(idleMs?: number): Work;
  /** From the top of the safe area. What lies beyond a row's end, or below the last, is clear. */
  show(rows: readonly string[]): void;
  /** With `ownRaster` it makes a blank picture of its own for as long as the source has no sync. */
  setTiming(fieldHz: FieldHz, ownRaster: boolean): void;
  /** It has been told to make a raster of its own where there is no sync. */
  readonly makesRaster?: boolean;
  /** Whether any sync that the signal processor sees now is only the display's own. */
  fakesSync(): boolean;
  /** The source's field rate, where the display sees one. */
  sourceFieldHz(): FieldHz | null;
}
