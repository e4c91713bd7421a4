import assert from "node:assert/strict";
import { Sofa } from "../menu/sofa.js";
import {
  assertUnharmed,
  channels,
  CHIPS,
  follow,
  get,
  NTSC,
  PAL,
  powerCycle,
  poweredRig,
  station,
} from "../support/rig.js";

const HOME_KHZ = 591_250;

function withProgrammes(chip, ...carriersKHz) {
  const rig = poweredRig(chip, { stations: carriersKHz.map((kHz) => station(kHz)) });
  for (const kHz of carriersKHz) {
    rig.ask(`tune ${kHz}`);
    rig.ask("channel store");
  }
  rig.ask("programme 1");
  return rig;
}

describe("a station that has drifted", () => {
  for (const chip of CHIPS) {
    it(`shows on the ${chip} within five seconds, up to 750 kHz either way`, () => {
      const rig = withProgrammes(chip, HOME_KHZ);
      for (const byKHz of [-750, -400, -300, 400, 750]) {
        rig.ask("input av");
        rig.set.aerial.setStations([station(HOME_KHZ + byKHz)]);
        const askedAtMs = rig.set.nowMs;
        rig.ask("programme 1");
        rig.set.advance(askedAtMs + 5000 - rig.set.nowMs);
        assert.deepEqual([rig.ask("status").locked, rig.set.chip.blanked], [true, false], `${byKHz} kHz`);
        rig.set.advance(10_000);
        assert.ok(
          Math.abs(rig.set.tuner.tunedKHz - HOME_KHZ - byKHz) < 190,
          `${byKHz}: ${rig.set.tuner.tunedKHz}`,
        );
      }
      assertUnharmed(rig);
    });
  }

  for (const [byKHz, isStored] of [
    [-1250, false],
    [1250, false],
    [-800, true],
  ]) {
    it(`is not replaced by a neighbour ${byKHz} kHz away`, () => {
      const rig = withProgrammes("m52779sp", HOME_KHZ);
      rig.set.aerial.setStations([station(HOME_KHZ + byKHz)]);
      if (isStored)
        for (const line of [`tune ${HOME_KHZ + byKHz}`, "channel store", "input av"]) rig.ask(line);
      rig.ask("programme 1");
      rig.set.advance(1000);
      assert.equal(
        rig.set.runUntil(() => rig.set.chip.hasSync, 15_000),
        false,
      );
    });
  }
});

describe("a scan of us-cable", () => {
  const systems = {
    "us-cable": { 2: 55_250, 3: 61_250, 5: 77_250, 7: 175_250, 8: 181_250 },
    "us-cable-hrc": { 2: 54_000, 3: 60_000, 1: 72_000, 5: 78_000, 7: 174_000, 8: 180_000 },
    "us-cable-irc": { 2: 55_250, 3: 61_250, 4: 67_250, 1: 73_250, 5: 79_250, 6: 85_250, 7: 175_250 },
  };
  for (const chip of CHIPS) {
    for (const [plan, carriers] of Object.entries(systems)) {
      it(`on the ${chip} finds and names ${plan}`, () => {
        const stations = Object.values(carriers).map((kHz) => station(kHz, { ...NTSC, soundKHz: 4500 }));
        const rig = poweredRig(chip, { stations });
        assert.deepEqual([rig.ask("scan us-cable").plan, get(rig, "region")], [plan, plan]);
        const found = channels(rig);
        assert.deepEqual(found.map(({ name }) => name).sort(), Object.keys(carriers));
        for (const { name, pictureKHz } of found)
          assert.ok(Math.abs(pictureKHz - carriers[name]) <= 125, name);
      });
    }
  }
});

describe("a field rate that keeps changing", () => {
  function onAv(chip) {
    const rig = poweredRig(chip);
    rig.set.connect("av", PAL);
    rig.ask("input av");
    rig.ask("set h-phase 3 field-hz=50");
    rig.ask("set h-phase 12 field-hz=60");
    return rig;
  }
  function jumps(rig, everyMs) {
    let count = 0;
    for (let swap = 0; swap * everyMs < 10_000; swap++) {
      rig.set.connect("av", swap % 2 ? PAL : NTSC);
      count += follow(rig, everyMs, () => rig.set.chip.functions().hPhase).length - 1;
    }
    return count;
  }

  for (const chip of ["m52779sp", "m52727sp", "la76850"]) {
    for (const [everyMs, most] of [
      [250, 1],
      [600, 2],
      [1200, 2],
    ]) {
      it(`every ${everyMs} ms leaves the ${chip}'s geometry still, until it has settled`, () => {
        const rig = onAv(chip);
        const count = jumps(rig, everyMs);
        assert.ok(count <= most, `${count} jumps`);
        for (const source of [NTSC, PAL]) {
          rig.set.connect("av", source);
          rig.set.advance(4000);
          assert.equal(rig.ask("status").fieldHz, source.fieldHz);
        }
      });
    }
  }

  for (const chip of CHIPS) {
    it(`is ignored on an input of the ${chip} that is held, by console or menu`, () => {
      const rig = onAv(chip);
      const inEffect = () => rig.ask("get h-phase").inEffect;
      assert.deepEqual(rig.ask("field-rate 50"), { input: "av", fieldRate: 50 });
      powerCycle(rig);
      assert.deepEqual([jumps(rig, 2000), inEffect()], [0, 3]);
      rig.set.connect("av", PAL);
      rig.set.advance(15_000);
      new Sofa(rig)
        .press("menu")
        .choose("Picture", "Field rate")
        .sees(/Field rate +60 Hz/);
      assert.equal(inEffect(), 12);
      rig.ask("field-rate auto");
      assert.equal(inEffect(), chip === "m52300bsp" ? 12 : 3);
      assertUnharmed(rig);
    });
  }

  it("is not taken for a source of the held rate by the closed loop", () => {
    const rig = onAv("m52779sp");
    rig.ask("field-rate 60");
    rig.ask("align geometry");
    for (const fieldHz of [50, 60]) {
      const { heightErrorPercent } = rig.set.deflection.truthFor(fieldHz, {
        size: get(rig, `v-size field-hz=${fieldHz}`),
      });
      assert.ok(Math.abs(heightErrorPercent) < 1, `${heightErrorPercent}% at ${fieldHz} Hz`);
    }
  });
});

describe("a colour system's name", () => {
  it("is taken as the manual has it, in any case, with or without its hyphen", () => {
    const rig = poweredRig();
    rig.set.connect("av", PAL);
    rig.ask("input av");
    const names = {
      "PAL-60": "PAL-4.43",
      "PAL-M": "PAL-3.58",
      "PAL-N": "PAL-3.58",
      "NTSC-4.43": "NTSC-4.43",
      "NTSC-3.58": "NTSC-3.58",
      "PAL-3.58": "PAL-3.58",
      SECAM: "SECAM",
    };
    for (const [name, system] of Object.entries(names)) {
      for (const typed of [name, name.toLowerCase(), name.replace("-", "")])
        assert.equal(rig.ask(`system ${typed}`).colour, system, typed);
    }
    assert.throws(() => rig.ask("system PAL-X"), /unknown system/);
  });
});
