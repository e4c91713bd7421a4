import type { Profile, YokeProfile } from "../board/profile.js";
import type { AnalogInput, Clock } from "../hardware/ports.js";
import { BEAT_MS } from "../support/beat.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";

/** A flat ramp is found within this time, even from a start. */
export const RAMP_TRIP_MS = 1500;

/** The vertical stage is fed from the line transformer, and takes a moment to start. */
const START_GRACE_MS = 400;
const LOOK_EVERY_MS = 8 * BEAT_MS;
/** Over a third of a field at either rate, so that a sound ramp needs only two samples. */
const SAMPLE_EVERY_MS = 7;
const FLAT_TO_TRIP_MS = 700;
/** Doubt drains this much faster than it gathers, but one spike from the ADC does not clear it. */
const DRAIN_RATE = 3;
/** So that a flash erase between two samples is not taken for evidence. */
const MOST_MS_PER_SAMPLE = 20;
/** Well over the ADC's noise, and under the smallest ramp that a profile may aim for. */
const LEAST_MOVE_MV = 80;
const MOVE_SHARE = 1 / 10;

export interface RampWatchParts {
  readonly clock: Clock;
  readonly input: AnalogInput;
  readonly yoke: YokeProfile;
  /** False while the firmware has stopped the scan on purpose. */
  shouldScan(): boolean;
}

export function isRampWatched({ yoke }: Profile): boolean {
  return yoke !== undefined && yoke.watch !== false;
}

/** Ends when the sensed yoke current has stopped moving. */
export function* untilRampIsFlat({ clock, input, yoke, shouldScan }: RampWatchParts): Work {
  const moveMv = Math.max(LEAST_MOVE_MV, MOVE_SHARE * (yoke.target?.heightMv ?? 0));
  yield START_GRACE_MS;
  for (;;) {
    // Against the first sample and not the last, or turns that came a field apart would see no movement.
    const firstMv = input.readMv();
    let sampledAtMs = clock.nowMs();
    let flatMs = 0;
    do {
      yield SAMPLE_EVERY_MS;
      const nowMs = clock.nowMs();
      const elapsedMs = Math.min(nowMs - sampledAtMs, MOST_MS_PER_SAMPLE);
      sampledAtMs = nowMs;
      if (!shouldScan()) break;
      flatMs += Math.abs(input.readMv() - firstMv) < moveMv ? elapsedMs : -DRAIN_RATE * elapsedMs;
      if (flatMs >= FLAT_TO_TRIP_MS) return;
    } while (flatMs > 0);
    yield LOOK_EVERY_MS;
  }
}

freezeGenerators(untilRampIsFlat);
