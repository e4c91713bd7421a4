import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { CHIP_NAMES, DRIVERS } from "../../chips/catalogue/processors.js";
import { checklistPage } from "./checklist-page.js";
import { chipPage } from "./chip-page.js";
import { circuitDrawings, circuitsPage } from "./circuits-page.js";
import { wiringPage } from "./wiring-page.js";

type Page = [path: string, text: string];

const pathOf = (name: string): string => fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));

/** A page of docs/, formatted. */
export async function docPage(name: string, text: string): Promise<Page> {
  const filepath = pathOf(name);
  return [filepath, await format(text, { ...(await resolveConfig(filepath)), filepath })];
}

export function generatedPages(): Promise<Page[]> {
  const chipPages = DRIVERS.map((driver) => docPage(`chips/${driver.name}.md`, chipPage(driver)));
  return Promise.all([
    ...chipPages,
    docPage("wiring.md", wiringPage(CHIP_NAMES)),
    docPage("checklist.md", checklistPage(CHIP_NAMES)),
    docPage("circuits.md", circuitsPage()),
    ...circuitDrawings().map(([name, svg]): Page => [pathOf(name), svg]),
  ]);
}
