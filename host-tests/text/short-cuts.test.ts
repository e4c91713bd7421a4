import assert from "node:assert/strict";
import fc from "fast-check";
import { parseJsonInSteps } from "../../modules/support/parse-json.js";
import { closestName } from "../../modules/support/suggest.js";
import { finishNow } from "../../modules/support/tasks.js";
import { asciiJson, fromAscii, fromUtf8, toUtf8 } from "../../modules/support/text.js";

const SEEDED = { seed: 1, numRuns: 2000 };

function editDistance(from, to) {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const letter of from) {
    const next = [row[0] + 1];
    for (let at = 0; at < to.length; at++)
      next.push(Math.min(row[at] + Number(letter !== to[at]), row[at + 1] + 1, next[at] + 1));
    row = next;
  }
  return row.at(-1);
}

const depthOf = (value) =>
  typeof value === "object" && value !== null ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;

describe("the short cuts through text", () => {
  it("suggest the first name that takes the fewest edits: one for a short word, or else two", () => {
    const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 8 });
    const property = fc.property(word, fc.array(word, { maxLength: 6 }), (typed, names) => {
      const distances = names.map((name) => editDistance(typed, name));
      const fewest = Math.min(...distances);
      const expected = fewest <= (typed.length > 4 ? 2 : 1) ? names[distances.indexOf(fewest)] : undefined;
      assert.equal(closestName(typed.toUpperCase(), names), expected);
    });
    fc.assert(property, SEEDED);
  });

  it("read any bytes one to a character, and as UTF-8 only if they are that", () => {
    const bytes = fc.oneof(fc.uint8Array({ maxLength: 6 }), fc.uint8Array({ max: 127, maxLength: 200 }));
    const property = fc.property(bytes, (some) => {
      const asUtf8 = Buffer.from(some).toString();
      assert.equal(fromAscii(some), Buffer.from(some).toString("latin1"));
      assert.equal(fromUtf8(some), Buffer.from(asUtf8).equals(some) ? asUtf8 : null);
    });
    fc.assert(property, SEEDED);
  });

  it("write any text as UTF-8, and as JSON in printable ASCII", () => {
    const property = fc.property(
      fc.oneof(fc.string({ unit: "binary-ascii" }), fc.string({ unit: "binary" })),
      (text) => {
        assert.ok(Buffer.from(text).equals(toUtf8(text)));
        assert.match(asciiJson(text), /^[ -~]*$/);
        assert.equal(JSON.parse(asciiJson(text)), text);
      },
    );
    fc.assert(property, SEEDED);
  });

  it("refuse JSON by its depth, whatever brackets its strings hold", () => {
    const text = fc.string({ unit: fc.constantFrom(...'[]{}\\"a') });
    const nest = (leaf, layers) =>
      layers.reduce((inner, key) => (key.length % 2 ? [key, inner] : { [key]: inner }), leaf);
    const property = fc.property(text, fc.array(text, { maxLength: 12, size: "max" }), (leaf, layers) => {
      const value = nest(leaf, layers);
      const parse = () => finishNow(parseJsonInSteps(JSON.stringify(value), "it"));
      if (depthOf(value) > 8) assert.throws(parse, /nested too deeply/);
      else assert.deepEqual(parse(), value);
    });
    fc.assert(property, SEEDED);
  });
});
