import type { FieldHz } from "../../chips/signal.js";
import type { Work } from "../support/tasks.js";

/** The width of the safe area. */
export const COLUMNS = 26;

/** The characters beyond ASCII. Every cell but a clear one is white on black. */
export const CLEAR = "\x00";
export const BAR_FULL = "\x01";
export const BAR_EMPTY = "\x02";

/** The height of the safe area: 16 or 13 rows, less one at the top and one at the bottom. */
export function safeRows(fieldHz: FieldHz): number {
  return fieldHz === 50 ? 14 : 11;
}

/** Rows of text over the picture. */
export interface TextDisplay {
  /** It answers, and has its font. */
  readonly ready: boolean;
  /** Keeps the screen up to date. Run it while the display has its supply, and cancel it when that goes. */
  run(): Work;
  /** From the top of the safe area. What lies beyond a row's end, or below the last, is clear. */
  show(rows: readonly string[]): void;
  /** With `ownRaster` it makes a blank picture of its own for as long as the source has no sync. */
  setTiming(fieldHz: FieldHz, ownRaster: boolean): void;
  /** Whether any sync that the signal processor sees now is only the display's own. */
  fakesSync(): boolean;
  /** The source's field rate, where the display sees one. */
  sourceFieldHz(): FieldHz | null;
}
