import { CHIP_NAMES, chipInfo, prepareChip } from "../../chips/catalogue/processors.js";
import type { ChipInfo, FieldOverride } from "../../chips/chip.js";
import { INPUT_KINDS } from "../../chips/signal.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import { JsonReader } from "../support/json-reader.js";
import { unknownName } from "../support/suggest.js";
import type { Work } from "../support/tasks.js";
import { PinClaims } from "./pin-claims.js";
import {
  type Input,
  type Profile,
  PROFILE_FORMAT,
  PROTECTION_NAMES,
  type ProtectionLine,
  type RasterTarget,
  type ServicePoint,
  type YokeProfile,
} from "./profile.js";
import { readChipAddress } from "./read-chip-address.js";
import { readChipParts } from "./read-chip-parts.js";
import { readName } from "./read-name.js";
import { readDisplay, readKeys } from "./read-panel.js";
import { readPip } from "./read-pip.js";
import { readTuner } from "./read-tuner.js";
import { strappingProblem } from "./strapping.js";

const TOP_LEVEL = deepFreeze<string[]>([
  ...["format", "name", "chip", "acceptInferredLayout", "secamDecoder", "bus", "power", "inputs"],
  ...["tuner", "sync", "yoke", "protection", "pip", "limits", "fields"],
  ...["overscanPercent", "rfAgc", "verticalBias", "ir", "keys", "display", "chipAddress"],
  ...["variant", "crystals", "verticalGuard"],
]);

const PROTECTION_DEFAULTS = deepFreeze({
  xray: { debounceMs: 100, startGraceMs: 0 },
  verticalFailure: { debounceMs: 500, startGraceMs: 500 },
  beamCurrent: { debounceMs: 1000, startGraceMs: 0 },
  supplyFailure: { debounceMs: 1500, startGraceMs: 1500 },
});

/** The longest that the line drive may run under an X-ray fault. */
const XRAY_EXPOSURE_MS = 300;

function readBus(field: JsonReader, pins: PinClaims): Profile["bus"] {
  field.only(["sda", "scl", "hz"]);
  return {
    sda: pins.pin(field.at("sda"), "output"),
    scl: pins.pin(field.at("scl"), "output"),
    hz: field.at("hz").whole(50_000, 100_000, 100_000),
  };
}

function readPower(field: JsonReader, chip: ChipInfo, pins: PinClaims): Profile["power"] {
  field.only([
    "supply",
    "lineDrive",
    "degauss",
    "soundOn",
    "led",
    "supplySettleMs",
    "degaussMs",
    "warmUpMs",
    "coolDownMs",
  ]);
  return {
    supply: pins.line(field.at("supply"), "safety"),
    lineDrive: pins.optionalLine(field.at("lineDrive"), "safety"),
    degauss: pins.optionalLine(field.at("degauss"), "safety"),
    soundOn: pins.optionalLine(field.at("soundOn"), "output"),
    led: pins.optionalLine(field.at("led"), "output"),
    supplySettleMs: field.at("supplySettleMs").whole(0, 5000, 50),
    degaussMs: field.at("degaussMs").whole(100, 5000, 1000),
    warmUpMs: field.at("warmUpMs").whole(0, 20_000, 4000),
    coolDownMs:
      field.at("coolDownMs").optional((time) => time.whole(0, 600_000)) ??
      (chip.abilities.wakesInStandby ? 0 : undefined),
  };
}

function readInputs(field: JsonReader, chip: ChipInfo, hasTuner: boolean, pins: PinClaims): Input[] {
  const inputs: Input[] = [];
  for (const item of field.list(1, 8)) {
    item.only(["name", "kind", "select"]);
    const name = readName(item.at("name"));
    if (inputs.some((other) => other.name === name)) throw item.at("name").error(`${name} stands twice`);
    const namedKind = INPUT_KINDS.find((candidate) => candidate === name);
    const kind = item.at("kind").choice("kind", INPUT_KINDS, namedKind);
    if ((kind === "tuner") !== (name === "tuner")) throw item.error('only the tuner is named "tuner"');
    if (kind === "tuner" && !hasTuner) throw item.error("the profile has no tuner");
    const select = pins.optionalLine(item.at("select"), "output");
    const switchedKind = (other: Input["kind"]): string =>
      chip.abilities.inputs.includes(other) ? other : "";
    const twin = inputs.find((other) => !other.select && switchedKind(other.kind) === switchedKind(kind));
    if (twin && !select)
      throw item.at("select").error(`missing; nothing else tells ${name} from ${twin.name}`);
    inputs.push({ name, kind, select });
  }
  if (hasTuner && !inputs.some((input) => input.kind === "tuner"))
    throw field.error("the tuner is not listed");
  return inputs;
}

export function readRasterTarget(field: JsonReader): RasterTarget {
  field.only(["heightMv", "centreMv", "linearityRatio", "sRatio"]);
  const target = {
    heightMv: field.at("heightMv").number(300, 2300),
    centreMv: field.at("centreMv").number(300, 2300),
    linearityRatio: field.at("linearityRatio").number(0.5, 1.5, 1),
    sRatio: field.at("sRatio").number(0.5, 1.5, 0.9),
  };
  if (target.centreMv - target.heightMv / 2 < 150 || target.centreMv + target.heightMv / 2 > 2450) {
    throw field.error("the ramp must stay between 150 and 2450 mV, where the ADC is true");
  }
  return target;
}

function readYoke(field: JsonReader, pins: PinClaims): YokeProfile {
  field.only(["pin", "retraceMs", "reversed", "target", "watch"]);
  return {
    pin: pins.pin(field.at("pin"), "analog"),
    retraceMs: field.at("retraceMs").number(0.1, 1.5, 1),
    reversed: field.at("reversed").flag(),
    target: field.at("target").optional(readRasterTarget),
    watch: field.at("watch").optional((watch) => watch.flag()),
  };
}

function readServicePoint(field: JsonReader, pins: PinClaims): ServicePoint {
  field.only(["pin", "targetMv"]);
  return { pin: pins.pin(field.at("pin"), "analog"), targetMv: field.at("targetMv").whole(200, 2400) };
}

/** A profile from the flash or a backup may have been valid once, and must still open. */
function withinExposure(field: JsonReader, xray: ProtectionLine, source: ProfileSource): ProtectionLine {
  const startGraceMs = Math.min(xray.startGraceMs, XRAY_EXPOSURE_MS - xray.debounceMs);
  if (source === "user" && startGraceMs < xray.startGraceMs) {
    throw field.error(`debounceMs and startGraceMs together must not pass ${XRAY_EXPOSURE_MS}`);
  }
  return { ...xray, startGraceMs };
}

function readProtection(field: JsonReader, pins: PinClaims, source: ProfileSource): Profile["protection"] {
  const lines: Record<string, ProtectionLine> = {};
  field.only(PROTECTION_NAMES);
  for (const name of PROTECTION_NAMES.filter((candidate) => field.at(candidate).present)) {
    const line = field.at(name);
    const longestMs = name === "xray" ? 250 : 5000;
    lines[name] = {
      ...pins.line(line, "input", ["debounceMs", "startGraceMs"]),
      debounceMs: line.at("debounceMs").whole(0, longestMs, PROTECTION_DEFAULTS[name].debounceMs),
      startGraceMs: line.at("startGraceMs").whole(0, longestMs, PROTECTION_DEFAULTS[name].startGraceMs),
    };
  }
  if (lines.xray) lines.xray = withinExposure(field.at("xray"), lines.xray, source);
  return lines;
}

function readLimits(field: JsonReader, chip: ChipInfo): Profile["limits"] {
  const limits: Record<string, [number, number]> = {};
  for (const name of field.keys()) {
    const { controls, guardedFields = [] } = chip;
    const control =
      controls.find((candidate) => candidate.name === name) ??
      guardedFields.find((candidate) => candidate.name === name || candidate.field === name);
    if (!control) {
      const names = [...controls, ...guardedFields].map((candidate) => candidate.name);
      throw field.error(unknownName("control", name, names).message);
    }
    const [low, high] = field.at(name).list(2, 2);
    const min = low.whole(0, control.max);
    limits[control.name] = [min, high.whole(min, control.max)];
  }
  return limits;
}

function readFields(field: JsonReader): Profile["fields"] {
  const entries = field.keys().map((name): [string, FieldOverride] => {
    const override = field.at(name).only(["register", "shift", "inverted", "initial", "gun"]);
    return [
      name,
      {
        register: override.at("register").optional((value) => value.whole(0, 255)),
        shift: override.at("shift").optional((value) => value.whole(0, 7)),
        inverted: override.at("inverted").flag(),
        gun: override.at("gun").optional((value) => value.text(8).toLowerCase()),
        initial: override.at("initial").optional((value) => value.whole(0, 255)),
      },
    ];
  });
  return Object.fromEntries(entries);
}

function checkAgainstChip(root: JsonReader, profile: Profile, { name, abilities }: ChipInfo): void {
  if (abilities.inferredLayout && !profile.acceptInferredLayout) {
    throw root
      .at("acceptInferredLayout")
      .error(`must be true to drive the ${name}, whose register layout is inferred and unconfirmed`);
  }
  if (!abilities.reportsSync && !profile.sync) {
    throw root.at("sync").error(`missing; the ${name} does not report sync, so it must come from a pin`);
  }
  if (profile.secamDecoder && !abilities.colourSystems.includes("SECAM")) {
    throw root
      .at("secamDecoder")
      .error(`the ${name} cannot use one${profile.crystals ? " with these crystals" : ""}`);
  }
}

export type ProfileSource = "user" | "backup" | "flash";

/** Validates a board profile and fills in its defaults. An error names the field. */
export function* readProfileInSteps(json: unknown, source: ProfileSource = "user"): Work<Profile> {
  const root = new JsonReader(json, source === "backup" ? "board" : "", source === "flash");
  root.keys();
  const format = root.at("format").whole(1, 999, PROFILE_FORMAT);
  if (format > PROFILE_FORMAT) throw root.at("format").error(`${format} needs a newer firmware`);
  root.only(TOP_LEVEL);
  const chipName = root.at("chip").choice("chip", CHIP_NAMES);
  const chipParts = readChipParts(root, chipInfo(chipName));
  const chip = chipInfo(chipName, {}, chipParts);
  const pins = new PinClaims();
  function* part<Part>(
    name: string,
    read: (field: JsonReader, pins: PinClaims) => Part,
  ): Work<Part | undefined> {
    const field = root.at(name);
    if (!field.present) return undefined;
    yield 0;
    return read(field, pins);
  }
  const fields = (yield* part("fields", readFields)) ?? {};
  yield 0;
  const profile: Omit<Profile, "display"> = {
    format,
    name: root.at("name").text(60, ""),
    chip: chip.name,
    ...root.at("chipAddress").optional((field) => ({ chipAddress: readChipAddress(field, chip) })),
    ...chipParts,
    acceptInferredLayout: root.at("acceptInferredLayout").flag(),
    secamDecoder: root.at("secamDecoder").flag(),
    bus: readBus(root.at("bus"), pins),
    power: readPower(root.at("power"), chip, pins),
    tuner: yield* part("tuner", (field) => readTuner(field, chip, pins)),
    inputs: readInputs(root.at("inputs"), chip, root.at("tuner").present, pins),
    sync: pins.optionalLine(root.at("sync"), "input"),
    yoke: yield* part("yoke", readYoke),
    overscanPercent: root.at("overscanPercent").number(0, 15, 5),
    rfAgc: yield* part("rfAgc", readServicePoint),
    verticalBias: yield* part("verticalBias", readServicePoint),
    protection: (yield* part("protection", (field) => readProtection(field, pins, source))) ?? {},
    pip: yield* part("pip", readPip),
    ir: yield* part("ir", (field) => ({ pin: pins.pin(field.only(["pin"]).at("pin"), "input") })),
    keys: yield* part("keys", readKeys),
    limits:
      (yield* part("limits", (field) => readLimits(field, chipInfo(chip.name, fields, chipParts)))) ?? {},
    fields,
  };
  yield 0;
  yield* prepareChip(chip.name, profile.fields, undefined, chipParts);
  checkAgainstChip(root, profile, chip);
  const whole = {
    ...profile,
    display: yield* part("display", (field) => readDisplay(field, profile.inputs, pins)),
  };
  const problem = source === "user" && strappingProblem(whole);
  if (problem) throw root.error(problem);
  return whole;
}

freezeGenerators(readProfileInSteps);
