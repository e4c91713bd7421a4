/** A profile's own wiring sheet: one HTML file that needs nothing else, made to be printed. */
import type { JsonObject } from "../../../modules/support/json-reader.js";
import { SAFETY_RULES } from "../safety.js";
import { chipPins, PIN_NAMES, type PinName } from "./chip-pins.js";
import { type Circuit, CIRCUITS, NEVER_BUILT } from "./circuits.js";
import { escaped } from "./drawing.js";
import { WIRE_HEADINGS, wireRows, wiresOf } from "./wires.js";

const STYLE = `
body { max-width: 46rem; margin: 1.5rem auto; padding: 0 1rem; font: 10.5pt/1.4 Arial, Helvetica, sans-serif; color: #111; background: #fff; }
h1 { font-size: 17pt; } h2 { font-size: 12.5pt; margin: 1.4em 0 0.4em; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.25em 0.5em; border: 1px solid #999; text-align: left; }
svg { max-width: 100%; height: auto; }
section, tr { break-inside: avoid; }
.caution { padding: 0.4em 0.8em; border: 2px solid #b3261e; }
@media print { body { margin: 0; max-width: none; } }`;

const tagged = (tag: string, text: string): string => `<${tag}>${escaped(text)}</${tag}>`;
const caution = (text: string): string => `<p class="caution">${escaped(text)}</p>`;

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const row = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => tagged(tag, cell)).join("")}</tr>`;
  return ["<table>", row("th", headings), ...rows.map((cells) => row("td", cells)), "</table>"].join("\n");
}

function section(title: string, ...parts: string[]): string {
  return ["<section>", tagged("h2", title), ...parts, "</section>"].join("\n");
}

export function wiringSheet(profile: JsonObject): string {
  const chip = String(profile.chip);
  const title = `Wiring sheet for the ${chip.toUpperCase()}`;
  const wires = wiresOf(profile);
  const { source, pins, caution: chipCaution } = chipPins(chip);
  const pinRows = Object.entries(pins).map(([name, numbers]) => [PIN_NAMES[name as PinName], numbers]);
  const circuits = Object.entries<Circuit>(CIRCUITS).flatMap(([name, circuit]) => {
    const gpios = wires.filter((wire) => wire.circuit === name).map(({ pin }) => `GPIO${pin}`);
    if (gpios.length === 0 && name !== "serial-link") return [];
    return section(
      gpios.length > 0 ? `${circuit.title}, for ${gpios.join(", ")}` : circuit.title,
      circuit.draw?.(circuit.title) ?? "",
      ...circuit.notes.map((note) => tagged("p", note)),
      circuit.table ? table(circuit.table.headings, circuit.table.rows) : "",
    );
  });
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    tagged("title", title),
    `<style>${STYLE}\n</style>`,
    tagged("h1", title),
    caution(NEVER_BUILT),
    section("Safety", "<ul>", ...SAFETY_RULES.map((rule) => tagged("li", rule.join(" "))), "</ul>"),
    section(
      "Wires",
      tagged("p", "Lift the old controller's pins from every signal that the ESP32 now drives."),
      table(
        [...WIRE_HEADINGS, "Done"],
        wireRows(profile).map((row) => [...row, ""]),
      ),
    ),
    section(
      `The ${chip.toUpperCase()}'s pins`,
      tagged("p", source),
      pinRows.length > 0 ? table(["Signal", "Pin"], pinRows) : "",
      chipCaution ? caution(chipCaution) : "",
    ),
    ...circuits,
    "</html>\n",
  ].join("\n");
}
