import assert from "node:assert/strict";
import { commandLine } from "../../junglectl/link/client.js";
import { update } from "../../junglectl/link/update.js";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { Sofa } from "../menu/sofa.js";
import { assertUnharmed, CHIPS } from "../support/rig.js";
import { makeImage } from "../update/images.js";
import { portedRig } from "./ported-rig.js";

const logOf = (rig) => rig.list("log").rows.map(({ detail, count }) => [detail, count]);

describe("the firmware on its ESP32 ports", () => {
  for (const chip of CHIPS) {
    it(`takes the ${chip}'s reference profile, and obeys the built-in remote`, () => {
      const rig = portedRig(chip);
      rig.powerUp();
      new Sofa(rig)
        .press("menu")
        .sees(/Auto-tune/)
        .press("power");
      rig.set.advance(3000);
      assert.equal(rig.set.supplyOn, false);
      assertUnharmed(rig);
    });
  }

  it("takes the RTC watchdog's bite at power-on for the mains returning, however often", () => {
    let slowFlash = false;
    const rig = portedRig("m52779sp", {
      tamper: (calls) => slowFlash && (calls.resetCode = () => 7),
    });
    rig.powerUp();
    slowFlash = true;
    for (let plugIn = 0; plugIn < 4; plugIn++) {
      rig.set.restartController("power");
      rig.set.advance(65_000);
      assert.equal(rig.set.supplyOn, true);
    }
    assert.ok(!logOf(rig).some(([detail]) => detail.includes("restarted")));
  });

  describe("with a port that fails whenever the board is open", () => {
    let rig;
    let broken;

    beforeEach(() => {
      broken = true;
      const tamper = (calls) => {
        if (!broken) return;
        const { openCapture } = calls;
        calls.readCapture = () => assert.fail(new TypeError("invalid buffer"));
        // The port is read only once the receiver has seen something, as it soon does in a lit room.
        calls.openCapture = (pin) => {
          openCapture(pin);
          rig.set.ir.send(pin, [300, 1000]);
        };
      };
      rig = portedRig("m52779sp", { tamper, profile: undefined, codecs: NODE_CODECS });
      rig.set.plugIn();
      rig.client.ask(commandLine(["board", "load", referenceBoard("m52779sp").profile])).next();
      rig.set.advance(10_000);
    });

    it("leaves the board closed after three restarts, and the log has the error", () => {
      const { chip, problem } = rig.ask("status");
      assert.deepEqual([chip, rig.set.crashes.length, rig.set.pins.isOpen(26)], [null, 3, false]);
      assert.match(problem, /keeps restarting/);
      assert.deepEqual(logOf(rig).slice(0, 2), [
        ["the controller restarted: crash", 3],
        ["TypeError: invalid buffer", 3],
      ]);
    });

    it("tries once more at each plug-in, and is back on the console each time", () => {
      for (let plugIn = 1; plugIn <= 6; plugIn++) {
        rig.set.restartController("power");
        rig.set.advance(2000);
        assert.deepEqual([rig.ask("status").chip, rig.set.crashes.length], [null, 3 + plugIn]);
      }
    });

    it("takes an update, after which the set works", () => {
      const image = makeImage({ version: "9.0.0" });
      broken = false;
      rig.run(update(rig.client, image));
      assert.deepEqual([rig.ask("status").version, rig.ask("power on").power], ["9.0.0", "on"]);
    });

    it("takes a profile that does without the port", () => {
      rig.ask(commandLine(["board", "load", { ...referenceBoard("m52779sp").profile, ir: undefined }]));
      assert.equal(rig.ask("power on").problem, undefined);
    });
  });
});
