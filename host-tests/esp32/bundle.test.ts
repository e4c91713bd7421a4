import assert from "node:assert/strict";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { bundle } from "../../scripts/firmware/bundle.js";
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
