import assert from "node:assert/strict";
import fc from "fast-check";
import { Refusal } from "../../modules/support/refusal.js";
import { Television } from "../../modules/television.js";
import { openChip } from "../support/chips.js";
import { begin, CHIPS, PAL, poweredRig } from "../support/rig.js";

const LINES = [
  ...[
    "try contrast 20",
    "try contrast 80 input=av",
    "try h-phase 3",
    "try h-phase 11 input=av",
    "try afc-gain 1",
  ],
  ...[
    "set brightness 31",
    "set h-phase 6 field-hz=60",
    "undo",
    "revert",
    "save",
    "align previous",
    "reset user",
  ],
  ...[
    "picture vivid",
    "key picture",
    "known-state on",
    "known-state off",
    "input av",
    "key input",
    "key previous",
  ],
  ...["preset save One input=av", "preset use One", "preset none"],
];

describe("the controls on their way to the chip", () => {
  for (const chip of CHIPS) {
    it(`are never passed over as unchanged on the ${chip}: a fresh load finds nothing to put right`, () => {
      let television;
      const rig = poweredRig(chip, { firmware: (hardware) => (television = Television.boot(hardware)) });
      rig.set.connect("av", PAL);
      const property = fc.property(fc.constantFrom(...LINES), (line) => {
        try {
          rig.ask(line);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
        rig.set.advance(30);
        const { board, controls, picture } = television.fitting.current;
        if (picture.knownState) return;
        const fresh = openChip(chip, { write: () => true, read: () => true });
        for (const control of fresh.controls)
          fresh.setControl(control.name, controls.get(control, picture.scope));
        fresh.apply(picture.mode);
        const sent = (each) => [...each.registers.rows()].filter(({ access }) => access !== "status");
        assert.deepEqual(sent(board.chip), sent(fresh));
      });
      fc.assert(property, { seed: 1, numRuns: 400, endOnFailure: true });
    });
  }

  it("arrive before the picture does, after an alignment is cancelled at the other field rate", () => {
    const rig = poweredRig("la76850");
    const { set } = rig;
    set.connect("av", PAL);
    for (const line of ["input av", "set v-size 5 field-hz=60", "set v-size 40 field-hz=50"]) rig.ask(line);
    for (const line of ["set contrast 90 input=av", "set gamma 1 input=av"]) rig.ask(line);
    for (let attempt = 0; attempt < 30; attempt++) {
      begin(rig, "align geometry field-hz=60", 200 + attempt);
      rig.client.ask("cancel").next();
      assert.ok(set.runUntil(() => set.chip.blanked, 50) && set.runUntil(() => !set.chip.blanked, 500));
      assert.equal(set.chip.geometry.size, 40);
      set.advance(1000);
    }
  });

  it("arrive before the picture does, after a reset of the user's settings", () => {
    const rig = poweredRig();
    const { chip } = rig.set;
    rig.set.connect("av", PAL);
    rig.ask("input av");
    const usual = chip.functions().contrast;
    rig.ask("set contrast 100");
    rig.client.ask("reset user").next();
    assert.ok(rig.set.runUntil(() => chip.blanked, 50) && rig.set.runUntil(() => !chip.blanked, 500));
    assert.equal(chip.functions().contrast, usual);
  });
});
