import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { generatedPages } from "../scripts/docs/pages.js";
import { ROOT } from "./support/cli.js";

describe("the docs", () => {
  it('match the register maps and the profiles ("npm run docs" rewrites them)', async () => {
    for (const [path, text] of await generatedPages()) assert.equal(readFileSync(path, "utf8"), text, path);
  });

  it("link only to files that exist", () => {
    const pages = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
    for (const path of [join(ROOT, "README.md"), ...pages.map((name) => join(ROOT, "docs", name))]) {
      for (const [, target] of readFileSync(path, "utf8").matchAll(/\]\((?!https?:)([^)#]+)/g)) {
        assert.ok(existsSync(join(dirname(path), target)), `${path}: ${target}`);
      }
    }
  });
});
