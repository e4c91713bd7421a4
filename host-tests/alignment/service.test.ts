import { Adc } from "../../simulator/adc.js";
import assert from "node:assert/strict";
import { seeds } from "../../bench/report.js";
import {
  assertUnharmed,
  begin,
  channels,
  CHIPS,
  converse,
  get,
  powerCycle,
  poweredRig,
  station,
} from "../support/rig.js";

const STATION_KHZ = 471_250;

function tuned(chip, options) {
  const rig = poweredRig(chip, { stations: [station(STATION_KHZ, { levelDbuv: 60 })], ...options });
  rig.ask(`tune ${STATION_KHZ}`);
  return rig;
}

/** Takes the PIP's pins for a service point. */
const wired = (point, sense, targetMv) => (profile, chassis) => {
  delete profile.pip;
  delete chassis.pip;
  profile[point] = { pin: 33, targetMv };
  chassis.pins[sense] = 33;
};

describe("service procedures", () => {
  it("are offered as far as the chip has the controls", () => {
    assert.deepEqual(
      CHIPS.map((chip) => poweredRig(chip).ask("procedures").procedures.join(" ")),
      [
        "if-vco rf-agc v-centre trap cut-off drive",
        "id-adjust trap cut-off drive",
        "cut-off drive",
        "rf-agc sub-brightness beam-limit cross",
        "v-slope drive",
        "rf-agc v-slope drive",
      ],
    );
    assert.throws(() => poweredRig("m52300bsp").ask("align trap"), /m52300bsp has nothing/);
  });

  it("centre the IF oscillator against AFT, however far off and whatever its codes", () => {
    for (const [index, detuneKHz] of [-400, -130, 0, 55, 400].entries()) {
      const rig = tuned("m52779sp", { seed: index + 1 });
      rig.set.detuneVcoKHz = detuneKHz;
      const { controls } = rig.ask("align if-vco");
      assert.ok(
        Math.abs(controls["if-vco"] - (32 - detuneKHz / 20)) <= 1,
        `${detuneKHz}: ${controls["if-vco"]}`,
      );
      rig.ask("scan uk");
      assert.ok(Math.abs(channels(rig)[0].pictureKHz - STATION_KHZ) < 63);
    }
  });

  it("leave the IF oscillator alone when its coil is too far out, or there is no carrier", () => {
    const rig = tuned("m52779sp");
    rig.set.detuneVcoKHz = 900;
    assert.throws(() => rig.ask("align if-vco"), /turn the VCO coil/);
    assert.throws(() => rig.ask("align if-vco 600000"), /no station/);
    assert.equal(rig.set.chip.functions().vco, 32);
  });

  for (const [chip, edit] of [["la76850"], ["m52779sp", wired("rfAgc", "rfAgcSense", 1250)]]) {
    it(`put the ${chip}'s RF AGC take-over at the station's level`, () => {
      for (const seed of seeds(4)) {
        const rig = tuned(chip, { seed, edit });
        assert.ok(
          Math.abs(rig.set.chip.service.takeOverDbuv(rig.ask("align rf-agc").controls["rf-agc"]) - 60) <= 0.5,
        );
      }
      const rig = tuned(chip, { edit, stations: [station(STATION_KHZ, { levelDbuv: 100 })] });
      assert.throws(() => rig.ask("align rf-agc"), /too strong or too weak/);
      assert.equal(rig.set.chip.functions().rfAgcDelay, 32);
    });
  }

  it("balance the vertical ramp", () => {
    for (const seed of seeds(4)) {
      const rig = tuned("m52779sp", { seed, edit: wired("verticalBias", "verticalBiasSense", 1250) });
      // One steady voltage cannot show the ADC's ripple, which moves the balance by up to 0.4 of a 25 mV step.
      const balanced = rig.set.chip.service.balancedPosition - new Adc(seed).rippleMv(1250) / 25;
      assert.ok(Math.abs(rig.ask("align v-centre").controls["v-position"] - balanced) < 0.6);
    }
  });

  it("centre the ident", () => {
    for (const seed of seeds(4)) {
      const rig = tuned("m52727sp", { seed });
      assert.ok(
        Math.abs(rig.ask("align id-adjust").controls["id-adjust"] - rig.set.chip.service.identCentre) <= 1,
      );
      assert.equal(rig.ask("power on").colour, "PAL-4.43");
    }
    assert.throws(() => poweredRig("m52727sp").ask("align id-adjust"), /colour picture/);
  });

  it("fall back on the owner where the board gives no reading", () => {
    const rig = tuned("m52779sp");
    assert.deepEqual(
      converse(rig, "align rf-agc", () => ["adjust rf-agc 30", "adjust rf-agc -2", "answer"]).controls,
      { "rf-agc": 28 },
    );
    converse(rig, "align v-centre", () => {
      assert.throws(() => rig.ask("adjust v-size 1"), /unknown control for this step/);
      return ["adjust v-position +99", "answer"];
    });
    powerCycle(rig);
    assert.deepEqual([get(rig, "rf-agc"), get(rig, "v-position")], [28, 31]);
  });

  it("show the four trap settings, again on request, and keep the chosen one", () => {
    const rig = tuned("m52727sp");
    const shown = new Set();
    const trap = ({ trapFine1, trapFine2 }) => 2 * trapFine1 + trapFine2;
    rig.set.bus.listen(() => shown.add(trap(rig.set.chip.functions())));
    const answers = [4, 1];
    converse(rig, "align trap", () => `answer ${answers.shift()}`);
    assert.deepEqual([shown.size, answers, trap(rig.set.chip.functions())], [4, [], 1]);
  });

  it("use the LA76850's own patterns, and take them away again", () => {
    const rig = poweredRig("la76850");
    const patterns = ["sub-brightness", "beam-limit", "cross"].map((name) => {
      let pattern;
      converse(rig, `align ${name}`, () => ((pattern = rig.set.chip.functions().crossBlackWhite), "answer"));
      return pattern;
    });
    assert.deepEqual([patterns, rig.set.chip.functions().crossBlackWhite], [[1, 2, 3], 0]);
  });
});

for (const chip of ["m52779sp", "m52727sp", "m52300bsp"]) {
  describe(`the ${chip}'s service line`, () => {
    let rig, procedure, brightLines;
    beforeEach(() => {
      rig = tuned(chip);
      const model = rig.set.chip;
      rig.ask("set contrast 100");
      rig.ask("set brightness 100");
      // A real sensor cannot tell the service line from a failure.
      rig.set.pins.wireLevel(rig.set.chassis.pins.verticalFailure, () => model.verticalStopped);
      brightLines = 0;
      rig.set.bus.listen(() => (brightLines += model.verticalStopped && model.bright && !model.blanked));
      procedure = begin(rig, "align cut-off", 100);
      rig.ask("answer");
      rig.set.advance(100);
      assert.equal(model.verticalStopped, true);
      assert.throws(() => rig.ask("adjust cut-off-red +9"), /at a time/);
      rig.ask("adjust cut-off-red 9");
    });
    afterEach(() => {
      assert.equal(brightLines, 0);
      assertUnharmed(rig);
    });

    it("is never bright, whatever is asked for, and keeps the cut-offs", () => {
      rig.ask("try contrast 99");
      rig.set.advance(1000);
      rig.ask("answer");
      assert.equal(procedure.finish().controls["cut-off-red"], 9);
      assert.deepEqual([rig.set.chip.verticalStopped, rig.set.chip.functions().brightness], [false, 127]);
    });

    it("times out by itself, with the old values back", () => {
      rig.set.advance(31_000);
      assert.equal(rig.set.chip.verticalStopped, false);
      assert.throws(procedure.finish, /no answer for 30 s/);
      assert.notEqual(rig.set.chip.functions().cutOffRed, 9);
    });

    it("ends after three minutes even in busy hands", () => {
      const fiddle = () => {
        for (let turn = 0; turn < 10; turn++) {
          rig.set.advance(20_000);
          rig.ask("adjust cut-off-red +1");
        }
      };
      assert.throws(fiddle, /no procedure is waiting/);
      assert.throws(procedure.finish, /three minutes/);
    });

    it("is no excuse for an X-ray fault", () => {
      rig.set.setFault("xray", true);
      assert.ok(rig.set.runUntil(() => !rig.set.supplyOn, 120));
    });

    it("does not come back after standby", () => {
      rig.ask("power off");
      rig.ask("power on");
      assert.deepEqual([rig.set.chip.verticalStopped, rig.set.chip.functions().contrast], [false, 127]);
    });
  });
}
