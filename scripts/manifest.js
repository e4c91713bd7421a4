// Rewrites the `modules` and `preload` lists of manifest.json from the tree. With --check, only compares them.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { isManifestCurrent, moduleLists, STALE_MANIFEST } from "./firmware/module-lists.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const FILE = "manifest.json";

if (!process.argv.includes("--check")) {
  const manifest = { ...JSON.parse(readFileSync(FILE, "utf8")), ...moduleLists() };
  const options = { ...(await resolveConfig(FILE)), filepath: FILE };
  writeFileSync(FILE, await format(JSON.stringify(manifest, null, 2), options));
  console.log(`${FILE} lists ${manifest.preload.length} modules.`);
} else if (!isManifestCurrent()) {
  console.error(STALE_MANIFEST);
  process.exitCode = 1;
}
