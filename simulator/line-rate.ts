/** How fast the line stage is driven. A slow drive lengthens each stroke, which raises the flyback and the high voltage. */
import type { FieldHz } from "./signal.js";

const STANDARD_LINE_HZ: Readonly<Record<FieldHz, number>> = { 50: 15_625, 60: 15_734 };

/** The LA76850's figures. The other datasheets have lost theirs, so those chips are given the same. */
export const FREE_RUNNING_HZ = 15_670;
export const PULL_IN_HZ = 400;

/** Assumed: 3% below the slower standard. */
export const SLOWEST_SAFE_LINE_HZ = 0.97 * STANDARD_LINE_HZ[50];

export function pullsIn(freeRunningHz: number, fieldHz: FieldHz, pullInHz = PULL_IN_HZ): boolean {
  return Math.abs(freeRunningHz - STANDARD_LINE_HZ[fieldHz]) <= pullInHz;
}

/** `sourceHz` is the field rate of the source, or null without sync. */
export function lineHzOf(freeRunningHz: number, sourceHz: FieldHz | null, pullInHz = PULL_IN_HZ): number {
  return sourceHz && pullsIn(freeRunningHz, sourceHz, pullInHz) ? STANDARD_LINE_HZ[sourceHz] : freeRunningHz;
}
