import assert from "node:assert/strict";
import { Television } from "../../modules/television.js";
import { assertUnharmed, begin, get, powerCycle, poweredRig } from "../support/rig.js";

const NAMES = ["cut-off-red", "cut-off-green", "cut-off-blue"];

function onChip({ set }) {
  const { cutOffRed, cutOffGreen, cutOffBlue } = set.chip.functions();
  return [cutOffRed, cutOffGreen, cutOffBlue];
}

function showLine(rig) {
  const procedure = begin(rig, "align cut-off", 100);
  rig.ask("answer");
  rig.set.advance(100);
  return procedure;
}

/** Returns the refusal that ended the climb. */
function climb(rig, name) {
  for (let step = 0; step < 300; step++) {
    try {
      rig.ask(`adjust ${name} +1`);
    } catch (error) {
      return error.message;
    }
  }
}

for (const [chip, usual, rise, max] of [
  ["m52779sp", 16, 63, 255],
  ["m52727sp", 128, 63, 255],
  ["m52300bsp", 64, 31, 127],
]) {
  describe(`the ${chip}'s cut-offs on the service line`, () => {
    let rig;
    let brightWrites;

    function start(stored, options) {
      rig = poweredRig(chip, options);
      NAMES.forEach((name, index) => rig.ask(`set ${name} ${stored[index]}`));
      const model = rig.set.chip;
      brightWrites = 0;
      rig.set.bus.listen(
        () => (brightWrites += model.lineDrive && !model.blanked && model.verticalStopped && model.bright),
      );
    }

    afterEach(() => {
      rig.set.advance(1000);
      assert.equal(brightWrites, 0);
      assertUnharmed(rig);
    });

    it("start dim whatever is stored, which comes back on a cancel", () => {
      start([max, max, 5]);
      showLine(rig);
      assert.deepEqual([rig.set.chip.verticalStopped, onChip(rig)], [true, [usual, usual, 5]]);
      rig.ask("cancel");
      rig.set.advance(100);
      assert.deepEqual([rig.set.chip.verticalStopped, onChip(rig)], [false, [max, max, 5]]);
    });

    it("rise by a quarter of their range in all, and are saved as they were seen", () => {
      start([max, usual, 5]);
      const procedure = showLine(rig);
      for (const name of NAMES) assert.match(climb(rig, name), /stops at \d+; turn G2 up/);
      rig.ask("adjust cut-off-blue 0");
      climb(rig, "cut-off-blue");
      const tops = [usual + rise, usual + rise, 5 + rise];
      assert.deepEqual(onChip(rig), tops);
      rig.set.advance(1000);
      rig.ask("answer");
      procedure.finish();
      powerCycle(rig);
      assert.deepEqual(onChip(rig), tops);
      showLine(rig);
      assert.deepEqual(onChip(rig), [usual, usual, Math.min(usual, 5 + rise)]);
    });

    it("stop there under a held key too", () => {
      start([usual, usual, usual]);
      rig.ask("key menu 7 4 5 6 down down down ok");
      const cursorIsOn = (label) => rig.list("screen").rows.some(({ text }) => text.startsWith(`>${label}`));
      for (let row = 0; row < 12 && !cursorIsOn("cut-off"); row++) rig.ask("key down");
      for (const key of ["ok", "ok"]) {
        rig.ask(`key ${key}`);
        rig.set.advance(200);
      }
      rig.set.pressRemote("right", 28_000);
      rig.set.advance(20_000);
      assert.deepEqual([rig.set.chip.verticalStopped, onChip(rig)[0]], [true, usual + rise]);
    });

    it("are held down even if the stored values come back under the line", () => {
      let television;
      start([max, max, max], { firmware: (hardware) => (television = Television.boot(hardware)) });
      showLine(rig);
      // As a save that fails does.
      television.settings.revert(television.settings.alignment);
      television.fitting.current.picture.reload();
      assert.deepEqual(onChip(rig), Array(3).fill(usual + rise));
    });

    it("give no line where the board's limits keep them bright", () => {
      start([usual, max, usual], {
        edit: (profile) => (profile.limits = { "cut-off-green": [max - 9, max] }),
      });
      assert.throws(showLine(rig).finish, /limits keep cut-off-green too high/);
      assert.deepEqual([rig.set.chip.verticalStopped, get(rig, "cut-off-green")], [false, max]);
    });
  });
}
