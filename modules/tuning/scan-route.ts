import { type Channel, channelFinder } from "../broadcast/plans.js";
import { CAPTURE_ABOVE_KHZ, CAPTURE_BELOW_KHZ } from "./front-end.js";
import type { Tuner } from "./tuner.js";

/** One place to look. */
export interface Stop {
  readonly probeKHz: number;
  readonly channel?: Channel;
  /** On a route that joins several plans, the one that the channel is from. */
  readonly plan?: string;
}

/** The places that a scan looks at, upward. */
export interface Route {
  /** The plan's channels that the tuner cannot reach, as far as the route has gone. */
  readonly skipped: readonly string[];
  /** The stop after `previous`, given that everything up to `clearToKHz` belongs to a known station. */
  next(previous: Stop | null, clearToKHz: number): Stop | null;
  noteStation?(stop: Stop): void;
  /** On a route that joins several plans, the one that the stations so far fit best. */
  readonly plan?: string;
}

/** One probe here sees every carrier within 500 kHz of the channel, whichever way the step rounds. */
const PROBE_BELOW_CHANNEL_KHZ = 290;

export const CABLE_PLANS: readonly string[] = Object.freeze(["us-cable", "us-cable-hrc", "us-cable-irc"]);
/** HRC moves every channel, so looking for it doubles a scan's time. */
const STATIONS_TO_RULE_OUT_HRC = 3;
/** A station that is too high, or whose sound is far above it, reaches this far past the next channel's carrier. */
const SHARED_EDGE_KHZ = 2000;

/** Just out of a carrier's reach. Within that, a station's sound would hide a picture close above it. */
function beyond(carrierKHz: number, { stepKHz }: Tuner): number {
  return carrierKHz + CAPTURE_ABOVE_KHZ + 2 * stepKHz;
}

function probeFor(channel: Channel, clearToKHz: number, tuner: Tuner): number {
  const probeKHz = Math.max(channel.pictureKHz - PROBE_BELOW_CHANNEL_KHZ, beyond(clearToKHz, tuner));
  // Channels can overlap a station, which must not push the probe off them.
  return Math.min(probeKHz, beyond(channel.pictureKHz, tuner));
}

/** Like `channelFinder`, but it passes over the channels that the tuner cannot reach, and names them in `skipped`. */
function reachableFinder(
  plan: string,
  tuner: Tuner,
  skipped: string[],
): (aboveKHz: number) => Channel | null {
  const channelAbove = channelFinder(plan);
  return (aboveKHz) => {
    let channel = channelAbove(aboveKHz);
    for (; channel && !tuner.covers(channel.pictureKHz); channel = channelAbove(channel.pictureKHz)) {
      if (!skipped.includes(channel.name)) skipped.push(channel.name);
    }
    return channel;
  };
}

export function planRoute(plan: string, tuner: Tuner): Route {
  const skipped: string[] = [];
  const channelAbove = reachableFinder(plan, tuner, skipped);
  return {
    skipped,
    next(previous, clearToKHz) {
      const channel = channelAbove(previous?.channel!.pictureKHz ?? 0);
      return channel && { channel, probeKHz: probeFor(channel, clearToKHz, tuner) };
    },
  };
}

/** Few owners know which of the three American cable plans they have, so this follows all until the stations tell. */
export function cableRoute(tuner: Tuner): Route {
  const skipped: string[] = [];
  const finders = CABLE_PLANS.map((plan, index) => reachableFinder(plan, tuner, index === 0 ? skipped : []));
  const stations = CABLE_PLANS.map(() => 0);
  return {
    skipped,
    get plan() {
      const [standard, hrc, irc] = stations;
      // IRC shares all but three channels with the standard plan.
      return CABLE_PLANS[hrc > standard + irc ? 1 : irc > 0 ? 2 : 0];
    },
    noteStation: ({ plan }) => void stations[CABLE_PLANS.indexOf(plan!)]++,
    next(previous, clearToKHz) {
      const aboveKHz = Math.max(previous?.channel!.pictureKHz ?? 0, clearToKHz - SHARED_EDGE_KHZ);
      const isNotHrc = stations[1] === 0 && stations[0] >= STATIONS_TO_RULE_OUT_HRC;
      let stop: Stop | null = null;
      finders.forEach((channelAbove, index) => {
        const channel = index === 1 && isNotHrc ? null : channelAbove(aboveKHz);
        if (channel && channel.pictureKHz < (stop?.channel!.pictureKHz ?? Infinity))
          stop = { channel, plan: CABLE_PLANS[index], probeKHz: probeFor(channel, clearToKHz, tuner) };
      });
      return stop;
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
