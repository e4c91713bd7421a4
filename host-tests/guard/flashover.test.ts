import assert from "node:assert/strict";
import { assertUnharmed, CHIPS, poweredRig } from "../support/rig.js";

describe("a flashover that a hang follows", () => {
  for (const chip of CHIPS) {
    it(`does the ${chip}'s tube no harm, however long after it the hang comes`, () => {
      const rig = poweredRig(chip);
      const { set } = rig;
      let collapses = 0;
      for (let afterMs = 0; afterMs < 150; afterMs += 6) {
        rig.ask("power on");
        // Long enough for the tube to be hot, and for the restart not to count as a loop.
        set.advance(61_000 + afterMs / 2);
        do set.chip.corrupt();
        while (!(set.chip.verticalStopped && set.chip.bright && !set.chip.blanked && set.chip.lineDrive));
        set.advance(afterMs);
        if (set.chip.verticalStopped) collapses++;
        set.hang();
        assertUnharmed(rig);
      }
      assert.ok(collapses > 0, "some hangs come before the raster is mended");
    });
  }
});
