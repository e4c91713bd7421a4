/** The firmware with a TDA8376, a TDA8376A or a TDA8366: what no other chip asks of it. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { examineAlone, examineCapture } from "../../junglectl/link/import.js";
import { readProfile } from "../../junglectl/link/profile.js";
import { referenceProfile } from "../../junglectl/simulation/reference-boards.js";
import { sourceOf } from "../capture/exports.js";
import { asHexLog } from "../capture/more-exports.js";
import { useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import {
  assertUnharmed,
  asVariantA,
  follow,
  logOf,
  makeRig,
  NTSC,
  PAL,
  poweredRig,
  recordBus,
} from "../support/rig.js";

const ADDRESS = 0x45;
const [POR, STB, RBL] = [0x80, 0x10, 0x80];
const SETS = {
  TDA8376: ["tda8376", () => {}, 0x13],
  TDA8376A: ["tda8376", asVariantA, 0x16],
  TDA8366: ["tda8366", () => {}, 0x13],
};

/** Out of reset, then every register in standby and blank, and only then out of standby. */
function assertStartsInOrder(transfers, lastRegister) {
  const firstWrite = transfers.findIndex(({ read }) => !read);
  assert.ok(transfers.slice(0, firstWrite).some(({ bytes }) => bytes[0] & POR));
  assert.equal(transfers[firstWrite - 1].bytes[0] & POR, 0);
  const writes = transfers.flatMap(({ read, bytes: [first, ...values] }) =>
    read ? [] : values.map((value, at) => [first + at, value]),
  );
  const start = writes.findIndex(([register, value]) => register === 0x01 && value & STB);
  const before = new Map(writes.slice(0, start));
  assert.deepEqual(
    [...before.keys()],
    Array.from({ length: lastRegister + 1 }, (_, register) => register),
  );
  assert.equal(writes.find(([register]) => register === 0x10)[1] & RBL, RBL);
}

const ours = (bus) => bus.filter(({ address, acknowledged }) => address === ADDRESS && acknowledged);

for (const [title, [chip, edit, lastRegister]] of Object.entries(SETS)) {
  describe(`a set with a ${title}`, () => {
    const watching = (seed = 1, editMore = edit) => {
      const rig = poweredRig(chip, { seed, edit: (...both) => [edit(...both), editMore(...both)] });
      rig.set.connect("av", PAL);
      rig.ask("input av");
      rig.set.advance(1500);
      return rig;
    };

    it("starts it in the datasheet's order, and again after a dip of its supply", () => {
      for (let seed = 1; seed <= 6; seed++) {
        const rig = makeRig(chip, { seed, edit });
        const bus = recordBus(rig);
        rig.powerUp();
        assertStartsInOrder(ours(bus.splice(0)), lastRegister);
        rig.set.advance(1000 + 5 * seed);
        const registers = rig.set.chip.registers.join();
        bus.length = 0;
        rig.set.dipSupply();
        rig.set.advance(2500);
        const told = ours(bus).findIndex(({ read, bytes }) => read && bytes[0] & POR);
        assertStartsInOrder(ours(bus).slice(told), lastRegister);
        assert.deepEqual(
          [rig.set.chip.registers.join(), rig.set.chip.lineDrive, logOf(rig)[0].code],
          [registers, true, "dip"],
        );
        assertUnharmed(rig);
      }
    });

    it("writes every register before it leaves standby, when the read that showed a dip was lost", () => {
      const rig = watching();
      const registers = rig.set.chip.registers.join();
      rig.set.bus.floatReads(3);
      rig.set.dipSupply();
      rig.set.advance(2500);
      assert.deepEqual([rig.set.chip.registers.join(), rig.set.chip.lineDrive], [registers, true]);
      assertUnharmed(rig);
    });

    it("does not take a flashover that stops the line for a failed vertical stage", () => {
      for (let seed = 1; seed <= 12; seed++) {
        const rig = watching(seed);
        for (let flashovers = 0; flashovers < 8; flashovers++) {
          rig.set.chip.corrupt();
          rig.set.advance(1010);
        }
        assert.equal(rig.ask("status").power, "on", `seed ${seed}`);
      }
    });

    it("refuses the colour mode that has no function", () => {
      const rig = watching();
      rig.ask("service on");
      assert.throws(() => rig.ask("registers set system 7"), /no function at 7/);
    });

    it("switches off when the supply keeps dipping", () => {
      const rig = watching();
      for (let dips = 0; dips < 4; dips++) {
        rig.set.dipSupply();
        rig.set.advance(700);
      }
      assert.deepEqual([rig.set.supplyOn, rig.ask("status").power], [false, "protect"]);
      assert.match(logOf(rig)[0].detail, /keeps resetting/);
    });

    it("keeps the supply up through the soft stop", () => {
      const rig = watching();
      rig.client.ask("power off").next();
      const states = follow(rig, 1500, () => `${rig.set.chip.lineState} ${rig.set.supplyOn}`);
      assert.deepEqual(
        states.map(({ value }) => value),
        ["running true", "stopping true", "off true", "off false"],
      );
      assertUnharmed(rig);
    });

    for (const [fault, withinMs] of [
      ["xray", 120],
      ["verticalFailure", 750],
    ]) {
      it(`trips on ${fault} from the status byte alone, and latches as for a pin`, () => {
        for (let seed = 1; seed <= 6; seed++) {
          const rig = watching(seed, (profile) => [delete profile.protection.xray, delete profile.yoke]);
          rig.set.setFault(fault, true);
          assert.ok(
            rig.set.runUntil(() => !rig.set.supplyOn, withinMs),
            `seed ${seed}`,
          );
          rig.set.advance(200);
          assert.deepEqual([logOf(rig)[0].code, rig.ask("status").power], [fault, "protect"]);
          assert.match(logOf(rig)[0].detail, new RegExp(`as the ${chip} reports`));
          for (let tries = 0; tries < 2; tries++) assert.throws(() => rig.ask("power on"));
          assert.throws(() => rig.ask("power on"), /tripped 3 times/);
          assertUnharmed(rig);
        }
      });
    }

    it("shows 16:9 on one input and 4:3 on another, and aligns as for 4:3", () => {
      const rig = watching();
      const height = () => 100 + rig.set.deflection.truth(50).heightErrorPercent;
      const usual = height();
      rig.ask("set widescreen 1 input=av");
      assert.ok(Math.abs(height() / usual - 0.75) < 0.01, `${height()} of ${usual}`);
      rig.ask("align geometry field-hz=50");
      assert.ok(Math.abs(height() - 75) < 1.5, `${height()}`);
      rig.ask("tune 175250");
      assert.ok(Math.abs(height() - 100) < 1, `${height()}`);
    });

    it("names itself in a capture of burst writes, which gives back every control", async () => {
      const rig = watching();
      const values = {
        "h-size": 40,
        pincushion: 22,
        corner: 9,
        trapezium: 35,
        "v-slope": 28,
        "drive-green": 30,
      };
      for (const [name, value] of Object.entries(values)) rig.ask(`set ${name} ${value}`);
      const bus = recordBus(rig);
      rig.set.advance(1000);
      const capture = sourceOf(asHexLog(bus));
      const { bestChip, controls, notes, contradictions } = await examineAlone(capture, {});
      assert.deepEqual([bestChip, { ...controls, ...values }, contradictions], [chip, controls, []]);
      assert.match(notes.join(" "), new RegExp(`best is the ${title}\\..*crystals are \\[3.58, 4.43\\]`));
      const otherCrystals = { ...rig.ask("board").profile, crystals: [4.43] };
      const refused = await examineCapture(capture, readProfile(otherCrystals), {});
      assert.match(refused.contradictions.join(), /the profile says \[4.43\]: wrong crystals/);
    });
  });
}

describe("a Philips chip's profile", () => {
  const profileWith = (changes, chip = "tda8376") => readProfile({ ...referenceProfile(chip), ...changes });

  it("must name crystals that the chip can use", () => {
    assert.throws(() => profileWith({ crystals: undefined }), /crystals: missing; the line rate/);
    assert.throws(() => profileWith({ crystals: [4.43, 4.43] }), /cannot use \[4.43, 4.43\]/);
    assert.throws(() => profileWith({ crystals: [3.58] }), /secamDecoder.*with these crystals/);
    assert.throws(() => profileWith({ crystals: [4.43] }, "m52779sp"), /no such choice/);
    assert.deepEqual(profileWith({ crystals: [4.433619, 3.579545] }).crystals, [3.58, 4.43]);
  });

  it("must accept the TDA8366's second-hand map", () => {
    const rig = makeRig("tda8366", { edit: (profile) => (profile.acceptInferredLayout = false) });
    assert.throws(() => rig.powerUp(), /acceptInferredLayout/);
    assert.equal(rig.set.supplyOn, false);
  });

  for (const [crystals, fitted, signal] of [
    [[4.43], "4.43", PAL],
    [[3.58], "3.58", NTSC],
    [[3.575611, 3.582056], "3.58+3.58", { ...PAL, colour: "PAL-3.58" }],
    [[3.575611, 3.582056], "3.58+3.58", { ...NTSC, colour: "PAL-3.58" }],
  ]) {
    it(`with crystals of ${crystals} MHz gives ${signal.colour} at ${signal.fieldHz} Hz`, () => {
      const edit = (profile, chassis) => [
        Object.assign(profile, { crystals, secamDecoder: false }),
        (chassis.crystals = fitted),
      ];
      const rig = poweredRig("tda8376", { edit });
      rig.set.connect("av", signal);
      rig.ask("input av");
      rig.set.advance(1500);
      assert.deepEqual([rig.ask("status").colour, rig.set.chip.showsColour], [signal.colour, true]);
      assertUnharmed(rig);
    });
  }

  it("that names the other version never starts the line", () => {
    for (const edit of [
      (profile) => (profile.variant = "tda8376a"),
      (_, chassis) => (chassis.variant = "A"),
    ]) {
      const rig = makeRig("tda8376", { edit });
      rig.set.bus.listen(() => assert.equal(rig.set.chip.lineDrive, false));
      assert.throws(() => rig.powerUp(), /another version/);
      assertUnharmed(rig);
    }
  });

  it("never starts the line while the crystal bits come back wrong", () => {
    const rig = makeRig("tda8376");
    const { chip } = rig.set;
    const transmit = chip.transmit.bind(chip);
    chip.transmit = (into) => transmit(into) && ((into[1] ^= 1), true);
    rig.set.bus.listen(() => assert.equal(chip.functions().running && chip.fullyWritten, 0));
    assert.throws(() => rig.powerUp(), /does not echo its crystal bits/);
    assert.equal(rig.set.supplyOn, false);
  });

  it("may say that the vertical stage has no guard output, which the doctor suggests", () => {
    const unguarded = (verticalGuard) => (profile, chassis) => [
      Object.assign(profile, { verticalGuard }),
      (chassis.verticalGuard = false),
    ];
    const wrong = makeRig("tda8376", { edit: unguarded(true) });
    wrong.plugIn();
    assert.match(wrong.list("doctor").rows.find(({ ok }) => !ok).detail, /set verticalGuard to false/);
    const right = poweredRig("tda8376", { edit: unguarded(false) });
    right.set.advance(3000);
    assert.deepEqual([right.ask("status").power, right.set.chip.blanked], ["on", false]);
  });
});

describe("the trace of a Philips chip's start", () => {
  const cli = useCommandLine();
  for (const chip of ["tda8376", "tda8366"]) {
    it(`shows sigrok the ${chip}'s order`, function () {
      needProgram(this, "sigrok-cli");
      cli.json(`status --sim --chip ${chip} --trace boot.vcd`);
      const words = "-I vcd -P i2c:scl=scl:sda=sda -A i2c=address-write:address-read:data-write:data-read -i";
      const { stdout } = spawnSync("sigrok-cli", [...words.split(" "), cli.path("boot.vcd")], {
        encoding: "utf8",
        maxBuffer: 1e8,
      });
      const transfers = stdout
        .split("Address ")
        .filter((text) => /^\w+: 45/.test(text) && text.includes("Data"))
        .map((text) => ({
          read: text.startsWith("read"),
          bytes: [...text.matchAll(/Data \w+: (\w\w)/g)].map(([, byte]) => parseInt(byte, 16)),
        }));
      assertStartsInOrder(transfers, 0x13);
    });
  }
});
