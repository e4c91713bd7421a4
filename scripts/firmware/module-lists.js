// The firmware's modules, as manifest.json must list them. Paths are relative to the checkout's root.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";

const FOLDERS = ["chips", "modules"];

export const STALE_MANIFEST = "manifest.json does not match the source tree: run `node scripts/manifest.js`.";

function moduleNames(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"))
    .map((file) => posix.join(folder, ...file.slice(0, -".ts".length).split(sep)));
}

/** Each folder maps to its own path, so that relative imports resolve. A wildcard would preload no TypeScript. */
export function moduleLists() {
  const names = FOLDERS.filter(existsSync).flatMap(moduleNames).sort();
  const folders = names.map((name) => [`${posix.dirname(name)}/*`, `./${posix.dirname(name)}/*`]);
  return { modules: { main: "./main", ...Object.fromEntries(folders) }, preload: ["main", ...names] };
}

export function isManifestCurrent() {
  const { modules, preload } = JSON.parse(readFileSync("manifest.json", "utf8"));
  return isDeepStrictEqual({ modules, preload }, moduleLists());
}
