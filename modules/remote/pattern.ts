/**
 * A frame of no known protocol, as text: its few distinct lengths in microseconds, then one digit for each mark
 * and space that says which length it has. For example "pattern 260,790,1840:0102020101010".
 */
import { consistsOf, DIGITS } from "../support/characters.js";
import { MAX_STRETCH_US } from "./decoder.js";

export const PATTERN_PREFIX = "pattern ";

/** Fewer are a flash of light or a repeat code. */
const FEWEST_ENTRIES = 9;
const MOST_ENTRIES = 127;
/** More are noise. */
const MOST_LENGTHS = 10;
const SHORTEST_US = 80;
const SAME_LENGTH_US = 80;
const MATCH_US = 120;
const SAME_LENGTH_SHARE = 0.1;
const CLOCK_TOLERANCE = 0.15;
const MOST_CHANGES = 8;

/** Null if the frame is too short or too ragged to be a key. */
export function toPattern(timingsUs: ArrayLike<number>): string | null {
  if (timingsUs.length < FEWEST_ENTRIES) return null;
  const meansUs: number[] = [];
  const counts: number[] = [];
  let digits = "";
  for (let at = 0; at < timingsUs.length; at++) {
    const us = timingsUs[at];
    const reachUs = Math.max(SAME_LENGTH_US, SAME_LENGTH_SHARE * us);
    let digit = meansUs.findIndex((meanUs) => Math.abs(us - meanUs) <= reachUs);
    if (digit < 0) {
      digit = meansUs.push(us) - 1;
      counts.push(0);
    }
    if (us < SHORTEST_US || digit >= MOST_LENGTHS) return null;
    meansUs[digit] += (us - meansUs[digit]) / ++counts[digit];
    digits += digit;
  }
  // An even flicker, as from a lamp, says nothing.
  if (digits.length % 2 === 1 && digits.slice(0, -3) === digits.slice(2, -1)) return null;
  return `${PATTERN_PREFIX}${meansUs.map(Math.round).join(",")}:${digits}`;
}

export function isPattern(text: string): boolean {
  const parts = text.slice(PATTERN_PREFIX.length).split(":", 3);
  if (!text.startsWith(PATTERN_PREFIX) || parts.length !== 2) return false;
  const lengthsUs = parts[0].split(",", MOST_LENGTHS + 1);
  return (
    lengthsUs.length <= MOST_LENGTHS &&
    lengthsUs.every((us) => consistsOf(us, DIGITS, 2, 5) && !us.startsWith("0")) &&
    parts[1].length % 2 === 1 &&
    consistsOf(parts[1], DIGITS.slice(0, lengthsUs.length), FEWEST_ENTRIES, MOST_ENTRIES)
  );
}

/** Where a time differs too much from the next of its kind for one digit to match both, counted back from the end. */
export function changesIn(timingsUs: ArrayLike<number>): number[] {
  const changes: number[] = [];
  const count = timingsUs.length;
  for (let at = count - 3; at >= 0 && changes.length < MOST_CHANGES; at--) {
    const us = timingsUs[at];
    const nextUs = timingsUs[at + 2];
    const shorterUs = us < nextUs ? us : nextUs;
    if (us + nextUs - 2 * shorterUs > 2 * MATCH_US + (shorterUs + MAX_STRETCH_US) / 3)
      changes.push(count - at);
  }
  return changes;
}

/** A quick test that dismisses most patterns, and none that `matchesPattern` would take. */
export function changesAlike(pattern: string, changes: readonly number[]): boolean {
  const end = pattern.length;
  for (let index = changes.length; index--;) {
    const at = end - changes[index];
    if (pattern[at] === pattern[at + 2]) return false;
  }
  return true;
}

export function matchesPattern(pattern: string, timingsUs: ArrayLike<number>): boolean {
  const count = timingsUs.length;
  const first = pattern.indexOf(":") + 1;
  if (first === 0 || pattern.length - first !== count) return false;
  const lengthsUs = pattern
    .slice(PATTERN_PREFIX.length, first - 1)
    .split(",")
    .map(Number);
  const expectedUs = (at: number): number => lengthsUs[pattern.charCodeAt(first + at) - 0x30];

  let heardUs = 0;
  let storedUs = 0;
  // From the end, where the keys of one remote differ, so that most are dismissed at once.
  for (let at = count - 2; at >= 0; at--) {
    const us = expectedUs(at);
    if (!(Math.abs(timingsUs[at] - us) <= MAX_STRETCH_US + 2 * CLOCK_TOLERANCE * us)) return false;
    heardUs += timingsUs[at];
    storedUs += us;
  }
  const clock = heardUs / storedUs;
  if (Math.abs(clock - 1) > CLOCK_TOLERANCE) return false;
  let stretchUs = 0;
  for (let at = 0; at < count; at += 2) stretchUs += timingsUs[at] - clock * expectedUs(at);
  stretchUs /= (count + 1) / 2;
  for (let at = 0; at < count; at++) {
    const us = clock * expectedUs(at);
    const errorUs = Math.abs(timingsUs[at] - us + (at & 1 ? stretchUs : -stretchUs));
    if (!(errorUs <= Math.max(MATCH_US, SAME_LENGTH_SHARE * us))) return false;
  }
  return true;
}
