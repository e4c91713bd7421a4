// Runs the benchmarks, or those named as arguments. With --write it also rewrites their sections of docs/benchmarks.md.
import { readFileSync, writeFileSync } from "node:fs";
import { docPage } from "../scripts/docs/pages.js";

const BENCHMARKS: Readonly<Record<string, () => Promise<string[]>>> = {
  tuning: async () => (await import("./tuning.js")).benchTuning(),
  alignment: async () => (await import("./alignment.js")).benchAlignment(),
  photos: async () => (await import("./photos.js")).benchPhotos(),
  camera: async () => (await import("./camera.js")).benchCamera(),
  import: async () => (await import("./import.js")).benchImport(),
  storage: async () => (await import("./storage.js")).benchStorage(),
  safety: async () => (await import("./safety.js")).benchSafety(),
  update: async () => (await import("./update.js")).benchUpdate(),
  remote: async () => (await import("./remote.js")).benchRemote(),
  engine: async () => (await import("./engine.js")).benchEngine(),
};

const words = process.argv.slice(2);
const names = words.filter((word) => word !== "--write");
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}"; use ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exit(2);
}

for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
  const table = (await BENCHMARKS[name]()).join("\n");
  console.log(`\n${name}\n\n${table}`);
  if (!words.includes("--write")) continue;
  const page = readFileSync(new URL("../docs/benchmarks.md", import.meta.url), "utf8");
  const section = new RegExp(`(?<=<!-- ${name} -->)[^]*?(?=<!-- end -->)`);
  writeFileSync(
    ...(await docPage(
      "benchmarks.md",
      page.replace(section, () => `\n\n${table}\n\n`),
    )),
  );
}
