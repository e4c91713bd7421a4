import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import { FLOORS } from "../scripts/lint/floors.js";
import { ROOT } from "./support/cli.js";

const eslint = new ESLint({ cwd: ROOT });

/** What a rule of the project's own configuration says of a file that holds only this line. */
async function complaints(file, line, rule = "jungle/floors") {
  const [{ messages }] = await eslint.lintText(line, { filePath: join(ROOT, file) });
  return messages.filter(({ ruleId, fatal }) => ruleId === rule || fatal).map(({ message }) => message);
}

describe("the floors of the firmware", () => {
  it("are kept by every file", async () => {
    const results = await eslint.lintFiles(["chips", "modules"]);
    const breaches = results.flatMap(({ filePath, messages }) =>
      messages
        .filter(({ ruleId }) => ruleId === "jungle/floors")
        .map(({ message }) => `${filePath}: ${message}`),
    );
    assert.ok(results.length > 200, `${results.length} files`);
    assert.deepEqual(breaches, []);
  });

  for (const [what, file, line, expected] of [
    [
      "an import from above",
      "modules/settings/store.ts",
      'import "../tuning/programmes.js";',
      /settings .* may not import tuning/,
    ],
    [
      "a type from above",
      "modules/alignment/knob.ts",
      'import type { Receiver } from "../receiver.js";',
      /may not import receiver\.ts/,
    ],
    [
      "an inline type",
      "modules/menu/page.ts",
      'type T = import("../television.js").Television;',
      /may not import television\.ts/,
    ],
    [
      "a re-export",
      "chips/chip.ts",
      'export * from "../modules/board/board.js";',
      /chips .* may not import board/,
    ],
    [
      "an import from the same floor",
      "modules/console/status.ts",
      'import "../menu/page.js";',
      /may not import menu/,
    ],
    [
      "a wrapper for the last release",
      "modules/television.ts",
      'import "../compat/receiver.js";',
      /on no floor/,
    ],
    ["a folder with no floor", "modules/teletext/page.ts", "export {};", /Give teletext a floor/],
    [
      "a circle of two files",
      "modules/menu/page.ts",
      'import type { Menus } from "./menus.js";',
      /circle of files: .*page\.ts → .*menus\.ts/,
    ],
    [
      "a longer circle",
      "modules/tuning/tuner.ts",
      'import "./sound.js";',
      /circle of files: .*sound\.ts → .* → .*tuner\.ts/,
    ],
    [
      "a circle of folders alone",
      "modules/console/inbox.ts",
      'import "./commands/update.js";',
      /circle of folders/,
    ],
  ]) {
    it(`refuse ${what}`, async () => assert.match((await complaints(file, line)).join(), expected));
  }

  it("allow an import from below, and one within a folder", async () => {
    assert.deepEqual(
      await complaints("modules/menu/operator.ts", 'import "../power/jobs.js"; import "./page.js";'),
      [],
    );
  });

  it("have no room for a blocking twin of work in steps", async () => {
    const twin = "export const load = (): void => finishNow(loadInSteps());";
    assert.match(
      (await complaints("modules/settings/store.ts", twin, "no-restricted-syntax")).join(),
      /in steps/,
    );
  });

  it("are those that docs/architecture.md draws", () => {
    const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
    const drawn = [...page.matchAll(/^ ?\d+ │ (.+?) +│/gm)].map(([, units]) =>
      units.replaceAll("/", "").split(/ +/),
    );
    assert.deepEqual(drawn.reverse(), FLOORS);
  });
});
