import assert from "node:assert/strict";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { bundle } from "../../scripts/firmware/bundle.js";
import { arrowsForFunctions, sharePrivateNames } from "../../scripts/firmware/shrink.js";
import { CHIPS } from "../support/rig.js";
import { mainJob } from "../xs/main-job.js";

describe("the one script that the image is made of", () => {
  let script;
  let Television;
  before(async () => {
    script = await bundle("modules/television.ts");
    ({ Television } = await import(`data:text/javascript,${encodeURIComponent(script)}`));
  });

  for (const chip of CHIPS) {
    it(`does the main job on the ${chip} as the modules do`, () => {
      const board = referenceBoard(chip);
      assert.deepEqual(mainJob({ ...board, firmware: Television.boot }), mainJob(board));
    });
  }

  it("has no `var`, which XS would keep in RAM", () => assert.doesNotMatch(script, /\bvar [\w$]+[=;,]/));
});

describe("shrinking the script", () => {
  const run = (code) => new Function(`${code};return result`)();

  it("leaves a function callable above its place, and one that needs its own call as it is", () => {
    const code = arrowsForFunctions(`
      const result = [twice(2), own.call({ n: 3 }), count(1, 2), [...steps()]];
      function twice(n, by = 2) { return n * by; }
      function own() { return this.n; }
      function count() { return arguments.length; }
      function* steps() { yield 1; }`);
    assert.deepEqual(run(code), [4, 3, 2, [1]]);
    assert.doesNotMatch(code, /function twice/);
  });

  it("keeps the private fields of a class and of its parent apart", () => {
    const code = sharePrivateNames(`
      class A { #one = 1; a() { return this.#one; } }
      class B extends A { #two = 2; b() { return this.#two; } }
      const result = [new B().a(), new B().b()];`);
    assert.deepEqual([run(code), new Set(code.match(/#\w+/g)).size], [[1, 2], 1]);
    assert.throws(() => sharePrivateNames("class A { #a; b() { class C {} } }"), /inside another/);
  });
});
