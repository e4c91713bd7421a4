import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const JUNGLECTL = join(ROOT, "dist/junglectl/main.js");

// No test may reach a set that is plugged into this computer, or its user's console history.
process.env.JUNGLE_PORT = "none";
process.env.XDG_STATE_HOME = mkdtempSync(join(tmpdir(), "jungle-state-"));
process.on("exit", () => rmSync(process.env.XDG_STATE_HOME, { recursive: true, force: true }));
delete process.env.COLUMNS;

/** The built command line, run in a scratch folder that each test gets afresh. Call it inside a `describe`. */
export function useCommandLine() {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "jungle-"))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));

  const run = (words, input = "") => {
    const args = typeof words === "string" ? words.split(" ") : words;
    return spawnSync(process.execPath, [JUNGLECTL, ...args], { cwd: folder, encoding: "utf8", input });
  };
  return {
    run,
    path: (name) => join(folder, name),
    write: (name, data) => writeFileSync(join(folder, name), data),
    json(line, input) {
      const { status, stdout, stderr } = run(`${line} --json`, input);
      assert.equal(status, 0, stderr);
      return JSON.parse(stdout);
    },
    refuses(words, expectedStatus, pattern) {
      const { status, stdout, stderr } = run(words);
      assert.match(stderr, /^junglectl: [^\n]+\n$/);
      assert.match(stderr, pattern);
      assert.deepEqual([status, stdout], [expectedStatus, ""]);
    },
  };
}
