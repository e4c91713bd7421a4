import assert from "node:assert/strict";
import { scanErrors, scanHostileAerial } from "../../bench/aerials.js";
import { seeds } from "../../bench/report.js";
import {
  assertUnharmed,
  begin,
  channels,
  CHIPS,
  NTSC,
  powerCycle,
  poweredRig,
  station,
} from "../support/rig.js";

function assertFinds(chip, route, stations, options) {
  const rig = poweredRig(chip, { stations, ...options });
  rig.ask(`scan ${route}`);
  assert.deepEqual(scanErrors(chip, stations, channels(rig)), []);
  assertUnharmed(rig);
  return rig;
}

describe("a scan", () => {
  for (const slowdown of [1, 2, 4, 1.4, { sync: 4 }, { if: 4 }, { colour: 4 }, { tuner: 4 }]) {
    it(`is right on random aerials with delays of ${JSON.stringify(slowdown)} times the typical`, () => {
      assert.deepEqual(
        seeds(typeof slowdown === "number" ? 24 : 8).flatMap(
          (seed) => scanHostileAerial(seed, slowdown).errors,
        ),
        [],
      );
    });
  }

  for (const chip of CHIPS) {
    it(`on the ${chip} finds carriers 500 kHz off, and comes back the same after a power cycle`, () => {
      const stations = [
        station(174_750, NTSC),
        station(182_750),
        station(188_750, { soundKHz: 6000 }),
        station(855_750),
      ];
      const rig = assertFinds(chip, "europe-west", stations);
      const state = () => [
        channels(rig),
        rig.ask("power on"),
        [...rig.set.chip.registers],
        rig.set.tuner.tunedKHz,
      ];
      const before = state();
      assert.deepEqual(
        before[0].map(({ name }) => name),
        ["E5", "E6", "E7", "E69"],
      );
      powerCycle(rig);
      assert.deepEqual(state(), before);
    });

    it(`on the ${chip} finds one weak station behind the slowest parts, and nothing on an empty aerial`, () => {
      assertFinds(chip, "uk", [station(847_250, { levelDbuv: 35 })], { slowdown: 4 });
      assertFinds(chip, "uk", []);
    });
  }

  it("learns each of the M52779SP's possible AFT codes, wherever the first station lies", () => {
    for (const seed of seeds(32))
      assertFinds("m52779sp", "uk", [station(470_750 + 31 * seed), station(479_250)], { seed });
  });

  it("learns them again when the chip has been replaced", () => {
    const first = assertFinds("m52779sp", "uk", [station(471_250)]);
    for (const seed of seeds(12))
      assertFinds("m52779sp", "uk", [station(479_400)], { seed, flash: first.set.flash.bytes.slice() });
  });

  it("finds a picture 500 kHz above a neighbour's sound", () => {
    const stations = [station(259_250, { soundKHz: 6500 }), station(266_250)];
    assertFinds("m52779sp", "europe-west", stations);
    assertFinds("m52727sp", "sweep", stations);
  });

  it("does not take the next channel's picture for a sound carrier", () => {
    assertFinds(
      "m52300bsp",
      "us-cable",
      [181_250, 187_250, 193_250].map((kHz) => station(kHz, { ...NTSC, soundKHz: 4500 })),
    );
  });

  it("does not take a slow killer for a quick one when the first station needs no centring", () => {
    const stations = [station(470_975), station(479_250, NTSC), station(487_250, { colour: "SECAM" })];
    for (const slowdown of [2, 4]) assertFinds("m52727sp", "uk", stations, { slowdown });
    for (const slowdown of [2, 4]) assert.deepEqual(scanHostileAerial(985, slowdown).errors, []);
  });

  it("sweeps up a modulator that is on no channel", () => {
    const rig = assertFinds("m52779sp", "sweep", [station(48_250), station(594_720), station(863_250)]);
    assert.match(channels(rig)[1].name, /^594\.\d\d MHz$/);
  });

  it("says which channels the tuner cannot reach", () => {
    assert.deepEqual(poweredRig().ask("scan new-zealand").skipped, ["1"]);
  });

  it("names a detuned IF rather than store wrong carriers", () => {
    const rig = poweredRig("la76850");
    rig.set.detuneVcoKHz = -1500;
    assert.throws(() => rig.ask("scan europe-west"), /AFT does not pass through its centre/);
  });

  describe("with a list already stored", () => {
    let rig, before;
    beforeEach(() => {
      rig = assertFinds("m52779sp", "uk", [station(471_250), station(599_250)]);
      rig.ask('channel rename 2 "Mine"');
      before = channels(rig);
      rig.set.aerial.setStations([station(479_250), station(599_250)]);
    });

    it("adds only new stations, after the old", () => {
      assert.equal(rig.ask("scan uk add").found, 1);
      assert.deepEqual(
        channels(rig).map(({ name }) => name),
        ["21", "Mine", "22"],
      );
    });

    it("replaces the list", () => {
      rig.ask("scan uk");
      assert.deepEqual(
        channels(rig).map(({ name }) => name),
        ["22", "37"],
      );
    });

    it("keeps the list if it finds nothing", () => {
      rig.set.aerial.setStations([]);
      assert.equal(rig.ask("scan uk").found, 0);
      assert.deepEqual(channels(rig), before);
    });

    for (const [how, message] of [
      ["cancel", /cancelled/],
      ["power off", /the set is off/],
    ]) {
      it(`keeps the list after "${how}"`, () => {
        const scan = begin(rig, "scan uk", 2500);
        assert.throws(() => rig.ask("scan uk"), { kind: "busy" });
        rig.ask(how);
        assert.throws(scan.finish, message);
        rig.ask("power on");
        assert.deepEqual([channels(rig), rig.set.chip.blanked], [before, false]);
      });
    }

    it("keeps the list after a power cut", () => {
      begin(rig, "scan uk", 2500);
      powerCycle(rig);
      assert.deepEqual(channels(rig), before);
    });
  });
});
