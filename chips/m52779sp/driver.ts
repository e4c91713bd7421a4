import { deepFreeze } from "../../modules/support/freeze.js";
import { defineControls, defineGuardedFields, type Driver, type GetField, type SetField } from "../driver.js";
import { composeFamily, decodeFamily, FAMILY_CONTROLS } from "../m527-family.js";
import { COLOUR_SYSTEMS } from "../signal.js";
import { MAP } from "./map.js";

type Set = SetField<keyof typeof MAP.fields>;

export const M52779SP = deepFreeze<Driver>({
  name: "m52779sp",
  map: MAP,
  abilities: {
    colourSystems: COLOUR_SYSTEMS,
    inputs: ["tuner", "av", "yc"],
    reportsSync: true,
    reportsFieldRate: true,
    reportsAft: true,
    reportsIfLock: false,
    balancesRamp: true,
    switchesModulation: true,
    forcesFieldRate: false,
    stopsLineDrive: true,
    patterns: [],
    // The datasheet's limits are lost, so these are assumed.
    geometry: [
      { control: "v-size", quantity: "height", perStep: 0.008 },
      { control: "v-position", quantity: "centre", perStep: 0.008 },
      { control: "h-phase", quantity: "horizontal", perStep: 0.004 },
    ],
    inferredLayout: false,
  },
  controls: defineControls(MAP, [
    ...FAMILY_CONTROLS,
    { name: "v-size", kind: "geometry", field: "vSize" },
    { name: "v-position", kind: "geometry", field: "vPosition" },
    { name: "v-sub-position", kind: "geometry", field: "subPosition" },
    // The initial table has the end stop; the datasheet's default conditions have the middle.
    { name: "rf-agc", kind: "alignment", field: "rfAgc", initial: 32 },
    { name: "if-vco", kind: "alignment", field: "ifVco" },
    { name: "peak-acl", kind: "alignment", field: "peakAcl" },
    { name: "h-frequency-down", kind: "alignment", field: "hFrequencyDown" },
    { name: "video-gain-down", kind: "alignment", field: "videoGainDown" },
    { name: "positive-modulation", kind: "alignment", field: "positiveModulation" },
  ]),
  guardedFields: defineGuardedFields(MAP, { hFrequencyDown: "h-frequency-down" }),
  guards: ["videoMute", "hStop", "volume"],
  vitals: ["service"],

  protect(set: Set, { blank, mute, lineDrive }) {
    set("videoMute", blank);
    set("hStop", !lineDrive);
    if (mute) set("volume", 0);
  },

  compose(set: Set, mode) {
    composeFamily(set, mode);
    set("sound45", mode.soundKHz === 4500);
    if (mode.modulation) set("positiveModulation", mode.modulation === "positive");
  },

  decode(get: GetField<keyof typeof MAP.statusFields>, status) {
    decodeFamily(get, status);
    status.sync = get("coincidence") === 1;
    status.aftCode = get("aft");
    status.colourFound = get("colourFound") === 1;
  },
});
