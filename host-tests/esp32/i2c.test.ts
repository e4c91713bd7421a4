import assert from "node:assert/strict";
import type { Hardware, I2cBus } from "../../modules/hardware/ports.js";
import { FakeEsp32 } from "./fake-sdk.js";

const OPTIONS = Object.freeze({ sda: 21, scl: 22, hz: 100_000, timeoutMs: 5 });
const [JUNGLE, TUNER, NOBODY] = [0x5d, 0x61, 0x10];

describe("ESP32 I²C", () => {
  let chip: FakeEsp32;
  let hardware: Hardware;
  let bus: I2cBus;

  beforeEach(() => {
    chip = new FakeEsp32();
    chip.timers.readCostUs = 1;
    chip.chips.set(JUNGLE, []).set(TUNER, []);
    hardware = chip.open();
    bus = hardware.openI2c(OPTIONS);
  });

  it("shares the pins between two chips", () => {
    const status = new Uint8Array(3);
    assert.ok(bus.write(JUNGLE, Uint8Array.of(1, 2)));
    assert.ok(bus.write(TUNER, Uint8Array.of(3, 4)));
    assert.ok(bus.write(JUNGLE, Uint8Array.of(5, 6)));
    assert.ok(bus.read(TUNER, status.subarray(1, 2)));
    assert.deepEqual(chip.chips.get(JUNGLE)?.flat(), [1, 2, 5, 6]);
    assert.deepEqual(chip.chips.get(TUNER), [[3, 4]]);
    assert.deepEqual([...status], [0, TUNER, 0]);
  });

  it("passes on the speed, and a timeout that no tick can cut short", () => {
    bus.write(JUNGLE, Uint8Array.of(0));
    assert.deepEqual([...chip.i2cDevices].at(-1), {
      data: 21,
      clock: 22,
      hz: 100_000,
      address: JUNGLE,
      timeout: 6,
    });
  });

  it("returns false when nothing answers, to an empty write too", () => {
    assert.equal(bus.write(NOBODY, Uint8Array.of(0)), false);
    assert.equal(bus.read(NOBODY, new Uint8Array(1)), false);
    assert.equal(bus.write(NOBODY, new Uint8Array()), false);
    assert.equal(bus.write(JUNGLE, new Uint8Array()), true);
  });

  it("does not blame the chip for a read-only buffer", () => {
    assert.throws(() => bus.read(JUNGLE, Object.preventExtensions(new Uint8Array(1))), /read-only/);
  });

  it("claims and checks its pins on opening", () => {
    assert.throws(() => hardware.openInput(OPTIONS.sda), /in use/);
    assert.throws(() => hardware.openI2c({ ...OPTIONS, sda: 34, scl: 19 }), /unusable/);
    assert.throws(() => hardware.openI2c({ ...OPTIONS, sda: 18, scl: 6 }), /GPIO 6/);
  });

  it("recovers with nine open-drain clocks and a stop, within standard-mode timing", () => {
    chip.history.length = 0;
    assert.equal(bus.recover(), true);
    const edges = chip.history.filter(({ state }) => ["low", "high", "released"].includes(state)).slice(2);
    const pulse = ["22 low", "22 released"];
    assert.deepEqual(
      edges.map(({ pin, state }) => `${pin} ${state}`),
      [...Array(9).fill(pulse).flat(), "22 low", "21 low", "22 released", "21 released"],
    );
    edges.slice(1).forEach(({ atUs }, index) => assert.ok(atUs - edges[index].atUs >= 4.7));
  });

  for (const line of ["sda", "scl"] as const) {
    it(`reports ${line} still low after a recovery, and works once it is free`, () => {
      bus.write(JUNGLE, Uint8Array.of(1));
      chip.isHeldLow = (pin) => pin === OPTIONS[line];
      assert.equal(bus.recover(), false);
      assert.equal(chip.pad(OPTIONS[line]), "i2c");
      assert.ok(bus.write(JUNGLE, Uint8Array.of(2)));
    });
  }

  it("floats and frees its pins on closing, and stays closed", () => {
    bus.write(JUNGLE, Uint8Array.of(1));
    bus.close();
    assert.deepEqual([chip.pad(21), chip.pad(22)], ["floating", "floating"]);
    assert.throws(() => bus.write(JUNGLE, Uint8Array.of(1)), /closed/);
    assert.throws(() => bus.recover(), /closed/);
    hardware.openOutput(21, true);
    bus.close();
    assert.equal(chip.pad(21), "high");
  });
});
