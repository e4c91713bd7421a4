/** An input's geometry, as steps from the common value: for each field rate, by control. */
import { FIELD_RATES_HZ } from "../../chips/signal.js";
import type { Controls } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import { isObject, type JsonObject } from "../support/json-reader.js";

export function geometryOf(controls: Controls): Setting[] {
  return controls.all.filter(({ kind }) => kind === "geometry");
}

/** As the tube would get them, which is within the board's limits. */
export function offsetsOf(controls: Controls, input: string): JsonObject {
  const offsets: Record<string, Record<string, number>> = {};
  const geometry = geometryOf(controls);
  for (const fieldHz of FIELD_RATES_HZ) {
    const common: Record<string, number> = {};
    controls.getEach(geometry, { fieldHz }, (setting, value) => (common[setting.name] = value));
    controls.getEach(geometry, { fieldHz, input }, (setting, value) => {
      const steps = value - common[setting.name];
      if (steps !== 0) (offsets[fieldHz] ??= {})[setting.name] = steps;
    });
  }
  return offsets;
}

function isWithin(some: unknown, all: unknown): boolean {
  return FIELD_RATES_HZ.every((fieldHz) => {
    const [steps, others] = [some, all].map((offsets) => (offsets as JsonObject | undefined)?.[fieldHz]);
    if (!isObject(steps)) return true;
    return Object.keys(steps).every((name) => steps[name] === (isObject(others) ? (others[name] ?? 0) : 0));
  });
}

/** For stored offsets, which may be anything. */
export function areSame(left: unknown, right: unknown): boolean {
  return isWithin(left, right) && isWithin(right, left);
}

export function movesNothing(offsets: unknown): boolean {
  return isWithin(offsets, undefined);
}
