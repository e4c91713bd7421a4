import assert from "node:assert/strict";
import { assertUnharmed, CHIPS, isPhilips, poweredRig } from "../support/rig.js";

describe("a flashover that a hang follows", () => {
  for (const [chip, bus] of CHIPS.flatMap((chip) => ["sound", "stuck"].map((bus) => [chip, bus]))) {
    it(`does the ${chip}'s tube no harm, however long after it the hang comes, on a ${bus} bus`, () => {
      const rig = poweredRig(chip);
      const { set } = rig;
      // A Philips chip has no switch that stops the scan. Its worst is to run with wrong crystal bits.
      const isAmiss = () =>
        isPhilips(chip) ? set.chip.functions().crystals === 2 : set.chip.verticalStopped;
      const isLit = () =>
        isPhilips(chip)
          ? set.chip.functions().running
          : set.chip.bright && !set.chip.blanked && set.chip.lineDrive;
      let collapses = 0;
      for (let afterMs = 0; afterMs < 150; afterMs += 6) {
        set.bus.release();
        for (const line of ["power clear", "power on"]) rig.ask(line);
        // Long enough for the tube to be hot, and for the restart not to count as a loop.
        set.advance(61_000 + afterMs / 2);
        do set.chip.corrupt();
        while (!(isAmiss() && isLit()));
        if (bus === "stuck") set.bus.stickSda(Infinity);
        set.advance(afterMs);
        if (isAmiss()) collapses++;
        set.hang();
        assertUnharmed(rig);
      }
      assert.ok(collapses > 0, "some hangs come before the raster is mended");
    });
  }
});
