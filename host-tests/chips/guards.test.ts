import assert from "node:assert/strict";
import { Workbench } from "../simulator/workbench.js";
import { boot, openChip } from "../support/chips.js";
import { CHIPS } from "../support/rig.js";

const SHOWING = {
  blank: false,
  mute: false,
  lineDrive: true,
  serviceLine: false,
  input: "tuner",
  decoder: "PAL-4.43",
  colour: "PAL-4.43",
  fieldHz: 50,
  forceFieldRate: false,
  pattern: "none",
  ifKHz: null,
  soundKHz: null,
};

for (const name of CHIPS) {
  describe(`the order of the ${name}'s writes`, () => {
    it("never shows a change that comes along with blanking or unblanking", () => {
      const { set, i2c } = new Workbench(name).supply(true);
      const chip = openChip(name, i2c);
      const adjustAll = (end) => {
        for (const { name, max } of chip.controls) if (name !== "volume") chip.setControl(name, end * max);
      };
      const picture = () => {
        const { contrast, brightness, sharpness, cutOffBlue, osdContrast } = set.chip.functions();
        return [contrast, brightness, sharpness, cutOffBlue, osdContrast].join();
      };
      set.advance(50);
      assert.ok(boot(chip));
      const shown = new Set();
      set.bus.listen(() => set.chip.blanked || shown.add(picture()));

      adjustAll(1);
      chip.apply(SHOWING);
      // A Philips chip keeps itself dark until the tube is warm.
      set.advance(6000);
      chip.refresh(chip.registerCount);
      const whole = picture();
      adjustAll(0);
      chip.apply({ ...SHOWING, blank: true });
      assert.notEqual(picture(), whole);
      assert.deepEqual([...shown], [whole]);
    });

    it("blanks with the first write that can", () => {
      const bench = new Workbench(name).start();
      const blanked = [];
      bench.set.bus.listen(() => blanked.push(bench.set.chip.blanked));
      boot(openChip(name, bench.i2c));
      // Another register enables the LA76850's mutes.
      assert.equal(blanked.lastIndexOf(false), name === "la76850" ? 0 : -1);
    });
  });
}
