import { chipPins, PIN_NAMES, type PinName } from "../../junglectl/setup/wiring/chip-pins.js";
import { WIRE_HEADINGS, wireRows, wiresOf } from "../../junglectl/setup/wiring/wires.js";
import { referenceProfile } from "../../junglectl/simulation/reference-boards.js";
import { markdownTable } from "./markdown.js";

const LEAD =
  "Each chip has a ready profile in `boards/`, from which `npm run docs` writes this page. None of these boards has been " +
  "built. Read [the fitting guide](fitting.md) before you wire anything: it also makes a wiring sheet for your own set. " +
  "The parts in the middle column are drawn under [circuits](circuits.md).";
const NEEDS_WROOM =
  "This board needs a WROOM module: a WROVER or a PICO-D4 keeps GPIO16 and 17 for its memory.";
const REPORTS_FAULTS =
  "The chip reports X-rays and a vertical failure in its status, so `protection.xray` may be left out. " +
  "Wire it if the chassis has such a signal, because the guard can then act on it while the script hangs.";

function chipSection(chip: string): string[] {
  const profile = referenceProfile(chip);
  const wires = wiresOf(profile);
  const { source, pins, caution } = chipPins(chip);
  const pinList = Object.entries(pins).map(([name, numbers]) => `${PIN_NAMES[name as PinName]}: ${numbers}.`);
  const rows = wireRows(profile).map((row, index) => [
    ...row,
    wires[index] ? `\`${wires[index].field}\`` : "",
  ]);
  return [
    `## ${chip.toUpperCase()}`,
    ...(caution ? [`**Caution.** ${caution}`] : []),
    ...(wires.some(({ pin }) => pin === 16 || pin === 17) ? [NEEDS_WROOM] : []),
    ...(profile.crystals ? [REPORTS_FAULTS] : []),
    markdownTable([...WIRE_HEADINGS, "Profile field"], rows),
    ["**The chip's pins.**", source, ...pinList].join(" "),
  ];
}

export function wiringPage(chips: readonly string[]): string {
  return ["# Reference boards", LEAD, ...chips.flatMap(chipSection)].join("\n\n");
}
