// Finds the Moddable SDK and ESP-IDF, and runs their programs.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { isManifestCurrent, STALE_MANIFEST } from "./module-lists.js";

/** Something for the user to put right: shown as one line. */
export class Failure extends Error {}

const SDK_HOSTS = { linux: "lin", darwin: "mac" };
const SDK_PROGRAMS = ["mcconfig", "xsc", "xsid", "xsl"];

function isOnPath(env, program) {
  return env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
}

/** The environment to run the SDK's programs in. */
export function findSdk() {
  const host = SDK_HOSTS[process.platform];
  if (!host) throw new Failure("The firmware builds on Linux and macOS only; on Windows, use WSL.");
  if (!process.env.MODDABLE) {
    throw new Failure("MODDABLE is not set: install the Moddable SDK and set MODDABLE to its folder.");
  }
  const sdk = resolve(process.env.MODDABLE);
  if (!existsSync(join(sdk, "tools/mcconfig/make.esp32.mk"))) {
    throw new Failure(`MODDABLE is ${sdk}, which holds no Moddable SDK.`);
  }
  const spaced = [sdk, process.cwd()].find((folder) => /\s/.test(folder));
  if (spaced)
    throw new Failure(`The SDK's makefiles cannot handle the space in "${spaced}": move that folder.`);

  const programs = ["release", "debug"].map((goal) => join(sdk, "build/bin", host, goal));
  const PATH = [resolve("node_modules/.bin"), ...programs, process.env.PATH ?? ""].join(delimiter);
  const env = { ...process.env, MODDABLE: sdk, PATH };
  const missing = SDK_PROGRAMS.find((program) => !isOnPath(env, program));
  if (missing) throw new Failure(`${missing} is missing: build the SDK's tools as its set-up guide says.`);
  if (!isOnPath(env, "make")) throw new Failure("make is missing: install GNU make.");
  if (!existsSync("node_modules/.bin/tsc")) throw new Failure("TypeScript is missing: run `npm ci`.");
  return env;
}

export function requireIdf({ IDF_PATH }) {
  if (!IDF_PATH) {
    throw new Failure(
      "IDF_PATH is not set: install ESP-IDF 6.0 and source its export.sh. `npm run firmware:check` runs without it.",
    );
  }
  if (!existsSync(join(IDF_PATH, "tools/idf.py"))) {
    throw new Failure(`IDF_PATH is ${IDF_PATH}, which holds no ESP-IDF.`);
  }
}

export function run(env, program, args, failure) {
  const { status, error } = spawnSync(program, args, { env, stdio: "inherit" });
  if (error) throw new Failure(`${program} could not be run: ${error.message}`);
  if (status !== 0) throw new Failure(failure);
}

/** Has the SDK write a makefile for the modules as they are, and checks their types. Returns that makefile's folder. */
export function configure(env) {
  const output = "build/check";
  if (!isManifestCurrent()) throw new Failure(STALE_MANIFEST);
  mkdirSync(output, { recursive: true });
  run(env, "mcconfig", mcconfigArguments(output, "manifest.json"), "mcconfig rejected manifest.json.");
  const { tmp } = sdkFolders(output);
  if (!existsSync(join(tmp, "makefile"))) throw new Failure(`mcconfig wrote no makefile in ${tmp}.`);
  checkTypes(env, tmp);
  return tmp;
}

export function sdkFolders(output) {
  const [tmp, bin] = ["tmp", "bin"].map((kind) => join(output, kind, "esp32/release/jungle"));
  return { tmp, bin };
}

export function mcconfigArguments(output, manifest) {
  return ["-p", "esp32", "-o", resolve(output), resolve(manifest)];
}

/** The SDK starts tsc anew for every module, so the manifest turns checking off there, and it is done once here. */
function checkTypes(env, tmp) {
  const project = join(tmp, "tsconfig-check.json");
  const config = {
    extends: "./modules/tsconfig-base.json",
    compilerOptions: { noCheck: false, noResolve: false, noEmit: true, skipLibCheck: true },
    files: [resolve("main.ts")],
  };
  writeFileSync(project, JSON.stringify(config));
  run(env, "tsc", ["-p", project], "The firmware does not type-check against the SDK's typings.");
}
