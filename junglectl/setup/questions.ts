/** What the guide asks about a set. Which questions apply, and their choices, follow from the chip catalogue. */
import { CHIP_NAMES, chipInfo } from "../../chips/catalogue/processors.js";
import type { Abilities } from "../../chips/chip.js";
import { PROTECTION_NAMES, type ProtectionName } from "../../modules/board/profile.js";
import { TUNER_MODULES } from "../../modules/board/tuner-modules.js";
import type { Option } from "./presenter.js";

/** By each question's id. A question that takes one choice has a list of one. */
export type Answers = Readonly<Partial<Record<string, readonly string[]>>>;

export interface SetupQuestion {
  readonly id: string;
  readonly title: string;
  readonly text: string;
  readonly help?: string;
  /** None where the question does not apply. It may read the answers to earlier questions. */
  options(answers: Answers): Option[];
  /** For a question that takes several choices: the fewest. */
  fewest?(answers: Answers): number;
}

export const PROTECTION_WORDS: Readonly<Record<ProtectionName, string>> = {
  xray: "X-ray (overvoltage)",
  verticalFailure: "vertical failure",
  beamCurrent: "beam over-current",
  supplyFailure: "supply failure",
};

const IF_REGIONS: Readonly<Record<string, string>> = {
  38900: "most of Europe",
  39500: "the United Kingdom",
  45750: "the Americas",
  58750: "Japan",
  38000: "China",
  36875: "Australia",
};
const IF_ORDER_KHZ = [38900, 39500, 45750, 58750, 38000, 36875];

export const chipOf = (answers: Answers): string => answers.chip![0];
export const hasTuner = (answers: Answers): boolean => answers.tuner![0] !== "none";
export const crystalsOf = (answers: Answers): number[] | undefined =>
  answers.crystals?.[0].split("+").map(Number);
const abilitiesOf = (answers: Answers): Abilities =>
  chipInfo(chipOf(answers), {}, { variant: answers.variant?.[0], crystals: crystalsOf(answers) }).abilities;

function offered(...rows: readonly (readonly [id: string, label: string, applies?: boolean])[]): Option[] {
  return rows.filter(([, , applies = true]) => applies).map(([id, label]) => ({ id, label }));
}

export const QUESTIONS: readonly SetupQuestion[] = [
  {
    id: "chip",
    title: "The signal processor",
    text: "Which number is printed on the signal processor?",
    help:
      "It is the large chip that makes the picture and the scan, and is often called the jungle chip. Several of them " +
      "answer at one address, so the firmware cannot tell them apart. A wrong answer can damage the set.",
    options: () => CHIP_NAMES.map((id) => ({ id, label: id.toUpperCase() })),
  },
  {
    id: "layout",
    title: "An unconfirmed chip",
    text: "Do you accept that risk?",
    help:
      "Part of this chip's datasheet is lost, so the place of many of its settings is inferred and could be wrong. " +
      "A capture of the original controller that shows no contradiction is the best evidence that they are right.",
    options: (answers) =>
      abilitiesOf(answers).inferredLayout
        ? [{ id: "accept", label: "Drive the chip by the inferred layout", weighty: true }]
        : [],
  },
  {
    id: "variant",
    title: "The chip's version",
    text: "Which whole number is printed on it?",
    options(answers) {
      const { name, variants } = chipInfo(chipOf(answers));
      const names = variants ? [name, ...variants.map(({ variant }) => variant!)] : [];
      return names.map((id) => ({ id, label: id.toUpperCase() }));
    },
  },
  {
    id: "crystals",
    title: "The colour crystals",
    text: "Which crystals are fitted beside the chip?",
    help:
      "They are small metal cans, marked with a frequency such as 4.433619 or 3.579545. Where there are two, the one on " +
      "the lower pin comes first. The chip sets its line rate by them, and a wrong answer can destroy the line stage.",
    options: (answers) =>
      (chipInfo(chipOf(answers)).crystalChoices ?? []).map((choice) => ({
        id: choice.join("+"),
        label: `${choice.join(" and ")} MHz`,
        weighty: true,
      })),
  },
  {
    id: "guard",
    title: "The vertical guard",
    text: "Does the vertical output chip send guard pulses to the signal processor?",
    help:
      "The set's diagram shows them as a line to the sandcastle or guard input. The signal processor then blanks the picture if the scan collapses. " +
      "If you are not sure, say yes: the checklist tells you if they are missing.",
    options: (answers) => (abilitiesOf(answers).reportsFaults ? offered(["yes", "Yes"], ["no", "No"]) : []),
  },
  {
    id: "secam",
    title: "SECAM",
    text: "Is there a SECAM decoder chip beside it?",
    help: "Only sets for France, eastern Europe and the Middle East have one, such as an M52325AP or a TDA8395.",
    options: (answers) =>
      abilitiesOf(answers).colourSystems.includes("SECAM") ? offered(["no", "No"], ["yes", "Yes"]) : [],
  },
  {
    id: "tuner",
    title: "The tuner",
    text: "Which tuner has the set?",
    help: "It is the metal can that the aerial plugs into. If yours is not listed, choose none for now: it can be added to the profile later.",
    options: () => [
      { id: "none", label: "None, or not listed: use the set as a monitor" },
      ...Object.keys(TUNER_MODULES).map((id) => ({ id, label: id.toUpperCase().replace("-", " ") })),
    ],
  },
  {
    id: "if",
    title: "The intermediate frequency",
    text: "Which picture IF does the set use?",
    help: "The tuner turns every station into this frequency. It goes by where the set was sold.",
    options: (answers) =>
      IF_ORDER_KHZ.filter(
        (kHz) => hasTuner(answers) && (abilitiesOf(answers).ifChoicesKHz?.includes(kHz) ?? true),
      ).map((kHz) => ({ id: String(kHz / 1000), label: `${kHz / 1000} MHz, for ${IF_REGIONS[kHz]}` })),
  },
  {
    id: "aft",
    title: "Fine tuning",
    text: "Where does the AFT signal come from?",
    help: "AFT (automatic fine tuning) says whether the tuner is above or below a station.",
    options(answers) {
      const { reportsAft, reportsIfLock } = abilitiesOf(answers);
      if (!hasTuner(answers) || reportsAft || reportsIfLock) return [];
      return offered(
        ["tuner", "From the tuner, which puts out video itself (the FI and FM types do)"],
        ["voltage", "As a voltage, from a separate IF chip"],
      );
    },
  },
  {
    id: "inputs",
    title: "Inputs",
    text: "Which video inputs has the set?",
    fewest: (answers) => (hasTuner(answers) ? 0 : 1),
    options(answers) {
      const { inputs } = abilitiesOf(answers);
      return offered(
        ["av", "Composite video, on a yellow socket or on SCART"],
        ["yc", "S-video", inputs.includes("yc")],
        ["rgb", "RGB", inputs.includes("yc") || inputs.includes("rgb")],
      );
    },
  },
  {
    id: "protection",
    title: "Protection",
    text: "Which fault signals will you wire to the ESP32?",
    help:
      "The firmware switches the set off when one of these reports a fault. Look on the set's diagram for lines that " +
      "went to the old controller, often marked PROTECT or FAIL. The set's own shutdown stays in place either way.",
    fewest: () => 0,
    options: () => PROTECTION_NAMES.map((id) => ({ id, label: `The ${PROTECTION_WORDS[id]} signal` })),
  },
  {
    id: "low",
    title: "Protection levels",
    text: "Which of them go low on a fault?",
    help:
      "The others go high. An X-ray or beam signal that goes low must be high in standby too, or the set will refuse " +
      "to start. The checklist tries each one.",
    fewest: () => 0,
    options: (answers) =>
      PROTECTION_NAMES.filter((id) => answers.protection!.includes(id)).map((id) => ({
        id,
        label: `The ${PROTECTION_WORDS[id]} signal`,
      })),
  },
  {
    id: "outputs",
    title: "Switching",
    text: "Beside the main supply, what will the ESP32 switch?",
    fewest: () => 0,
    options: (answers) =>
      offered(
        [
          "gate",
          "A gate on the line drive. Fit one if you can: without it a warm set must rest before each start",
        ],
        ["degauss", "The degaussing coil's relay"],
        ["led", "A standby LED"],
        [
          "sound",
          "The sound amplifier's enable input",
          !chipInfo(chipOf(answers)).controls.some(({ name }) => name === "volume"),
        ],
      ),
  },
  {
    id: "extras",
    title: "Remote, keys and display",
    text: "Which of these will you fit?",
    fewest: () => 0,
    options: (answers) =>
      offered(
        ["remote", "An infrared receiver, for a remote control"],
        ["keys", "Keys on the front panel"],
        [
          "display",
          "A MAX7456 module, for menus on the screen",
          hasTuner(answers) || answers.inputs!.includes("av"),
        ],
        [
          "yoke",
          "A yoke sensor, which notices a collapsed picture and can restore its height",
          abilitiesOf(answers).geometry.some(({ quantity }) => quantity === "height"),
        ],
      ),
  },
];

export function isValidAnswer(question: SetupQuestion, answers: Answers, answer: readonly string[]): boolean {
  const ids = question.options(answers).map(({ id }) => id);
  const isEnough = question.fewest ? answer.length >= question.fewest(answers) : answer.length === 1;
  return isEnough && answer.every((id) => ids.includes(id));
}

/** The answers that still hold, up to the first question that lacks one. A changed chip can void later answers. */
export function standingAnswers(given: Answers): { answers: Answers; open?: SetupQuestion } {
  const answers: Record<string, readonly string[]> = {};
  for (const question of QUESTIONS) {
    if (question.options(answers).length === 0) continue;
    const answer = given[question.id];
    if (!answer || !isValidAnswer(question, answers, answer)) return { answers, open: question };
    answers[question.id] = answer;
  }
  return { answers };
}
