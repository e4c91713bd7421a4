/** What the room does to a photo. Places are in screen heights from the screen's centre. */
import { clamp } from "../../../simulator/arithmetic.js";
import type { Random } from "../../../simulator/random.js";
import { ASPECT } from "./picture-map.js";
import type { Reflection, ShutterBand } from "./scene.js";

const WINDOW_BAR = 0.008;
const BAND_EDGE = 0.02;

function softEdge(inside: number, softness: number): number {
  const part = clamp(0.5 + inside / (2 * softness), 0, 1);
  return part * part * (3 - 2 * part);
}

/** How far a place is outside the screen's rounded outline; negative inside it. */
export function outsideScreen(x: number, y: number, cornerRadius: number): number {
  const pastX = Math.abs(x) - ASPECT / 2 + cornerRadius;
  const pastY = Math.abs(y) - 0.5 + cornerRadius;
  return (
    (pastX > 0 && pastY > 0 ? Math.sqrt(pastX * pastX + pastY * pastY) : Math.max(pastX, pastY)) -
    cornerRadius
  );
}

export function reflectedLight(window: Reflection, x: number, y: number): number {
  const offX = Math.abs(x - (window.x - 0.5) * ASPECT);
  const offY = Math.abs(y - (window.y - 0.5));
  const inside = Math.min((window.width * ASPECT) / 2 - offX, window.height / 2 - offY);
  if (inside < -window.softness) return 0;
  const pane = softEdge(Math.min(offX, offY) - WINDOW_BAR, window.softness);
  return window.light * softEdge(inside, window.softness) * pane;
}

/** The share of the picture's light that the shutter caught. */
export function caughtShare(band: ShutterBand, x: number, y: number): number {
  const inside = band.height / 2 - Math.abs(y + 0.5 - band.y - band.slant * x);
  return 1 - band.depth * softEdge(inside, BAND_EDGE);
}

/** Shelves and boxes behind the set, as a factor on the wall's light. */
export function clutter(random: Random, x: number, y: number): number {
  const shelf = Math.floor(y * 1.7 + 100.3);
  return 0.4 + 1.2 * random.at(shelf * 1000 + Math.floor(x * 2.3 + 100 + random.at(shelf)));
}
