/** "jungle-tv" here is the built package, reached through its own `exports` as any program would reach it. */
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { ROOT } from "../support/cli.js";
import { surfaceOf } from "./surface.js";

/** Importing it runs the command line. */
const PROGRAM = "junglectl/main.js";

/** The list has each path, and under it a line for each export: value or type, its name, and its members. */
const RELEASE = readFileSync(new URL("release-0.1.0.txt", import.meta.url), "utf8")
  .trim()
  .split(/\n(?! )/)
  .map((block) => {
    const [path, ...lines] = block.split("\n").map((line) => line.trim());
    const exports = lines
      .map((line) => line.split(" "))
      .map(([kind, name, ...members]) => ({ kind, name, members }));
    return { path, exports };
  });

describe("what release 0.1.0 let a program import", () => {
  it("is still there at run time, by every path", async () => {
    const missing = [];
    for (const { path, exports } of RELEASE.filter(({ path }) => path !== PROGRAM)) {
      const module = await import(`jungle-tv/dist/${path}`);
      for (const { kind, name } of exports)
        if (kind === "value" && module[name] === undefined) missing.push(`${path} ${name}`);
    }
    assert.ok(RELEASE.length > 300, `${RELEASE.length} paths`);
    assert.deepEqual(missing, []);
  });

  it("is still declared to TypeScript, with every member", () => {
    const surface = surfaceOf(
      ROOT,
      RELEASE.map(({ path }) => path),
    );
    const missing = RELEASE.flatMap(({ path, exports }) =>
      exports.flatMap(({ name, members }) => {
        const found = surface.get(path)?.get(name);
        if (!found) return `${path} ${name}`;
        return members
          .filter((member) => !found.members.includes(member))
          .map((member) => `${path} ${name}.${member}`);
      }),
    );
    assert.deepEqual(missing, []);
  });

  it("includes the program, the page, the profiles and package.json", () => {
    for (const path of [`dist/${PROGRAM}`, "dist/page/index.html", "boards/la76850.json", "package.json"]) {
      assert.ok(existsSync(createRequire(import.meta.url).resolve(`jungle-tv/${path}`)), path);
    }
  });
});
