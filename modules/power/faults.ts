import type { ChipObstacle } from "../../chips/chip.js";
import { PROTECTION_NAMES, type ProtectionName } from "../board/profile.js";
import type { GuardVerdict } from "../hardware/ports.js";
import { deepFreeze } from "../support/freeze.js";
import type { FaultLog } from "./fault-log.js";

export type FaultName = ProtectionName | ChipObstacle | "flatRamp" | "bus" | "stall";

export interface Fault {
  /** How many times the LED flashes. */
  readonly blinks: number;
  readonly meaning: string;
  /** Whether it counts towards the latch. A silent bus does no harm by being tried again. */
  readonly latches: boolean;
  /** Its code in the log, where that is not its name. */
  readonly code?: ProtectionName;
}

export const FAULTS: Readonly<Record<FaultName, Fault>> = deepFreeze({
  xray: { blinks: 2, meaning: "the X-ray protection input is active", latches: true },
  verticalFailure: { blinks: 3, meaning: "vertical deflection has failed", latches: true },
  flatRamp: {
    blinks: 3,
    meaning: "the vertical ramp is flat: the vertical stage or its sensor has failed",
    latches: true,
    code: "verticalFailure",
  },
  beamCurrent: { blinks: 4, meaning: "the beam current is too high", latches: true },
  supplyFailure: { blinks: 5, meaning: "a supply has failed", latches: true },
  bus: { blinks: 6, meaning: "the signal processor does not answer on the bus", latches: false },
  reset: {
    blinks: 5,
    meaning: "the signal processor stays in reset or keeps resetting: its supply is low",
    latches: true,
    code: "supplyFailure",
  },
  crystals: {
    blinks: 6,
    meaning: "the signal processor does not echo its crystal bits, so its line rate cannot be trusted",
    latches: false,
  },
  variant: {
    blinks: 6,
    meaning: "the signal processor says that it is another version than the profile's variant",
    latches: false,
  },
  stall: { blinks: 7, meaning: "the firmware stalled, so the guard switched the set off", latches: false },
});

export function faultOf(verdict: GuardVerdict): FaultName {
  return verdict === "stall" ? verdict : PROTECTION_NAMES[verdict];
}

/** In RAM, until the log is saved. */
export function noteFault(log: FaultLog, fault: FaultName, detail = FAULTS[fault].meaning): void {
  const { latches, code = fault } = FAULTS[fault];
  if (latches) {
    const trips = log.counter("trips");
    log.setFlag("sagged", fault === "supplyFailure" && (trips === 0 || log.flag("sagged")));
    log.setCounter("trips", trips + 1);
  }
  log.note(code, detail);
}

/** The LED's codes for a set that is dark without having tripped. */
export const BLINKS = deepFreeze({ cooling: 1, restartLoop: 7, latched: 8 });

export const FLASH_MS = 250;
const PAUSE_MS = 1500;

/** Whether the LED is lit, this long into blinking a code. */
export function isLit(blinks: number, elapsedMs: number): boolean {
  const withinMs = elapsedMs % (2 * blinks * FLASH_MS + PAUSE_MS);
  return withinMs < 2 * blinks * FLASH_MS && withinMs % (2 * FLASH_MS) < FLASH_MS;
}
