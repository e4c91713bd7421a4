/** The service procedures beyond geometry. Each is offered where the chip has its controls. */
import type { Pattern } from "../../chips/chip.js";
import type { Board } from "../board/board.js";
import { CUT_OFFS, serviceLineCeiling } from "../picture/service-line.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import { supervised, type Work } from "../support/tasks.js";
import type { Dialogue } from "./dialogue.js";
import { alignIfVco, type IfVcoParts } from "./if-vco.js";
import { averageMv, freshStatus, Knob } from "./knob.js";
import { type ProcedureParts, runProcedure } from "./procedure.js";
import { alignSlope, blanksHalf, SLOPE } from "./slope.js";

export interface ServiceParts extends IfVcoParts {
  readonly board: Board;
  readonly dialogue: Dialogue;
}

export interface ServiceProcedure {
  readonly name: string;
  readonly summary: string;
  /** What it sets. A chip must have them all. */
  readonly controls: readonly string[];
  readonly takesCarrier?: boolean;
  fits?(parts: ServiceParts): boolean;
  run(parts: ServiceParts, report: Report, carrierKHz?: number): Work;
}

export interface ServiceResult {
  readonly seconds: number;
  readonly controls: Record<string, number>;
}

const AGC_SETTLE_MS = 300;
const IDENT_SETTLE_MS = 170;
const BIAS_SETTLE_MS = 60;
const TRAP_SHOW_MS = 2000;
const SERVICE_LINE_IDLE_MS = 30_000;
const SERVICE_LINE_LONGEST_MS = 180_000;

function* requirePicture({ viewer }: ServiceParts, what: string, fits: () => boolean): Work {
  yield* viewer.settled();
  if (!viewer.watcher?.locked || !fits()) throw new Refusal(`show ${what} first`);
}

function requireColour(parts: ServiceParts): Work {
  const { viewer, picture } = parts;
  const fits = (): boolean =>
    ["PAL", "NTSC"].some((coding) => viewer.watcher?.colour?.startsWith(coding)) &&
    picture.mode.input !== "yc";
  return requirePicture(parts, "a PAL or NTSC colour picture from the tuner or a composite input", fits);
}

/** A profile may have said that the chip's red drive is in truth the green one. */
function asFitted({ controls }: ServiceParts, names: readonly string[]): string[] {
  return names.map((name) =>
    name === "drive-red" && controls.find("drive-green") && !controls.find(name) ? "drive-green" : name,
  );
}

/** A step done by eye, on the chip's own pattern where it has one. */
function byEye(
  name: string,
  summary: string,
  ...step: [controls: string[], pattern: Pattern, text: string]
): ServiceProcedure {
  // The linker keeps a closure in flash only if what it holds is const.
  const [controls, pattern, text] = step;
  return {
    name,
    summary,
    controls,
    *run(parts, report) {
      const { board, picture, dialogue } = parts;
      const builtIn = board.chip.abilities.patterns.includes(pattern);
      if (builtIn) picture.update({ pattern });
      yield* dialogue.ask(
        { text: builtIn ? text : `Show a ${pattern} picture. ${text}`, controls: asFitted(parts, controls) },
        report,
      );
    },
  };
}

function* alignRfAgc(parts: ServiceParts, report: Report): Work {
  const { board, picture, dialogue } = parts;
  const { rfAgcVoltage, profile, chip } = board;
  yield* requirePicture(parts, "a station of about 60 dBuV", () => picture.mode.input === "tuner");
  if (!rfAgcVoltage && !chip.abilities.reportsRfAgc) {
    const text = "Move rf-agc until snow appears, then back until it has just gone.";
    yield* dialogue.ask({ text, controls: ["rf-agc"] }, report);
    return;
  }
  const read = (): number =>
    rfAgcVoltage ? averageMv(rfAgcVoltage) - profile.rfAgc!.targetMv : freshStatus(parts).rfAgcHigh ? 1 : -2;
  yield* new Knob(parts, "rf-agc").seekZero(
    AGC_SETTLE_MS,
    read,
    "the station is too strong or too weak, or the reading is stuck",
  );
}

function* alignVerticalCentre(parts: ServiceParts, report: Report): Work {
  const { verticalBiasVoltage, profile } = parts.board;
  if (verticalBiasVoltage) {
    const read = (): number => averageMv(verticalBiasVoltage) - profile.verticalBias!.targetMv;
    yield* new Knob(parts, "v-position").seekZero(BIAS_SETTLE_MS, read, "check the verticalBias sensor");
  } else {
    const text =
      "Put a voltmeter between the two ramp outputs, and move v-position until it reads nearest zero.";
    yield* parts.dialogue.ask({ text, controls: ["v-position"] }, report);
  }
}

/** The middle of the widest range over which the ident holds. */
function* alignIdent(parts: ServiceParts, report: Report): Work {
  const { viewer } = parts;
  yield* requireColour(parts);
  const knob = new Knob(parts, "id-adjust");
  // The viewer would take a lost ident for a change of system and search.
  viewer.pause();
  let best = { from: 0, length: 0 };
  let length = 0;
  for (let value = knob.min; value <= knob.max; value++) {
    knob.value = value;
    report({ stage: "id-adjust", percent: (100 * value) / knob.max });
    yield IDENT_SETTLE_MS;
    length = freshStatus(parts).ident ? length + 1 : 0;
    if (length > best.length) best = { from: value - length + 1, length };
  }
  if (best.length === 0)
    throw new Refusal("the ident does not hold at any id-adjust; use a stronger colour signal");
  knob.value = best.from + (best.length >> 1);
}

function* alignTrap(parts: ServiceParts, report: Report): Work {
  yield* requireColour(parts);
  const knob = new Knob(parts, "trap-fine");
  const { min, max } = knob;
  const text = `Which setting, ${min} to ${max}, had the least dot pattern in strong colours? ${max + 1} shows them again.`;
  let choice: number;
  do {
    for (let value = min; value <= max; value++) {
      knob.value = value;
      report({ stage: "trap", percent: 25 * value, detail: `trap setting ${value}` });
      yield TRAP_SHOW_MS;
    }
    [choice] = yield* parts.dialogue.ask(
      { text, readings: [{ name: "setting", min, max: max + 1 }] },
      report,
    );
  } while (Math.round(choice) > max);
  knob.value = Math.round(choice);
}

/** What is stored may be anything, so no cut-off starts above its default, or as near to that as the limits let it. */
function lowerCutOffs({ controls, picture }: ServiceParts): void {
  for (const name of CUT_OFFS) {
    const setting = controls.named(name);
    const start = controls.clamp(setting, Math.min(controls.get(setting, picture.scope), setting.initial));
    if (start > serviceLineCeiling(setting))
      throw new Refusal(`this board's limits keep ${name} too high for a service line`);
    controls.set(setting, start, picture.scope);
  }
}

function* alignCutOff(parts: ServiceParts, report: Report): Work {
  const { picture, dialogue, board } = parts;
  yield* dialogue.ask(
    {
      text: "Turn the screen (G2) control down and show a black picture. The raster will collapse to a line.",
    },
    report,
  );
  lowerCutOffs(parts);
  yield* picture.catchUp();
  yield 0;
  if (!picture.showServiceLine())
    throw new Refusal("the picture could not be dimmed, so the raster was left open");
  const endMs = board.clock.nowMs() + SERVICE_LINE_LONGEST_MS;
  const text =
    "Turn G2 up until one colour is just visible, then raise the other two cut-offs until the line is a faint white.";
  yield* supervised(dialogue.ask({ text, controls: CUT_OFFS }, report, SERVICE_LINE_IDLE_MS), () => {
    if (board.clock.nowMs() > endMs)
      throw new Refusal("the service line has been on for three minutes; the old values are back");
  });
}

const hasCross = ({ board }: ServiceParts): boolean => board.chip.abilities.patterns.includes("cross");

export const SERVICE_PROCEDURES = deepFreeze<ServiceProcedure[]>([
  {
    name: "if-vco",
    summary: "centre the IF oscillator against AFT",
    controls: ["if-vco"],
    takesCarrier: true,
    run: alignIfVco,
  },
  { name: "rf-agc", summary: "set the RF AGC take-over point", controls: ["rf-agc"], run: alignRfAgc },
  {
    name: "v-centre",
    summary: "balance the vertical ramp outputs",
    controls: ["v-position"],
    fits: ({ board }) => board.chip.abilities.balancesRamp === true,
    run: alignVerticalCentre,
  },
  {
    name: SLOPE,
    summary: "put the middle of the ramp on the middle of the picture",
    controls: [SLOPE],
    fits: blanksHalf,
    run: alignSlope,
  },
  {
    name: "id-adjust",
    summary: "centre the colour ident threshold",
    controls: ["id-adjust"],
    fits: ({ board }) => board.chip.abilities.reportsIdent === true,
    run: alignIdent,
  },
  { name: "trap", summary: "pick the best chroma trap setting", controls: ["trap-fine"], run: alignTrap },
  {
    name: "cut-off",
    summary: "balance the blacks on the service line",
    controls: CUT_OFFS,
    run: alignCutOff,
  },
  byEye(
    "drive",
    "balance the whites",
    ["drive-red", "drive-blue"],
    "white",
    "Move the drives until it has no tint.",
  ),
  byEye(
    "sub-brightness",
    "set the black level",
    ["sub-brightness"],
    "black",
    "With brightness at 50, lower sub-brightness until the raster has just gone.",
  ),
  byEye(
    "beam-limit",
    "set the brightness limiter",
    ["abl-threshold"],
    "white",
    "Move abl-threshold until the picture no longer swells.",
  ),
  {
    ...byEye(
      "cross",
      "centre the picture on the built-in cross",
      ["h-phase", "v-position"],
      "cross",
      "Move the cross to the middle of the screen.",
    ),
    fits: hasCross,
  },
]);

export function serviceProcedures(parts: ServiceParts): ServiceProcedure[] {
  return SERVICE_PROCEDURES.filter(
    ({ controls, fits }) =>
      asFitted(parts, controls).every((name) => parts.controls.find(name)) && (fits?.(parts) ?? true),
  );
}

export function runService(
  parts: ServiceParts & ProcedureParts,
  procedure: ServiceProcedure,
  report: Report,
  carrierKHz?: number,
): Work<ServiceResult> {
  if (!serviceProcedures(parts).includes(procedure)) {
    throw new Refusal(`the ${parts.board.chip.name} has nothing for "align ${procedure.name}" to set`);
  }
  function* run(): Work<Omit<ServiceResult, "seconds">> {
    yield* procedure.run(parts, report, carrierKHz);
    return {
      controls: Object.fromEntries(
        asFitted(parts, procedure.controls).map((name) => [name, new Knob(parts, name).settle()]),
      ),
    };
  }
  return runProcedure(parts, run());
}

freezeGenerators(requirePicture, alignRfAgc, alignVerticalCentre, alignIdent, alignTrap, alignCutOff);
