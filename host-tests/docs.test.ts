import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readProfile } from "../junglectl/link/profile.js";
import { generatedPages } from "../scripts/docs/pages.js";
import { ROOT } from "./support/cli.js";

function anchorsOf(path) {
  const headings = readFileSync(path, "utf8").match(/(?<=^#+ ).+/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe("the docs", () => {
  it('match the register maps and the profiles ("npm run docs" rewrites them)', async () => {
    for (const [path, text] of await generatedPages()) assert.equal(readFileSync(path, "utf8"), text, path);
  });

  it("show a smallest profile that a set takes", () => {
    const [, json] = /smallest profile[^]*?```json([^]*?)```/.exec(
      readFileSync(join(ROOT, "docs/boards.md"), "utf8"),
    );
    assert.equal(readProfile(JSON.parse(json)).chip, "m52779sp");
  });

  it("link only to files and headings that exist", () => {
    const pages = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
    for (const path of [join(ROOT, "README.md"), ...pages.map((name) => join(ROOT, "docs", name))]) {
      for (const [link, file, anchor] of readFileSync(path, "utf8").matchAll(
        /\]\((?!https?:)([^)#]*)#?([^)]*)/g,
      )) {
        const target = file ? join(dirname(path), file) : path;
        assert.ok(existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), `${path}: ${link}`);
      }
    }
  });
});
