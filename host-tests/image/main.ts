// `npm run test:image`. Its arguments go to mocha, such as `--grep la76850`.
import { spawnSync } from "node:child_process";
import { missingTools } from "./tools.js";

const missing = missingTools();
for (const line of missing) console.error(line);
if (missing.length > 0) process.exit(1);

const options = [
  "--no-config",
  "--import=tsx",
  "--require=./host-tests/support/worded-assert.cjs",
  "--timeout=1800000",
  "--reporter=./host-tests/support/reporter.cjs",
];
const mocha = ["node_modules/mocha/bin/mocha.js", ...options, "host-tests/image/*.image.ts"];
process.exitCode =
  spawnSync(process.execPath, [...mocha, ...process.argv.slice(2)], { stdio: "inherit" }).status ?? 1;
