import assert from "node:assert/strict";
import fc from "fast-check";
import { openChip } from "../../chips/catalogue.js";
import { Refusal } from "../../modules/support/refusal.js";
import { Television } from "../../modules/television.js";
import { CHIPS, PAL, poweredRig } from "../support/rig.js";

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
        const { board, controls, picture } = television.receiver;
        if (picture.knownState) return;
        const fresh = openChip(chip, { write: () => true, read: () => true });
        for (const control of fresh.controls)
          fresh.setControl(control.name, controls.get(control, picture.scope));
        fresh.apply(picture.mode);
        const sent = (each) => each.registers.dump().filter(({ access }) => access !== "status");
        assert.deepEqual(sent(board.chip), sent(fresh));
      });
      fc.assert(property, { seed: 1, numRuns: 400, endOnFailure: true });
    });
  }
});
