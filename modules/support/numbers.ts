export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** A whole number as people type one, in decimal or after 0x. Anything else is NaN. */
export function wholeFromText(text: string): number {
  return /^([+-]?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
}
