import { wrongUse } from "../support/refusal.js";
import { CAPTURE_ABOVE_KHZ, CAPTURE_BELOW_KHZ } from "./front-end.js";
import { type Channel, planChannels } from "./plans.js";
import type { Tuner } from "./tuner.js";

/** One place to look. */
export interface Stop {
  readonly probeKHz: number;
  readonly channel?: Channel;
}

/** The places that a scan looks at, upward. */
export interface Route {
  /** The plan's channels that the tuner cannot reach. */
  readonly skipped: readonly string[];
  /** The stop after `previous`, given that everything up to `clearToKHz` belongs to a known station. */
  next(previous: Stop | null, clearToKHz: number): Stop | null;
  percent(stop: Stop): number;
}

/** One probe here sees every carrier within 500 kHz of the channel, whichever way the step rounds. */
const PROBE_BELOW_CHANNEL_KHZ = 290;

/** Just out of reach of a station's sound, which would otherwise hide a picture close above it. */
function beyond(soundCarrierKHz: number, { stepKHz }: Tuner): number {
  return soundCarrierKHz + CAPTURE_ABOVE_KHZ + 2 * stepKHz;
}

export function planRoute(plan: string, tuner: Tuner): Route {
  const all = planChannels(plan).sort((left, right) => left.pictureKHz - right.pictureKHz);
  const channels = all.filter((channel) => tuner.covers(channel.pictureKHz));
  if (channels.length === 0) throw wrongUse(`the tuner reaches no channel of ${plan}`);
  return {
    skipped: all.filter((channel) => !tuner.covers(channel.pictureKHz)).map((channel) => channel.name),
    next(previous, clearToKHz) {
      const channel = channels[previous ? channels.indexOf(previous.channel!) + 1 : 0];
      if (!channel) return null;
      const probeKHz = Math.max(channel.pictureKHz - PROBE_BELOW_CHANNEL_KHZ, beyond(clearToKHz, tuner));
      // Channels can overlap a station, which must not push the probe off them.
      return {
        channel,
        probeKHz: Math.min(probeKHz, channel.pictureKHz + CAPTURE_ABOVE_KHZ + 2 * tuner.stepKHz),
      };
    },
    percent: (stop) => (100 * channels.indexOf(stop.channel!)) / channels.length,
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
    percent: (stop) =>
      Math.min(100, Math.max(0, (100 * (stop.probeKHz - lowestKHz)) / (highestKHz - lowestKHz))),
  };
}
