// `build` makes the release image. `check` stops before the C compiler, and so needs no ESP-IDF.
import { fileURLToPath } from "node:url";
import { build } from "./firmware/build.js";
import { check } from "./firmware/check.js";
import { Failure } from "./firmware/toolchain.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const command = new Map(Object.entries({ build, check })).get(process.argv[2]);

if (!command || process.argv.length > 3) {
  console.error("Usage: node scripts/firmware.js build|check");
  process.exit(2);
}

try {
  await command();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
