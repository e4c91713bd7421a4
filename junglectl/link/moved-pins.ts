/** How two profiles differ in their wiring. It uses nothing of Node. */
import type { Profile } from "../../modules/board/profile.js";
import { PIN_FIELDS } from "../../modules/board/strapping.js";
import type { JsonObject } from "../../modules/support/json-reader.js";

/** Each is a GPIO in words, or null where the profile has no such line. */
export interface MovedPin {
  readonly path: string;
  readonly from: string | null;
  readonly to: string | null;
}

function* pinsIn(value: unknown, path: string): Iterable<[string, string]> {
  if (typeof value !== "object" || value === null) return;
  for (const [name, child] of Object.entries(value)) {
    if (typeof child === "number" && PIN_FIELDS.some((field) => field === name)) {
      const polarity = (value as JsonObject).activeLow ? ", active low" : "";
      yield [name === "pin" ? path : `${path}.${name}`, `GPIO${child}${polarity}`];
    } else {
      // The order of a list is no part of the wiring.
      const step = Array.isArray(value) ? (child?.name ?? child?.key ?? name) : name;
      yield* pinsIn(child, name === "spi" ? path : `${path}.${step}`);
    }
  }
}

export function movedPins(present: Profile, incoming: Profile): MovedPin[] {
  const [before, after] = [present, incoming].map((profile) => new Map(pinsIn(profile, "board")));
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((path) => ({ path, from: before.get(path) ?? null, to: after.get(path) ?? null }))
    .filter(({ from, to }) => from !== to);
}

export function movedPinInWords({ path, from, to }: MovedPin): string {
  return `${path} from ${from ?? "no pin"} to ${to ?? "no pin"}`;
}
