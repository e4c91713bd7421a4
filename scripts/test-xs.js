// Installs the XS engine into build/xs, which takes a C compiler and a minute or two, and runs the tests that need it.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const FOLDER = "build/xs";
const STAMP = `${FOLDER}/installed`;
const ENGINE = { "@agoric/xsnap": "0.15.0", "@endo/init": "^1.1.12" };

function fail(message) {
  console.error(message);
  process.exit(1);
}

if (!existsSync(STAMP)) {
  const missing = ["cc", "make"].filter((tool) => spawnSync(tool, ["--version"]).error);
  if (missing.length > 0) fail(`The XS engine is built from source, and needs ${missing.join(" and ")}.`);
  console.error("Installing and building the XS engine...");
  mkdirSync(FOLDER, { recursive: true });
  const manifest = { private: true, dependencies: ENGINE, allowScripts: { "@agoric/xsnap": true } };
  writeFileSync(`${FOLDER}/package.json`, JSON.stringify(manifest));
  const flags = ["--prefix=.", "--no-audit", "--no-fund", "--loglevel=error", "--ignore-scripts=false"];
  if (spawnSync("npm", ["install", ...flags], { cwd: FOLDER, stdio: "inherit" }).status !== 0) {
    fail("The XS engine could not be installed.");
  }
  writeFileSync(STAMP, "");
}

if (!process.argv.includes("--install-only")) {
  const options = [
    "--no-config",
    "--import=tsx",
    "--require=./host-tests/support/worded-assert.cjs",
    "--timeout=1200000",
    "--reporter=./host-tests/support/reporter.cjs",
  ];
  const mocha = ["node_modules/mocha/bin/mocha.js", ...options, "host-tests/xs/*.xs.ts"];
  process.exitCode = spawnSync(process.execPath, mocha, { stdio: "inherit" }).status ?? 1;
}
