/** Getting the profile and the first values into the set, all in standby. */
import { chipInfo } from "../../../chips/catalogue/processors.js";
import type { FieldHz } from "../../../chips/signal.js";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import { Refusal } from "../../../modules/support/refusal.js";
import { readBackup } from "../../link/backup.js";
import { compareWithSet, examineCapture, importControls } from "../../link/import.js";
import type { FittedSet } from "../fitted-set.js";
import { narrowLimits, safeValues } from "../limits.js";
import { Detour } from "../presenter.js";
import { goOn, jsonFile, readingOf, type SetParts, type Step, tell } from "./step.js";

async function store(set: FittedSet, values: Record<string, number>, fieldHz: FieldHz | null): Promise<void> {
  const rows = await set.run((client) => compareWithSet(client, values, fieldHz));
  await set.run((client) => importControls(client, set.profile.chip, rows, fieldHz));
}

/** At every sitting, as the set may have been changed or swapped since the last. */
export async function ensureProfile({ presenter, set }: SetParts): Promise<void> {
  const { fitting } = set;
  const { profile: stored } = await set.ask<{ profile: JsonObject | null }>("board");
  if (JSON.stringify(stored) === JSON.stringify(fitting.profile)) return;
  const { chip } = await set.status();
  if (chip && !set.target.simulated) {
    tell(presenter, `The set holds another profile, for the ${chip.toUpperCase()}.`, "caution");
    const backup = await set.run((client) => readBackup(client));
    presenter.handOver(jsonFile("backup-before.json", "a backup of the set as it is", backup));
  }
  const choice = await presenter.choose(`Is ${set.target.name} wired as the sheet says?`, [
    { id: "load", label: "Yes: load the profile. The set stays in standby", weighty: true },
    ...(chip === fitting.profile.chip && !set.target.simulated
      ? [{ id: "keep", label: "Go on with the profile that the set holds" }]
      : []),
    { id: "later", label: "Not yet" },
  ]);
  if (choice === "later") throw new Detour("stop");
  if (choice === "keep") fitting.profile = stored!;
  else await set.load(fitting.profile);
  // What was seen with another profile, or on another board, says nothing of this one.
  Object.assign(fitting, { done: [], checks: [], doctor: undefined });
}

export const FIRST_VALUES: Step<SetParts> = {
  id: "values",
  stage: "Load",
  title: "The first values",
  async run({ presenter, journal, set }) {
    const reading = readingOf(journal);
    const { chip, fields, limits } = set.profile;
    tell(
      presenter,
      reading
        ? `The capture has the factory's value for ${Object.keys(reading.controls).length} controls.`
        : "With no capture, the set starts from the chip's usual values, at low contrast.",
    );
    const values = { ...safeValues(chipInfo(chip, fields).controls), ...reading?.controls };
    const rows = Object.entries(limits).map(([name, range]) => [
      name,
      String(values[name] ?? ""),
      range.join(" to "),
    ]);
    tell(
      presenter,
      "The profile holds these within narrow limits. You can widen one if the picture needs it.",
    );
    presenter.show({ kind: "table", title: "Limits", headings: ["Control", "Start", "Limits"], rows });
    const choice = await presenter.choose("Store them? The set stays in standby.", [
      { id: "store", label: `Store the ${reading ? "factory's" : "safe"} values` },
      { id: "keep", label: "Keep the values that the set has" },
    ]);
    if (choice === "keep") return;
    // The field rate that the capture does not show starts from the same geometry, which is nearer than the default.
    await store(set, values, null);
  },
};

export const DARKEN: Step<SetParts> = {
  id: "darken",
  stage: "Check",
  title: "Make the tube dark",
  async run({ presenter, set }) {
    await set.switchOff();
    tell(
      presenter,
      "Find the screen control, marked SCREEN or G2, which is usually the lower knob on the line output transformer. " +
        "Mark where it stands, and then turn it fully down. The tube now stays dark whatever the chip does.",
    );
    tell(
      presenter,
      "Some checks need an oscilloscope that is isolated from the chassis. Move its probe only with the set unplugged. " +
        "You can skip any check.",
    );
    await goOn(presenter, "Is it marked, and turned down?", "It is");
  },
};

/** The capture was read by the map as it stood, and a corrected field gives its bits another meaning. */
export const CAPTURE_AGAIN: Step<SetParts> = {
  id: "capture-again",
  stage: "Check",
  title: "The capture, by the corrected map",
  async run({ presenter, set }) {
    tell(presenter, "The checklist has corrected the register map, so the capture must be read once more.");
    const picked = await presenter.pickCapture("Which file is the capture?");
    if (!picked) return;
    const { chip, fields } = set.profile;
    const { controls, contradictions } = await examineCapture(
      picked.source,
      set.profile,
      picked.options ?? {},
    );
    if (contradictions.length > 0) throw new Refusal(`nothing was stored. ${contradictions.join(" ")}`);
    await set.load({ ...set.fitting.profile, limits: narrowLimits(chip, controls, fields) });
    await store(set, controls, null);
  },
};
