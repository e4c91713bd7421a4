import assert from "node:assert/strict";
import { parseJsonFile } from "../../junglectl/files/json.js";

const read = (text) => parseJsonFile(Buffer.from(text));

describe("a JSON file", () => {
  it("may have comments and trailing commas", () => {
    assert.deepEqual(read('// my set\n{ "bus": { "sda": 21, /* grey */ "scl": 22, }, }'), {
      bus: { sda: 21, scl: 22 },
    });
  });

  it("keeps a field named __proto__ as a field", () =>
    assert.deepEqual(Object.keys(read('{"__proto__": {}}')), ["__proto__"]));

  for (const [text, message] of [
    ['{\r\n"a": 1\r\n"b": 2}', /^line 3: not valid JSON: comma expected/],
    ['{\n"a": NaN}', /^line 2: not valid JSON/],
    ["// nothing", /^line 1: not valid JSON: value expected/],
    [" \n", /empty/],
    ["[".repeat(200_000), /nested too deeply/],
  ]) {
    it(`is refused with ${message}`, () => assert.throws(() => read(text), { message, kind: "usage" }));
  }
});
