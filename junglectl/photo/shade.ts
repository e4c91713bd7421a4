/** How a surface looks: its level from 0 to 255, its red less its green, and its blue less its green. */
export type Shade = readonly number[];

/** With this much added, a level is close to a power of its light. */
const TOE_LEVELS = 14;

/**
 * A lens blurs light, not levels, so sums are made in light. It is 1 at the highest level. sRGB's power is 2.4, but a phone
 * also smooths the levels themselves, so a lower one suits.
 */
export function lightOf(level: number): number {
  return ((Math.max(0, level) + TOE_LEVELS) / (255 + TOE_LEVELS)) ** 2;
}

export function levelOf(light: number): number {
  return Math.max(0, (255 + TOE_LEVELS) * Math.sqrt(Math.max(0, light)) - TOE_LEVELS);
}

/** How much lighter the first is, as a share. */
export function lighterBy(first: Shade, second: Shade): number {
  return Math.log((first[0] + TOE_LEVELS) / (second[0] + TOE_LEVELS));
}

/** How far the colours differ, in a way that more or less light on one surface does not change. */
export function tintApart(first: Shade, second: Shade): number {
  const [one, other] = [first, second].map(([level, red, blue]) => [
    red / (level + TOE_LEVELS),
    blue / (level + TOE_LEVELS),
  ]);
  // Near black, a single level is a large share.
  const rounding = 1 / (Math.min(first[0], second[0]) + TOE_LEVELS);
  return Math.max(0, Math.hypot(one[0] - other[0], one[1] - other[1]) - rounding);
}
