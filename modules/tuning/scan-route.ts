import { type Channel, channelFinder } from "../broadcast/plans.js";
import { CAPTURE_ABOVE_KHZ, CAPTURE_BELOW_KHZ } from "./front-end.js";
import type { Tuner } from "./tuner.js";

/** One place to look. */
export interface Stop {
  readonly probeKHz: number;
  readonly channel?: Channel;
}

/** The places that a scan looks at, upward. */
export interface Route {
  /** The plan's channels that the tuner cannot reach, as far as the route has gone. */
  readonly skipped: readonly string[];
  /** The stop after `previous`, given that everything up to `clearToKHz` belongs to a known station. */
  next(previous: Stop | null, clearToKHz: number): Stop | null;
}

/** One probe here sees every carrier within 500 kHz of the channel, whichever way the step rounds. */
const PROBE_BELOW_CHANNEL_KHZ = 290;

/** Just out of a carrier's reach. Within that, a station's sound would hide a picture close above it. */
function beyond(carrierKHz: number, { stepKHz }: Tuner): number {
  return carrierKHz + CAPTURE_ABOVE_KHZ + 2 * stepKHz;
}

export function planRoute(plan: string, tuner: Tuner): Route {
  const channelAbove = channelFinder(plan);
  const skipped: string[] = [];
  return {
    skipped,
    next(previous, clearToKHz) {
      let channel = channelAbove(previous?.channel!.pictureKHz ?? 0);
      for (; channel && !tuner.covers(channel.pictureKHz); channel = channelAbove(channel.pictureKHz)) {
        if (!skipped.includes(channel.name)) skipped.push(channel.name);
      }
      if (!channel) return null;
      const probeKHz = Math.max(channel.pictureKHz - PROBE_BELOW_CHANNEL_KHZ, beyond(clearToKHz, tuner));
      // Channels can overlap a station, which must not push the probe off them.
      return { channel, probeKHz: Math.min(probeKHz, beyond(channel.pictureKHz, tuner)) };
    },
  };
}

export function sweepRoute(tuner: Tuner): Route {
  const { lowestKHz, highestKHz, stepKHz } = tuner;
  // The whole capture range, less a step of overlap.
  const strideKHz = (Math.ceil((CAPTURE_BELOW_KHZ + CAPTURE_ABOVE_KHZ) / stepKHz) - 1) * stepKHz;
  return {
    skipped: [],
    next(previous, clearToKHz) {
      const probeKHz = previous
        ? Math.max(previous.probeKHz + strideKHz, beyond(clearToKHz, tuner))
        : lowestKHz - PROBE_BELOW_CHANNEL_KHZ;
      return probeKHz < highestKHz + strideKHz / 2 ? { probeKHz } : null;
    },
  };
}
