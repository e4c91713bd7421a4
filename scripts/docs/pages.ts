import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { CHIP_NAMES, DRIVERS } from "../../chips/catalogue.js";
import { chipPage } from "./chip-page.js";
import { wiringPage } from "./wiring-page.js";

/** A page of docs/ as its path and its formatted text. */
export async function docPage(name, text) {
  const filepath = fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));
  return [filepath, await format(text, { ...(await resolveConfig(filepath)), filepath })];
}

export function generatedPages() {
  const chipPages = DRIVERS.map((driver) => docPage(`chips/${driver.name}.md`, chipPage(driver)));
  return Promise.all([...chipPages, docPage("wiring.md", wiringPage(CHIP_NAMES))]);
}
