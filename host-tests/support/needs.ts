import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli.js";

/** Skips the test with a reason, except in CI, where everything must be there. */
function need(context, present, reason) {
  if (present) return;
  assert.notEqual(process.env.CI, "true", reason);
  console.log(`    (skipped: ${reason})`);
  context.skip();
}

export function needProgram(context, name) {
  need(context, !spawnSync(name, ["--help"], { input: "" }).error, `${name} is not installed`);
}

function besideCheckout(context, folder, name) {
  const path = join(ROOT, folder, name);
  need(context, existsSync(path), `the reference data ${name} is not beside the checkout`);
  return path;
}

export const referenceCasePath = (context, name) => besideCheckout(context, "../shared/cases", name);
export const referenceCase = (context, name) => readFileSync(referenceCasePath(context, name), "utf8");
export const referenceData = (context, name) =>
  readFileSync(besideCheckout(context, "../shared/data", name), "utf8");
