/** What typed digits stand for: a programme's number, or else a channel of the owner's region. */
import { hasChannelNumbered, numberedChannel } from "../broadcast/plans.js";
import type { Controls } from "../controls/controls.js";
import { SWEEP } from "../controls/preferences.js";
import { carrierSource, watch } from "../operations/watching.js";
import { type ViewingKeyParts, watchProgramme } from "./viewing-keys.js";

const MOST_DIGITS = 3;
/** A cable system may put a channel 2 MHz from where the plan has it. The next channel is 6 MHz on. */
const SAME_CHANNEL_KHZ = 2100;

function planOf(controls: Controls): string | undefined {
  const region = controls.preference("region") as string | undefined;
  return region === SWEEP ? undefined : region;
}

export function couldTakeAnother({ controls, programmes }: ViewingKeyParts, digits: string): boolean {
  const plan = planOf(controls);
  for (let scale = 10, length = digits.length; length < MOST_DIGITS; scale *= 10, length++) {
    const lowest = scale * Number(digits);
    if (lowest <= programmes.count) return true;
    if (plan && hasChannelNumbered(plan, lowest, lowest + scale - 1)) return true;
  }
  return false;
}

export function watchNumber(parts: ViewingKeyParts, number: number): void {
  const { controls, programmes } = parts;
  const plan = number >= 1 && number <= programmes.count ? undefined : planOf(controls);
  const channel = plan && numberedChannel(plan, number);
  if (!channel) return watchProgramme(parts, number);
  const stored = programmes.near(channel.pictureKHz, SAME_CHANNEL_KHZ);
  if (stored) watchProgramme(parts, stored);
  else watch(parts, carrierSource(parts, channel.pictureKHz));
}
