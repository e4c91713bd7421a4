import { deepFreeze } from "../../modules/support/freeze.js";
import type { Pattern } from "../chip.js";
import { defineControls, defineGuardedFields, type Driver, type GetField, type SetField } from "../driver.js";
import { SOUND_OFFSETS_KHZ } from "../signal.js";
import { MAP } from "./map.js";

type Set = SetField<keyof typeof MAP.fields>;

// Each list is in the order of its field's codes.
const IF_CHOICES_KHZ: readonly number[] = deepFreeze([38000, 38900, 45750, 39500]);
const PATTERNS = deepFreeze<Pattern[]>(["none", "black", "white", "cross"]);

const COUNT_DOWN = deepFreeze({ auto: 0, 50: 1, 60: 2 });
const NON_STANDARD = 4;
const TRAP = deepFreeze({ at358: 0, at443: 2 });

export const LA76850 = deepFreeze<Driver>({
  name: "la76850",
  map: MAP,
  abilities: {
    colourSystems: [],
    inputs: [],
    ifChoicesKHz: IF_CHOICES_KHZ,
    reportsSync: true,
    reportsFieldRate: true,
    reportsAft: false,
    reportsIfLock: true,
    reportsRfAgc: true,
    forcesFieldRate: true,
    stopsLineDrive: false,
    patterns: PATTERNS.slice(1),
    // The datasheet's typical slopes, against its 0.95 V ramp.
    geometry: [
      { control: "v-size", quantity: "height", perStep: 0.0065 },
      { control: "v-position", quantity: "centre", perStep: 0.0134 },
      { control: "v-linearity", quantity: "linearity", perStep: -0.0194 },
      { control: "v-s-correction", quantity: "sCorrection", perStep: -0.019 },
      { control: "h-phase", quantity: "horizontal", perStep: 0.003 },
    ],
    inferredLayout: true,
  },
  controls: defineControls(MAP, [
    { name: "contrast", kind: "picture", field: "contrast" },
    { name: "brightness", kind: "picture", field: "brightness" },
    { name: "sharpness", kind: "picture", field: "sharpness" },
    { name: "volume", kind: "picture", field: "volume", initial: 30 },
    { name: "coring", kind: "option", field: "coring" },
    { name: "gamma", kind: "option", field: "gamma" },
    { name: "trap-bypass", kind: "option", field: "lumaAllPass" },
    {
      name: "non-standard",
      kind: "option",
      field: "countDown",
      modeBits: 2,
      meaning: "1 for a source with a non-standard number of lines, such as a games console",
    },
    {
      name: "second-sound",
      kind: "option",
      field: "a2Sound",
      followsProfile: true,
      meaning: "1 plays the 5.74 MHz carrier of a programme with 5.5 MHz sound",
    },
    { name: "h-phase", kind: "geometry", field: "hPhase" },
    { name: "h-blank-left", kind: "geometry", field: "hBlankLeft" },
    { name: "h-blank-right", kind: "geometry", field: "hBlankRight" },
    { name: "v-size", kind: "geometry", field: "vSize" },
    { name: "v-position", kind: "geometry", field: "vPosition" },
    { name: "v-linearity", kind: "geometry", field: "vLinearity" },
    { name: "v-s-correction", kind: "geometry", field: "vSCorrection" },
    { name: "v-compensation", kind: "alignment", field: "vCompensation" },
    { name: "v-blank-wide", kind: "alignment", field: "vBlankWide" },
    { name: "flyback-blanking", kind: "alignment", field: "flybackBlanking" },
    { name: "v-reset-timing", kind: "alignment", field: "vResetTiming" },
    { name: "v-separation", kind: "alignment", field: "vSeparation" },
    { name: "sub-brightness", kind: "alignment", field: "subBias" },
    { name: "abl-threshold", kind: "alignment", field: "ablThreshold" },
    { name: "rf-agc", kind: "alignment", field: "rfAgc" },
    { name: "video-level", kind: "alignment", field: "videoLevel" },
    { name: "osd-contrast", kind: "alignment", field: "osdContrast" },
    { name: "shoot-width", kind: "alignment", field: "shootWidth" },
    { name: "over-modulation", kind: "alignment", field: "overModulation" },
    { name: "afc-gain", kind: "alignment", field: "afcGain" },
  ]),
  guardedFields: defineGuardedFields(MAP, {
    hFrequency: "h-frequency",
    ablDefeat: "abl-defeat",
    midStopDefeat: "mid-stop-defeat",
  }),
  enables: ["testDisable"],
  guards: ["videoMute", "audioMute"],
  vitals: ["hFrequency", "vKill"],
  idleSwitches: {
    fmMute: "mute",
    testDisable: "test",
    syncKill: "test",
    vTest: "test",
    rgbTest: "test",
    blankDefeat: "test",
    osdContrastTest: "test",
    contrastTest: "test",
    ifAgcDefeat: "test",
    driveTest: "test",
    colourTest: "test",
    ifTest: "test",
  },

  protect(set: Set, { blank, mute }) {
    set("videoMute", blank);
    set("audioMute", mute);
  },

  compose(set: Set, mode) {
    set(
      "countDown",
      COUNT_DOWN[mode.forceFieldRate || mode.holdFieldRate ? mode.fieldHz : "auto"],
      NON_STANDARD,
    );
    // It cannot see a subcarrier, so the trap follows the one that usually goes with the field rate.
    set("filterSystem", mode.fieldHz === 60 ? TRAP.at358 : TRAP.at443);
    set("pattern", PATTERNS.indexOf(mode.pattern));
    set("vKill", mode.serviceLine);
    set("videoSwitch", mode.input !== "tuner");
    set("audioSwitch", mode.input !== "tuner");
    if (mode.ifKHz !== null) set("ifSystem", IF_CHOICES_KHZ.indexOf(mode.ifKHz));
    if (mode.soundKHz !== null) set("soundSystem", SOUND_OFFSETS_KHZ.indexOf(mode.soundKHz));
    // The datasheet defines the second carrier only beside 5.5 MHz.
    if (mode.soundKHz !== null && mode.soundKHz !== 5500) set("a2Sound", false);
    set("deEmphasis75", mode.soundKHz === 4500);
    set("fmGain", mode.soundKHz === 4500);
  },

  decode(get: GetField<keyof typeof MAP.statusFields>, status) {
    status.sync = get("hLock") === 1;
    status.fieldHz = get("is60Hz") ? 60 : 50;
    status.ifLocked = get("ifUnlocked") === 0;
    status.rfAgcHigh = get("rfAgcHigh") === 1;
  },
});
