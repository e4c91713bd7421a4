import assert from "node:assert/strict";
import fc from "fast-check";
import { pictureY, screenX, screenY } from "../../junglectl/page/tube/raster.js";
import { checkProfile } from "../../junglectl/page/views/check-profile.js";
import { referenceBoard, referenceProfile } from "../../junglectl/simulation/reference-boards.js";

describe("the page's raster", () => {
  const RIGHT = {
    heightErrorPercent: 0,
    centreErrorPercent: 0,
    horizontalErrorPercent: 0,
    linearityRatio: 1,
    sRatio: 0.9,
  };
  const near = (actual: number, expected: number) =>
    assert.ok(Math.abs(actual - expected) < 1e-3, `${actual}, not ${expected}`);

  it("hides 5% of a right picture beyond each edge", () => {
    for (const place of [screenX, screenY]) {
      near(place(0.05, RIGHT), 0);
      near(place(0.95, RIGHT), 1);
    }
  });

  it("stretches the top half over the bottom by the linearity ratio", () => {
    const [top, middle, bottom] = [0, 0.5, 1].map((y) => screenY(y, { ...RIGHT, linearityRatio: 1.2 }));
    near((middle - top) / (bottom - middle), 1.2);
  });

  it("stretches the edges when the S-correction is short, and can be inverted", () => {
    const truth = { ...RIGHT, sRatio: 1.23 };
    const pitch = (y: number) => screenY(y + 0.04, truth) - screenY(y - 0.04, truth);
    assert.ok(pitch(0.085) > 1.3 * pitch(0.5));
    near(pictureY(screenY(0.3, truth), truth), 0.3);
  });
});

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
