import { type Check, chipChecks, COMMON_CHECKS } from "../../junglectl/setup/checklist.js";
import { placeOf } from "../../junglectl/setup/wiring/chip-pins.js";
import { markdownTable } from "./markdown.js";

const LEAD = `These checks confirm the wiring, and the fields that the [chips' pages](chips/README.md) grade as inferred or guessed.
[The setup guide](fitting.md) leads through them, and \`npm run docs\` writes this page from its list.

Turn the screen (G2) control fully down first, so that the tube stays dark whatever the chip does. Watch the chip's outputs
with an isolated oscilloscope. The tube's safety rests on the checks in bold.

If a control works the wrong way round, or does another's job, correct it under \`fields\` in [the profile](boards.md). The
guide offers to do that. To go through the list by hand, move a control with \`junglectl try NAME VALUE\`, or set a field with
\`junglectl registers\`. Leave test modes, \`hFree\`, \`clampOff\`, \`switchK\` and the LA76850's unplaced fields at their
initial values, because Jungle does not use them.`;

function checkTable(checks: readonly Check[], chip?: string): string {
  const rows = checks.map(({ title, action, expect, probe, vital, corrections = [] }) => [
    vital ? `**${title}**` : title,
    chip && probe ? `${action} Probe: ${placeOf(chip, probe)}.` : action,
    [expect, ...corrections.map(({ symptom, remedy }) => `${symptom}? Then ${remedy}.`)].join(" "),
  ]);
  return markdownTable(["Check", "Do", "Expect"], rows);
}

export function checklistPage(chips: readonly string[]): string {
  const sections = chips.flatMap((chip) => [`## ${chip.toUpperCase()}`, checkTable(chipChecks(chip), chip)]);
  return ["# Bring-up checklist", LEAD, "## Every set", checkTable(COMMON_CHECKS), ...sections].join("\n\n");
}
