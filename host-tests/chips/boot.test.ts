import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { useCommandLine } from "../support/cli.js";
import { initialWrites } from "../support/initial-tables.js";
import { needProgram } from "../support/needs.js";
import {
  assertUnharmed,
  CHIPS,
  isPhilips,
  makeRig,
  poweredRig,
  recordBus,
  recordNotices,
} from "../support/rig.js";

/** By sub-address, the bits that are set over the datasheet's table: nearly all to keep the tube dark and safe. */
const SAFE_BITS = {
  m52779sp: { 0x0b: 0x40, 0x13: 0x10 },
  m52727sp: { 0x0b: 0x40 },
  m52300bsp: { 0x11: 0x70 },
  la76850: { 0x01: 0x60 },
  tda8376: { 0x0a: 0x40, 0x0b: 0x40, 0x0f: 0x08 },
  tda8366: { 0x0a: 0x40, 0x0b: 0x40, 0x0f: 0x08, 0x12: 0x80 },
};

/** The sub-addresses that can stop the vertical scan or slow the line, which are also sent before each leave. */
const VITAL = {
  m52779sp: [0x13],
  m52727sp: [0x13],
  m52300bsp: [0x12],
  la76850: [0x00, 0x03],
  tda8376: [],
  tda8366: [0x00],
};

/** A burst counts as one write to each of its registers. */
const registersIn = ([first, ...values]) => values.map((value, at) => [first + at, value]);

function expectedWrites(chip) {
  return initialWrites(chip).map(([register, value]) => [register, value | (SAFE_BITS[chip][register] ?? 0)]);
}

function decodeWithSigrok(path, address) {
  const decoder = ["-P", "i2c:scl=scl:sda=sda", "-A", "i2c=address-write:address-read:data-write"];
  const { stdout } = spawnSync("sigrok-cli", ["-I", "vcd", "-i", path, ...decoder], {
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  const hexBytes = (text) => [...text.matchAll(/Data write: (\w\w)/g)].map(([, byte]) => parseInt(byte, 16));
  return stdout
    .split("Address ")
    .filter((text) => text.startsWith(`write: ${address}`))
    .map(hexBytes);
}

for (const chip of CHIPS) {
  describe(`${chip} at power-on`, () => {
    const cli = useCommandLine();
    const expected = expectedWrites(chip);

    it("writes the initial table, as sigrok reads it from the trace", function () {
      needProgram(this, "sigrok-cli");
      cli.json(`status --sim --chip ${chip} --trace boot.vcd`);
      const writes = decodeWithSigrok(cli.path("boot.vcd"), isPhilips(chip) ? "45" : "5D");
      assert.deepEqual(
        writes
          .flatMap(registersIn)
          .slice(0, expected.length)
          .sort(([left], [right]) => left - right),
        expected,
      );
      assert.equal(
        writes.some((bytes) => bytes.length > 2),
        isPhilips(chip),
      );
      if (chip === "la76850") assert.equal(writes[0][0], 0x00);
    });

    it("is blank and mute until the stored values are in, and for the whole warm-up", () => {
      const rig = poweredRig(chip);
      const { set } = rig;
      rig.ask("set h-phase 3");
      rig.ask("set contrast 100");
      set.unplug();
      set.plugIn();
      set.runUntil(() => set.supplyOn, 30_000);
      const startMs = set.nowMs;
      set.advance(55);
      set.runUntil(() => set.chip.fullyWritten, 100);
      assert.ok(set.runUntil(() => !set.chip.blanked || !set.chip.muted, 6000));
      assert.ok(set.nowMs - startMs >= 4000 && set.chip.lineDrive);
      assert.deepEqual(
        [set.chip.geometry.hPhase, set.chip.functions().contrast],
        [3, isPhilips(chip) ? 63 : 127],
      );
      assertUnharmed(rig);
    });

    it("then sends a changed register at once, and each register only by its turn", () => {
      const rig = poweredRig(chip);
      const bus = recordBus(rig);
      const writes = () => bus.filter(({ address, read }) => address === rig.set.chip.usualAddress && !read);
      rig.set.advance(2000);
      for (const [register] of expected) {
        const times = writes()
          .filter(({ bytes }) => registersIn(bytes).some(([written]) => written === register))
          .map(({ startMs }) => startMs);
        const gaps = times.slice(1).map((timeMs, index) => timeMs - times[index]);
        const [leastMs, mostMs] = VITAL[chip].includes(register) ? [0, 45] : [80, 200];
        assert.ok(
          gaps.length >= 9 && gaps.every((gapMs) => gapMs > leastMs && gapMs < mostMs),
          `${register}: ${gaps}`,
        );
      }
      bus.length = 0;
      rig.ask("try brightness 100");
      assert.equal(rig.set.chip.functions().brightness, isPhilips(chip) ? 63 : 127);
      assert.ok(writes().length <= 1 + VITAL[chip].length + 2 * Math.ceil(expected.length / 7));
    });
  });
}

describe("without a profile", () => {
  it("stays in standby, leaves the bus alone and says why", () => {
    const rig = makeRig("m52779sp", { profile: undefined });
    const notices = recordNotices(rig);
    const bus = recordBus(rig);
    rig.plugIn();
    assert.throws(() => rig.ask("power on"), /no board profile/);
    assert.throws(() => rig.ask("scan uk"), /no board profile/);
    rig.set.advance(10_000);
    const { chip, power, problem } = rig.ask("status");
    assert.deepEqual(
      [chip, power, bus, rig.set.supplyOn, rig.set.flash.steps],
      [null, "standby", [], false, 0],
    );
    assert.match(problem, /no board profile/);
    assert.ok(notices.includes(problem));
  });
});
