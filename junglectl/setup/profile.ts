/** The board profile that a whole set of answers describes. */
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { InputKind } from "../../chips/signal.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { narrowLimits, type Values } from "./limits.js";
import { FIXED_PINS, pinTaker } from "./pins.js";
import { type Answers, chipOf, crystalsOf, hasTuner } from "./questions.js";
import { LADDER, ladderMv } from "./wiring/values.js";

/** An AFT output of 0.3 to 4.7 V, halved. */
const AFT_VOLTAGE = { centreMv: 1250, swingMv: 1100 };
const LADDER_LEVELS_MV = Object.fromEntries(
  Object.entries(LADDER.keyOhms).map(([key, keyOhms]) => [key, ladderMv(keyOhms)]),
);

type Take = ReturnType<typeof pinTaker>;

function tunerFor(answers: Answers, take: Take): JsonObject {
  const source = chipInfo(chipOf(answers)).abilities.reportsAft ? "chip" : (answers.aft?.[0] ?? "voltage");
  return {
    module: answers.tuner![0],
    ifKHz: Math.round(1000 * Number(answers.if![0])),
    aft: source === "voltage" ? { source, pin: take("analog"), ...AFT_VOLTAGE } : { source },
  };
}

/** An input needs a line of its own where the chip does not switch to it, unless it is the only one. */
function inputsFor(answers: Answers, take: Take): JsonObject[] {
  const switched = chipInfo(chipOf(answers)).abilities.inputs;
  const kinds = [...(hasTuner(answers) ? ["tuner"] : []), ...answers.inputs!] as InputKind[];
  return kinds.map((name, index) =>
    switched.includes(name) || (index === 0 && name !== "rgb")
      ? { name }
      : { name, select: { pin: take("output") } },
  );
}

/**
 * The yoke sensor gets no target: its millivolts depend on the set, so the guide takes them from the finished picture.
 */
export function profileFor(answers: Answers, captured?: Values): JsonObject {
  const chip = chipOf(answers);
  const take = pinTaker();
  const has = (question: string, id: string): boolean => answers[question]?.includes(id) ?? false;
  const output = (id: string, pin: number): JsonObject | undefined =>
    has("outputs", id) ? { pin } : undefined;
  const extra = (id: string, make: () => JsonObject): JsonObject | undefined =>
    has("extras", id) ? make() : undefined;
  const protection = (name: string): [string, JsonObject] => [
    name,
    { pin: take("input"), activeLow: has("low", name) || undefined },
  ];
  const profile = {
    format: 1,
    chip,
    acceptInferredLayout: has("layout", "accept") || undefined,
    variant: answers.variant?.[0],
    crystals: crystalsOf(answers),
    verticalGuard: answers.guard && has("guard", "yes"),
    secamDecoder: has("secam", "yes") || undefined,
    bus: FIXED_PINS.bus,
    power: {
      supply: { pin: FIXED_PINS.supply },
      lineDrive: output("gate", FIXED_PINS.lineDrive),
      degauss: output("degauss", FIXED_PINS.degauss),
      soundOn: output("sound", FIXED_PINS.soundOn),
      led: output("led", FIXED_PINS.led),
    },
    inputs: inputsFor(answers, take),
    ir: extra("remote", () => ({ pin: take("infrared") })),
    keys: extra("keys", () => ({ ladder: { pin: take("analog"), levelsMv: LADDER_LEVELS_MV } })),
    yoke: extra("yoke", () => ({ pin: take("analog") })),
    tuner: hasTuner(answers) ? tunerFor(answers, take) : undefined,
    protection:
      answers.protection!.length > 0 ? Object.fromEntries(answers.protection!.map(protection)) : undefined,
    sync: chipInfo(chip).abilities.reportsSync ? undefined : { pin: take("input") },
    display: extra("display", () => ({ chip: "max7456", ...FIXED_PINS.display })),
    limits: narrowLimits(chip, captured),
  };
  // As a file would hold it, without what is undefined.
  return JSON.parse(JSON.stringify(profile)) as JsonObject;
}
