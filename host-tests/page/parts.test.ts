import assert from "node:assert/strict";
import fc from "fast-check";
import { checkProfile } from "../../junglectl/page/views/check-profile.js";
import { referenceBoard, referenceProfile } from "../../junglectl/simulation/reference-boards.js";

describe("the profile editor's check", () => {
  const GOOD = JSON.stringify(referenceProfile("m52779sp"), null, 2);
  const lineOf = (text: string, mark: string) => text.slice(0, text.indexOf(mark)).split("\n").length;

  for (const [what, from, to, mark, pattern] of [
    ["a nested value", '"scl": 22', '"scl": 99', "99", /^bus\.scl:/],
    ["an item of a list", '"name": "yc"', '"name": 77777', "77777", /^inputs\[2\]\.name:/],
    ["an unknown field", '"yoke"', '"yolk"', "yolk", /^yolk: unknown field/],
    ["a value under a comment", '"scl": 22', '// "scl": {\n"scl": 99,', "99", /^bus\.scl:/],
    ["a missing field", '"sda": 21,', "", '"bus"', /^bus\.sda: missing/],
    ["bad syntax", '"sda": 21,', '"sda": 21', '"scl"', /^not valid JSON/],
  ] as const) {
    it(`finds the line of ${what}`, () => {
      const text = GOOD.replace(from, to);
      const verdict = checkProfile(text);
      assert.ok("problem" in verdict);
      assert.match(verdict.problem, pattern);
      assert.equal(verdict.line, lineOf(text, mark));
    });
  }

  it("warns of the pins that a module may lack", () => {
    const fields = (chip) =>
      checkProfile(JSON.stringify(referenceBoard(chip).profile)).warnings.map(
        (text) => text.split(" is ")[0],
      );
    assert.deepEqual(["m52779sp", "m52727sp", "la76850"].map(fields), [
      ["pip.ntscMode.pin: GPIO16", "pip.crystal443.pin: GPIO17"],
      [],
      ["inputs[1].select.pin: GPIO16"],
    ]);
  });

  it("has a verdict on any JSON", () => {
    fc.assert(
      fc.property(fc.json(), (text) => "problem" in checkProfile(text)),
      { seed: 1 },
    );
  });
});
