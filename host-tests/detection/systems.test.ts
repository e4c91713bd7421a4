import assert from "node:assert/strict";
import {
  assertUnharmed,
  channels,
  follow,
  NTSC,
  PAL,
  powerCycle,
  poweredRig,
  station,
} from "../support/rig.js";
import { SYSTEMS } from "../support/signals.js";

function seen(rig) {
  const { colour, fieldHz } = rig.ask("status");
  return { colour, fieldHz };
}

function watching(chip, signal, options, input = "av") {
  const rig = poweredRig(chip, options);
  rig.set.connect(input, signal);
  rig.ask(`input ${input}`);
  return rig;
}

function valuesOf(rig, chipFunction, forMs) {
  return follow(rig, forMs, () => rig.set.chip.functions()[chipFunction]).map(({ value }) => value);
}

const weaken = ({ set }) => set.aerial.setStations([station(471_250, { levelDbuv: 39 })]);
const withoutSecam = (profile, chassis) => (profile.secamDecoder = chassis.secamDecoder = false);

describe("system detection", () => {
  for (const [chip, input] of [
    ["m52779sp", "av"],
    ["m52779sp", "yc"],
    ["m52727sp", "av"],
  ]) {
    it(`follows every change of source on the ${chip}'s ${input} within half a second`, () => {
      const rig = watching(chip, PAL, {}, input);
      const late = [];
      for (const from of SYSTEMS) {
        for (const to of SYSTEMS) {
          rig.set.connect(input, from);
          rig.set.advance(1500);
          rig.set.connect(input, to);
          // The request takes 2 ms to arrive.
          rig.set.advance(497);
          if (JSON.stringify(seen(rig)) !== JSON.stringify(to))
            late.push([from, to].map(Object.values).join(" to "));
        }
      }
      assert.deepEqual(late, []);
      assertUnharmed(rig);
    });
  }

  it("gets there on the slowest parts too, and stays", () => {
    const rig = watching("m52779sp", PAL, { slowdown: 4 });
    for (const signal of SYSTEMS) {
      rig.set.connect("av", signal);
      rig.set.advance(4000);
      assert.deepEqual(seen(rig), signal);
      assert.equal(
        rig.set.runUntil(() => rig.set.chip.showsColour === (signal.colour === "none"), 3000),
        false,
      );
    }
  });

  it("says unknown where the chip or the board cannot tell", () => {
    assert.deepEqual(seen(watching("la76850", NTSC)), { colour: null, fieldHz: 60 });
    assert.deepEqual(seen(watching("m52300bsp", NTSC)), { colour: null, fieldHz: null });
    const secam = { colour: "SECAM", fieldHz: 50 };
    const rig = watching("m52779sp", secam, { edit: withoutSecam, stations: [station(471_250, secam)] });
    assert.deepEqual(seen(rig), { colour: null, fieldHz: 50 });
    rig.ask("scan uk");
    assert.equal(channels(rig)[0].colour, null);
    assert.throws(() => rig.ask("system secam"), /cannot decode SECAM/);
  });

  it("sets trap, delay line, tint and geometry by the system", () => {
    const rig = watching("m52779sp", PAL);
    for (const line of [
      "tint 100",
      "luma-delay 1",
      "luma-delay-358 0",
      "luma-delay-secam 3",
      "v-size 20 field-hz=50",
      "v-size 40 field-hz=60",
    ]) {
      rig.ask(`set ${line}`);
    }
    const settingsFor = (signal, input = "av") => {
      rig.set.connect(input, signal);
      rig.set.advance(600);
      const { trap, delayTime, tint, vSize } = rig.set.chip.functions();
      return [trap, delayTime, tint, vSize];
    };
    assert.deepEqual(settingsFor(PAL), [1, 1, 64, 20]);
    assert.deepEqual(settingsFor(NTSC), [1, 0, 127, 40]);
    assert.deepEqual(settingsFor({ colour: "SECAM", fieldHz: 50 }), [1, 3, 64, 20]);
    assert.equal(settingsFor({ colour: "none", fieldHz: 50 })[0], 0);
    rig.ask("input yc");
    assert.deepEqual(settingsFor(PAL, "yc"), [0, 1, 64, 20]);
  });

  it("tells the picture-in-picture encoder", () => {
    const rig = watching("m52779sp", NTSC);
    const { set } = rig;
    set.advance(100);
    assert.equal(set.pip.crystalKHz, 3579.545);
    set.connect("av", PAL);
    set.advance(600);
    assert.equal(set.pip.crystalKHz, 4433.619);
    assertUnharmed(rig);
  });

  it("remembers an input's system over a power cycle, and tries it first", () => {
    const rig = watching("m52779sp", { colour: "NTSC-4.43", fieldHz: 60 });
    rig.set.advance(6000);
    rig.set.unplug();
    rig.set.plugIn();
    rig.set.runUntil(() => rig.set.supplyOn, 30_000);
    assert.ok(rig.set.runUntil(() => rig.set.chip.hasSync, 1000));
    assert.deepEqual(valuesOf(rig, "system", 5000), [0b010]);
  });

  it("holds a marginal signal's system", () => {
    for (let seed = 1; seed <= 6; seed++) {
      const rig = poweredRig("m52779sp", { seed, stations: [station(471_250)] });
      rig.ask("scan uk");
      weaken(rig);
      assert.deepEqual(
        [valuesOf(rig, "trap", 10_000), valuesOf(rig, "system", 30_000), seen(rig)],
        [[1], [0], PAL],
      );
    }
  });

  it("gives a programme that is marginal from its first moment time to show colour", () => {
    for (let seed = 1; seed <= 20; seed++) {
      const rig = poweredRig("m52779sp", { seed, stations: [station(471_250)] });
      rig.ask("scan uk");
      rig.ask("input av");
      weaken(rig);
      assert.equal(rig.ask("programme 1").colour, "PAL-4.43", `seed ${seed}`);
      assert.deepEqual(valuesOf(rig, "trap", 3000), [1], `seed ${seed}`);
    }
  });

  it("takes no first fade for monochrome, and a lasting one within five seconds", () => {
    for (let seed = 1; seed <= 40; seed++) {
      const rig = poweredRig("m52779sp", { seed, stations: [station(471_250)] });
      rig.ask("scan uk");
      weaken(rig);
      assert.deepEqual(valuesOf(rig, "trap", 3000), [1], `seed ${seed}`);
      rig.set.aerial.setStations([station(471_250, { levelDbuv: 35 })]);
      rig.set.advance(5000);
      assert.equal(seen(rig).colour, "none", `seed ${seed}`);
    }
  });

  it("leaves a forced system alone, until it is set back to auto", () => {
    const rig = watching("m52779sp", PAL);
    rig.ask("system ntsc-4.43");
    rig.set.advance(2000);
    assert.equal(powerCycle(rig).colour, "NTSC-4.43");
    assert.deepEqual([rig.set.chip.functions().system, rig.set.chip.showsColour], [0b010, false]);
    rig.ask("system none");
    assert.equal(rig.set.chip.functions().colour, 0);
    assert.equal(rig.ask("system auto").colour, "PAL-4.43");
  });

  it("is never fooled into lock by noise", () => {
    const rig = poweredRig("m52727sp", { stations: [] });
    assert.equal(
      rig.set.runUntil(() => !rig.set.chip.muted, 300_000),
      false,
    );
  });
});
