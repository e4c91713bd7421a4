import { type Circuit, CIRCUITS, NEVER_BUILT } from "../../junglectl/setup/wiring/circuits.js";
import { markdownTable } from "./markdown.js";

const ENTRIES = Object.entries<Circuit>(CIRCUITS);
const LEAD =
  "These go between the ESP32 and the set. `npm run docs` writes this page from the same values as your wiring sheet.";

/** By their paths within docs/. */
export function circuitDrawings(): [path: string, svg: string][] {
  return ENTRIES.flatMap(([name, { title, draw }]) => (draw ? [[`circuits/${name}.svg`, draw(title)]] : []));
}

export function circuitsPage(): string {
  const sections = ENTRIES.flatMap(([name, { title, draw, notes, table }]) => [
    `## ${title}`,
    ...(draw ? [`![${title}](circuits/${name}.svg)`] : []),
    ...notes,
    ...(table ? [markdownTable(table.headings, table.rows)] : []),
  ]);
  return ["# Circuits", LEAD, `**${NEVER_BUILT}**`, ...sections].join("\n\n");
}
