import { deepFreeze } from "../../modules/support/freeze.js";
import { defineControls, defineGuardedFields, type Driver, type GetField, type SetField } from "../driver.js";
import {
  composeFamily,
  decodeFamily,
  FAMILY_ABILITIES,
  FAMILY_CONTROLS,
  FAMILY_DRIVER,
  FAMILY_SEQUENCE,
  familyGeometry,
  HEIGHT_CONTROLS,
} from "../tda83-family.js";
import { MAP } from "./map.js";

export const TDA8366 = deepFreeze<Driver>({
  ...FAMILY_DRIVER,
  name: "tda8366",
  map: MAP,
  abilities: {
    ...FAMILY_ABILITIES,
    reportsAft: true,
    switchesModulation: true,
    geometry: familyGeometry(0.2),
    inferredLayout: true,
  },
  controls: [
    ...FAMILY_CONTROLS,
    ...HEIGHT_CONTROLS,
    ...defineControls(MAP, [
      { name: "rf-agc", kind: "alignment", field: "rfAgc" },
      { name: "if-gain-down", kind: "alignment", field: "ifGainDown" },
      { name: "positive-modulation", kind: "alignment", field: "positiveModulation" },
    ]),
  ],
  guardedFields: defineGuardedFields(MAP, { nominalStart: "nominal-start" }),
  // It has no echo to show that they have changed.
  vitals: ["crystals"],
  idleSwitches: { ifVideoOff: "mute", colourFreeRun: "test" },
  sequence: FAMILY_SEQUENCE,

  compose(set: SetField<keyof typeof MAP.fields>, mode, parts) {
    composeFamily(set, mode, parts);
    if (mode.modulation) set("positiveModulation", mode.modulation === "positive");
  },

  decode(get: GetField<keyof typeof MAP.statusFields>, status) {
    decodeFamily(get, status);
    status.aftCode = get("aft");
  },
});
