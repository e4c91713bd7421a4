import assert from "node:assert/strict";
import { describe, it } from "mocha";
import type { ChipName } from "../../simulator/chassis.js";
import { CHIP, NTSC, PAL, STATION_KHZ, Workbench } from "./workbench.js";

/** Every function that the datasheet's lists give a value other than 0 at the start. Philips gives no list. */
const INITIAL_FUNCTIONS: Partial<Record<ChipName, Record<string, number>>> = {
  m52779sp: {
    vco: 32,
    delayFine: 1,
    sharpness: 32,
    contrast: 32,
    delayTime: 2,
    tint: 64,
    colour: 32,
    hPhase: 8,
    brightness: 32,
    driveRed: 32,
    driveBlue: 32,
    cutOffRed: 16,
    cutOffGreen: 16,
    cutOffBlue: 16,
    trapFine1: 1,
    vPosition: 24,
    vSize: 32,
    peakAcl: 8,
  },
  m52727sp: {
    idAdjust: 32,
    contrast: 32,
    delayTime: 2,
    tint: 64,
    hPhase: 8,
    brightness: 32,
    driveRed: 32,
    driveBlue: 32,
    cutOffRed: 128,
    cutOffGreen: 128,
    cutOffBlue: 128,
    trapFine1: 1,
  },
  m52300bsp: {
    sharpness: 32,
    contrast: 64,
    coringLevel: 4,
    colour: 64,
    tint: 64,
    gammaPoint: 4,
    brightness: 64,
    driveRed: 32,
    driveBlue: 32,
    cutOffRed: 127,
    cutOffGreen: 127,
    cutOffBlue: 127,
    fleshCorrection: 1,
  },
  la76850: {
    testDisable: 1,
    hFrequency: 63,
    hPhase: 16,
    vSize: 64,
    vPosition: 32,
    hBlankLeft: 4,
    hBlankRight: 4,
    vLinearity: 16,
    vCompensation: 7,
    halfTone: 1,
    halfToneDefeat: 1,
    subBias: 64,
    brightness: 64,
    soundTrap: 1,
    contrast: 64,
    osdContrast: 64,
    trapTest: 4,
    filterSystem: 2,
    flybackBlankSwitch: 1,
    brightAblThreshold: 4,
    rfAgcDelay: 32,
    vifSystem: 1,
    sifSystem: 1,
    videoLevel: 4,
  },
};

for (const name of Object.keys(INITIAL_FUNCTIONS) as ChipName[]) {
  describe(`${name} model`, () => {
    it("decodes the initial table to the datasheet's initial values", () => {
      const { chip } = new Workbench(name).start().set;
      const nonZero = Object.entries(chip.functions()).filter(([, raw]) => raw !== 0);
      assert.deepEqual(Object.fromEntries(nonZero), INITIAL_FUNCTIONS[name]);
      assert.deepEqual(chip.misuse, []);
    });

    it("gives each bit to one function, or complains of it", () => {
      const bench = new Workbench(name).start();
      const { chip } = bench.set;
      const before = chip.functions();
      chip.registers.slice().forEach((value, subAddress) => {
        for (let bit = 1; bit < 0x100; bit <<= 1) {
          chip.misuse.length = 0;
          bench.write(subAddress, value ^ bit);
          const moved = Object.entries(chip.functions()).filter(([key, raw]) => raw !== before[key]);
          assert.equal(moved.length + chip.misuse.length, 1, `sub-address ${subAddress}, mask ${bit}`);
          bench.write(subAddress, value);
        }
      });
    });

    it("has new random registers after each power-up and flashover", () => {
      const bench = new Workbench(name).start();
      const { chip } = bench.set;
      const images = [chip.registers.join()];
      for (const upset of [
        () => bench.supply(false).supply(true),
        () => bench.supply(false).supply(true),
        () => chip.corrupt(),
      ]) {
        upset();
        images.push(chip.registers.join());
      }
      assert.equal(new Set(images).size, 4);
    });

    it("records a write of several registers, and one to no register", () => {
      const { set, i2c } = new Workbench(name).start();
      i2c.write(CHIP, Uint8Array.of(0x03, 1, 2));
      i2c.write(CHIP, Uint8Array.of(0x20, 0));
      assert.deepEqual(set.chip.misuse, [
        "several registers in one write from 03H",
        "sub-address 20H does not exist",
      ]);
    });
  });
}

describe("chip switches", () => {
  it("select AV and Y/C on the Mitsubishi PAL chips", () => {
    for (const [name, ycRegister, ycBits] of [
      ["m52779sp", 0x02, 0x04],
      ["m52727sp", 0x06, 0x14],
    ] as const) {
      const bench = new Workbench(name).start();
      bench.write(0x06, 0x04);
      assert.equal(bench.set.chip.input, "av");
      bench.write(ycRegister, ycBits);
      bench.set.connect("yc", PAL);
      assert.ok(bench.set.runUntil(() => bench.set.chip.showsColour, 100));
    }
  });

  it("blank the M52300BSP only with all three guns, and leave the rest to pins", () => {
    const bench = new Workbench("m52300bsp").start();
    const { chip } = bench.set;
    assert.deepEqual(
      [0x60, 0x30, 0x70].map((bits) => (bench.write(0x11, bits), chip.blanked)),
      [false, false, true],
    );
    assert.deepEqual([chip.muted, chip.lineDrive, chip.input], [true, true, "tuner"]);
    bench.drive(4, true);
    bench.drive(25, false);
    bench.drive(16, true);
    assert.deepEqual([chip.muted, chip.lineDrive, chip.input], [false, false, "av"]);
  });

  it("refuse a read of the M52300BSP", () => {
    const { set, i2c } = new Workbench("m52300bsp").start();
    assert.equal(i2c.read(CHIP, new Uint8Array(1)), false);
    assert.match(set.chip.misuse.join(), /write-only/);
  });

  it("mute the LA76850 only with test disable set", () => {
    const bench = new Workbench("la76850").start();
    const { chip } = bench.set;
    bench.write(0x1c, 40);
    bench.write(0x01, 0x70);
    assert.deepEqual([chip.blanked, chip.muted], [true, true]);
    bench.write(0x00, 0x3f);
    assert.deepEqual([chip.blanked, chip.muted], [false, false]);
  });

  it("force the LA76850's field rate by the count-down mode, and kill its sync", () => {
    const bench = new Workbench("la76850").start();
    bench.tuneAndSettle(STATION_KHZ);
    assert.deepEqual(
      [2, 3, 6, 1].map((mode) => (bench.write(0x06, mode), bench.set.chip.fieldHz)),
      [60, 50, 60, 50],
    );
    bench.write(0x02, 0xc0);
    assert.equal(
      bench.set.runUntil(() => bench.set.chip.hasSync, 200),
      false,
    );
  });
});

describe("m51285bfp model", () => {
  it("sees a burst only on its own crystal's frequency", () => {
    const bench = new Workbench().start();
    const killer = bench.hardware.openInput(33);
    bench.write(0x06, 0x04);
    bench.set.connect("av", NTSC);
    bench.drive(17, true);
    bench.drive(16, true);
    assert.equal(
      bench.set.runUntil(() => !killer.isHigh(), 200),
      false,
    );
    bench.drive(17, false);
    assert.equal(
      bench.set.runUntil(() => !killer.isHigh(), 40),
      true,
    );
  });

  it("follows its pins", () => {
    const bench = new Workbench().start();
    const { pip } = bench.set;
    for (const pin of [17, 18, 4, 23]) bench.drive(pin, true);
    bench.hardware.openAnalogOutput(19).write(0.5);
    assert.deepEqual(
      [pip.insetVisible, pip.system, pip.crystalKHz, pip.freeRun, pip.frame, pip.killerLevelMv, pip.misuse],
      [true, "PAL", 4433.619, true, true, 1650, []],
    );
  });

  it("records a high killer level in PAL, and an inset with the wrong crystal", () => {
    const bench = new Workbench().start();
    bench.drive(16, true);
    bench.drive(23, true);
    bench.hardware.openAnalogOutput(19).write(0.85);
    assert.equal(bench.set.pip.misuse.length, 0);
    bench.drive(16, false);
    assert.match(bench.set.pip.misuse.join(), /2\.8 V.*crystal/);
  });
});
