import { wrongUse } from "../../modules/support/refusal.js";

/** The cells across and down the nominal picture, whose edges carry the outermost lines. */
export interface Grid {
  readonly columns: number;
  readonly rows: number;
  /** An earlier photo has borne the count out, so a picture may be far off centre or far too large. */
  readonly isConfirmed?: boolean;
}

/** Against the visible screen, as seen from far away on the tube's axis. docs/camera.md defines each. */
export interface PictureFigures {
  readonly widthPercent: number;
  readonly heightPercent: number;
  /** Of the grid's middle. Right and down are positive. */
  readonly centreXPercent: number;
  readonly centreYPercent: number;
  readonly pincushionPercent: number;
  readonly trapeziumPercent: number;
  /** Clockwise is positive. */
  readonly rotationDegrees: number;
  /** How much taller the top half is than the bottom half, against their mean. */
  readonly linearityPercent: number;
}

/** With fewer, too few lines show to tell pincushion and trapezium from the faults of the corners. */
export const FEWEST_CELLS = 8;
export const MOST_CELLS = 48;

export function parseGrid(text: string): Grid {
  const [columns, rows] = (/^\s*(\d+)\s*[x×*]\s*(\d+)\s*$/i.exec(text) ?? []).slice(1).map(Number);
  if (![columns, rows].every((cells) => cells >= FEWEST_CELLS && cells <= MOST_CELLS))
    throw wrongUse(
      `the grid must be the cells across and down, such as 20x14, each from ${FEWEST_CELLS} to ${MOST_CELLS}`,
    );
  return { columns, rows };
}

export function mapFigures(value: (name: keyof PictureFigures) => number): PictureFigures {
  return {
    widthPercent: value("widthPercent"),
    heightPercent: value("heightPercent"),
    centreXPercent: value("centreXPercent"),
    centreYPercent: value("centreYPercent"),
    pincushionPercent: value("pincushionPercent"),
    trapeziumPercent: value("trapeziumPercent"),
    rotationDegrees: value("rotationDegrees"),
    linearityPercent: value("linearityPercent"),
  };
}
