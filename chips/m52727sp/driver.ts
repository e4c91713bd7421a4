import { deepFreeze } from "../../modules/support/freeze.js";
import { defineControls, type Driver, type GetField, type SetField } from "../driver.js";
import { composeFamily, decodeFamily, FAMILY_CONTROLS } from "../m527-family.js";
import { COLOUR_SYSTEMS } from "../signal.js";
import { MAP } from "./map.js";

export const M52727SP = deepFreeze<Driver>({
  name: "m52727sp",
  map: MAP,
  abilities: {
    colourSystems: COLOUR_SYSTEMS,
    inputs: ["tuner", "av", "yc"],
    reportsSync: false,
    reportsFieldRate: true,
    reportsAft: false,
    reportsIfLock: false,
    reportsIdent: true,
    forcesFieldRate: false,
    stopsLineDrive: false,
    patterns: [],
    geometry: [
      { control: "v-phase", quantity: "centre", perStep: 0.0035, usefulMax: 4 },
      { control: "h-phase", quantity: "horizontal", perStep: 0.004 },
    ],
    inferredLayout: false,
  },
  controls: defineControls(MAP, [
    ...FAMILY_CONTROLS,
    { name: "black-stretch", kind: "option", field: "blackStretch" },
    { name: "v-phase", kind: "geometry", field: "vPhase" },
    { name: "id-adjust", kind: "alignment", field: "idAdjust" },
    { name: "peak-acl", kind: "alignment", field: "peakAcl" },
    { name: "switch-a", kind: "alignment", field: "switchA" },
    { name: "switch-b", kind: "alignment", field: "switchB" },
  ]),
  guards: ["videoMute", "volume"],
  vitals: ["service"],
  idleSwitches: { hFree: "test", clampOff: "test" },

  protect(set: SetField<keyof typeof MAP.fields>, { blank, mute }) {
    set("videoMute", blank);
    if (mute) set("volume", 0);
  },

  compose: composeFamily,

  decode(get: GetField<keyof typeof MAP.statusFields>, status) {
    decodeFamily(get, status);
    status.ident = get("ident") === 1;
    status.colourFound = get("killerOff") === 1;
  },
});
