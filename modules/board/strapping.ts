/** The two pins that the ESP32 reads as it resets, and that can keep it from starting. */
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { isObject } from "../support/json-reader.js";
import { toJson } from "../support/text.js";
import type { Line, Profile } from "./profile.js";

/** High selects 1.8 V for the flash. */
const MUST_BE_LOW = 12;
/** Low starts the ROM's loader. */
const MUST_BE_HIGH = 0;

export const PIN_FIELDS = deepFreeze(["pin", "sda", "scl", "clock", "dataOut", "dataIn", "select"]);

export type Level = "high" | "low" | "either";

export interface IdlePin {
  readonly path: string;
  readonly level: Level;
}

function* linesIn(value: unknown, path: string): Iterable<[string, Line]> {
  if (isObject(value) && typeof value.activeLow === "boolean") yield [path, value as unknown as Line];
  else if (typeof value === "object" && value !== null) {
    for (const [name, child] of Object.entries(value))
      yield* linesIn(child, Array.isArray(value) ? `${path}[${name}]` : `${path}.${name}`);
  }
}

/** What the profile puts on a pin, and where that holds it while the set is off and the ESP32 drives nothing. */
export function idleLevelOf(profile: Profile, pin: number): IdlePin | undefined {
  const { bus, ir, display, pip, keys, power, inputs, sync, protection } = profile;
  if (bus.sda === pin || bus.scl === pin)
    return { path: bus.sda === pin ? "bus.sda" : "bus.scl", level: "high" };
  if (ir?.pin === pin) return { path: "ir.pin", level: "high" };
  if (pip?.killerLevel?.pin === pin) return { path: "pip.killerLevel.pin", level: "low" };
  // The display is off, and its protection diodes draw each of its lines down.
  const spiLine = (["clock", "dataOut", "dataIn", "select"] as const).find(
    (name) => display?.spi[name] === pin,
  );
  if (spiLine) return { path: `display.${spiLine}`, level: "low" };
  const button = keys?.buttons.find((line) => line.pin === pin);
  const holders = { power, inputs, sync, protection, pip, [`keys.buttons.${button?.key}`]: button };
  for (const [name, holder] of Object.entries(holders)) {
    for (const [path, line] of linesIn(holder, name)) {
      if (line.pin !== pin) continue;
      // These two report a fault for as long as the set is off.
      const isActiveWhenOff = line === protection.supplyFailure || line === protection.verticalFailure;
      return { path: `${path}.pin`, level: isActiveWhenOff ? "either" : line.activeLow ? "high" : "low" };
    }
  }
  return undefined;
}

/** It starts with the field to blame. */
export function strappingProblem(profile: Profile): string | undefined {
  // Few profiles use either pin, and the text tells that at a fraction of the cost.
  const text = toJson(profile);
  if (
    !PIN_FIELDS.some(
      (name) => text.includes(`"${name}":${MUST_BE_LOW}`) || text.includes(`"${name}":${MUST_BE_HIGH}`),
    )
  )
    return undefined;
  for (const [pin, needed] of [
    [MUST_BE_LOW, "low"],
    [MUST_BE_HIGH, "high"],
  ] as const) {
    const idle = idleLevelOf(profile, pin);
    if (idle && idle.level !== needed)
      return `${idle.path}: GPIO${pin} is a strapping pin, which must be ${needed} for the ESP32 to start, and this line can hold it ${needed === "low" ? "high" : "low"}; use another pin`;
  }
  return undefined;
}

freezeGenerators(linesIn);
