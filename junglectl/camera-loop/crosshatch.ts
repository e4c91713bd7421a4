/** The workbench's own crosshatch. */
import type { Grid } from "../photo/figures.js";

export const OWN_GRID: Grid = { columns: 16, rows: 12 };
/** In picture heights. The circle marks the middle, however far off centre the picture is. */
export const CIRCLE_RADIUS = 5 / 12;
