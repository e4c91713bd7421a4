import { deepFreeze } from "../../modules/support/freeze.js";
import { defineControls, type Driver, type SetField } from "../driver.js";
import { MAP } from "./map.js";

type Set = SetField<keyof typeof MAP.fields>;

export const M52300BSP = deepFreeze<Driver>({
  name: "m52300bsp",
  map: MAP,
  abilities: {
    colourSystems: [],
    inputs: [],
    reportsSync: false,
    reportsFieldRate: false,
    reportsAft: false,
    reportsIfLock: false,
    forcesFieldRate: false,
    stopsLineDrive: false,
    nativeFieldHz: 60,
    patterns: [],
    geometry: [{ control: "h-phase", quantity: "horizontal", perStep: 0.004 }],
    inferredLayout: false,
  },
  controls: defineControls(MAP, [
    { name: "contrast", kind: "picture", field: "contrast" },
    { name: "brightness", kind: "picture", field: "brightness" },
    { name: "colour", kind: "picture", field: "colour" },
    { name: "tint", kind: "picture", field: "tint" },
    { name: "sharpness", kind: "picture", field: "sharpness" },
    { name: "black-stretch", kind: "option", field: "blackStretch" },
    { name: "noise-reduction", kind: "option", field: "noiseReduction" },
    { name: "flesh-tone", kind: "option", field: "fleshTone" },
    { name: "coring", kind: "option", field: "coring" },
    { name: "gamma", kind: "option", field: "gamma" },
    // The table has H phase and the cut-offs at the ends of their ranges: a test condition, not a picture.
    { name: "h-phase", kind: "geometry", field: "hPhase", initial: 8 },
    { name: "cut-off-red", kind: "alignment", field: "cutOffRed", initial: 64 },
    { name: "cut-off-green", kind: "alignment", field: "cutOffGreen", initial: 64 },
    { name: "cut-off-blue", kind: "alignment", field: "cutOffBlue", initial: 64 },
    { name: "drive-red", kind: "alignment", field: "driveRed" },
    { name: "drive-blue", kind: "alignment", field: "driveBlue" },
    { name: "aperture-1", kind: "alignment", field: "aperture1" },
    { name: "aperture-2", kind: "alignment", field: "aperture2" },
    { name: "demodulation-axis", kind: "alignment", field: "demodulationAxis" },
    { name: "afc-gain", kind: "alignment", field: "afcGain" },
  ]),
  guards: ["blankRed", "blankGreen", "blankBlue"],
  vitals: ["service"],

  protect(set: Set, { blank }) {
    set("blankRed", blank);
    set("blankGreen", blank);
    set("blankBlue", blank);
  },

  compose(set: Set, mode) {
    set("service", mode.serviceLine);
  },
});
