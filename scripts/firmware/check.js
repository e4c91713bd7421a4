import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { PARTITIONS_FILE } from "./partitions.js";
import { configure, Failure, findSdk } from "./toolchain.js";

/** Progress, and the makefile asking git for the version of an ESP-IDF that is not there. */
const CHATTER = /^(# (tsc|xsc|xsid|xsl) |fatal: not a git repository)/;
const WARNING = /^### warning/;

/** Compiles, links and preloads every module. */
export function check() {
  const env = findSdk();
  const tmp = configure(env);
  const project = resolve(tmp, "xsProj-esp32");
  if (readFileSync(join(project, "partitions.csv"), "utf8") !== readFileSync(PARTITIONS_FILE, "utf8")) {
    throw new Failure(`The SDK has rewritten ${PARTITIONS_FILE}: see ${join(project, "partitions.csv")}.`);
  }

  const linked = join(tmp, "mc.xs.c");
  // The linker gives its warnings only when it runs.
  rmSync(linked, { force: true });
  // The makefile insists on ESP-IDF, which this target never uses.
  const withoutIdf = ["IDF_PATH=.", "IDF_VERSION=none", "-o", join(project, "build/config/sdkconfig.h")];
  console.log("Compiling and linking...");
  const make = ["-f", join(tmp, "makefile"), ...withoutIdf, resolve(linked)];
  const { status, stdout, stderr } = spawnSync("make", make, { env, encoding: "utf8" });
  const lines = `${stdout}${stderr}`.split("\n").filter((line) => line && !CHATTER.test(line));
  for (const line of lines) console.error(line);
  if (status !== 0 || !existsSync(linked)) throw new Failure("The firmware does not compile and link.");
  if (lines.some((line) => WARNING.test(line)))
    throw new Failure("The linker warns: what it names would take RAM.");
  console.log(`Linked and preloaded, with no C compiled: ${linked}`);
}
