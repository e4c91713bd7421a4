import assert from "node:assert/strict";
import { programmeChanges } from "../../bench/tuning.js";
import { stageRestore } from "../../junglectl/link/backup.js";
import { commandLine } from "../../junglectl/link/client.js";
import {
  assertUnharmed,
  begin,
  channels,
  CHIPS,
  follow,
  NTSC,
  powerCycle,
  poweredRig,
  station,
} from "../support/rig.js";

const STATIONS = [
  station(471_250),
  station(479_250, { ...NTSC, soundKHz: 4500 }),
  station(599_250, { soundKHz: 6000 }),
];

function scanned(chip, options) {
  const rig = poweredRig(chip, { stations: STATIONS, ...options });
  rig.ask("scan uk");
  return rig;
}
const names = (rig) => channels(rig).map(({ name }) => name);

describe("programmes", () => {
  it("are renamed, moved and deleted, and the set stays on its station", () => {
    const rig = scanned();
    rig.ask("programme 2");
    rig.ask(commandLine(["channel", "rename", 1, 'Télé "1" *@%']));
    rig.ask("channel move 3 1");
    assert.deepEqual(names(rig), ["37", 'Télé "1" *@%', "22"]);
    rig.ask("channel move 1 2");
    rig.ask("channel delete 1");
    const { programme, pictureKHz } = powerCycle(rig);
    assert.deepEqual([names(rig), programme, pictureKHz], [["37", "22"], 2, 479_250]);
  });

  it("refuse a name that is too long or holds a control character, and a number that is not there", () => {
    const rig = scanned();
    assert.throws(() => rig.ask(commandLine(["channel", "rename", 1, "é".repeat(11)])), /takes 22/);
    assert.throws(() => rig.ask(commandLine(["channel", "rename", 1, "a\x1b[2J"])), /control character/);
    assert.throws(() => rig.ask("channel move 1 4"), /no programme 4: there are 3/);
    assert.deepEqual(names(rig), ["21", "22", "37"]);
  });

  it("are passed over by up and down when skipped", () => {
    const rig = scanned();
    rig.ask("channel skip 2 on");
    assert.deepEqual(
      ["up", "up", "down", "2"].map((to) => rig.ask(`programme ${to}`).programme),
      [3, 1, 3, 2],
    );
  });

  it("number 250", () => {
    const rig = poweredRig();
    const list = Array.from({ length: 250 }, (_, index) => ({
      name: `Programme ${index}`,
      pictureKHz: 50_000 + 3000 * index,
    }));
    rig.run(stageRestore(rig.client, { channels: list }));
    rig.ask("restore commit");
    powerCycle(rig);
    assert.deepEqual(
      names(rig),
      list.map(({ name }) => name),
    );
    rig.ask("tune 471250");
    assert.throws(() => rig.ask("channel store"), /full/);
  });

  it("can be tuned by channel or frequency, and stored", () => {
    const rig = poweredRig("m52779sp", { stations: STATIONS });
    assert.equal(rig.ask("tune 471250").colour, "PAL-4.43");
    rig.ask("system secam");
    assert.equal(rig.ask("tune 22 plan=uk").colour, "NTSC-3.58");
    const { number, pictureKHz, colour, fieldHz, soundKHz } = rig.ask("channel store Console");
    assert.deepEqual([number, pictureKHz, colour, fieldHz, soundKHz], [1, 479_250, "NTSC-3.58", 60, 4500]);
    assert.throws(() => rig.ask("tune 900000"), /outside the tuner's/);
  });

  it("keep their fine tuning, against AFC", () => {
    const rig = scanned();
    rig.ask("channel fine 1 -250");
    rig.set.advance(5000);
    assert.ok(Math.abs(rig.set.tuner.tunedKHz - 471_000) < 32);
  });

  it("set the chip's sound system", () => {
    const colour = scanned("m52779sp");
    const mono = scanned("la76850");
    const settings = [1, 2, 3].map((number) => {
      for (const rig of [colour, mono]) rig.ask(`programme ${number}`);
      const { sifSystem, deEmphasis, fmGain, filterSystem } = mono.set.chip.functions();
      return [colour.set.chip.functions().sound45MHz, sifSystem, deEmphasis, fmGain, filterSystem];
    });
    assert.deepEqual(settings, [
      [0, 1, 0, 0, 2],
      [1, 0, 1, 1, 0],
      [0, 2, 0, 0, 2],
    ]);
  });

  for (const chip of CHIPS) {
    it(`change on the ${chip} with the picture blank and the sound mute until there is sync`, () => {
      const rig = scanned(chip);
      const { set } = rig;
      rig.ask("programme 1");
      assert.deepEqual([set.chip.blanked, set.chip.muted], [false, false]);
      const exposedAtMs = [];
      set.bus.listen(
        () => set.chip.hasSync || (set.chip.blanked && set.chip.muted) || exposedAtMs.push(set.nowMs),
      );
      begin(rig, "programme 3", 500).finish();
      assert.deepEqual([exposedAtMs, set.chip.blanked, set.chip.muted], [[], false, false]);
      assertUnharmed(rig);
    });
  }

  it("come up in colour at the first try, by their remembered system", () => {
    for (const { takenMs, floorMs } of programmeChanges(1))
      assert.ok(takenMs < floorMs + 40, "a second system was tried");
  });
});

describe("AFC", () => {
  function tunerMoves(rig, forMs) {
    const tunedKHz = follow(rig, forMs, () => rig.set.tuner.tunedKHz).map(({ value }) => value);
    return tunedKHz.slice(1).map((kHz, index) => kHz - tunedKHz[index]);
  }

  for (const chip of CHIPS) {
    for (const driftKHzPerSecond of [20, -20]) {
      it(`on the ${chip} follows a drift of ${driftKHzPerSecond} kHz/s without hunting or blanking`, () => {
        const rig = scanned(chip, { seed: 3 });
        rig.set.aerial.setStations([station(471_250, { driftKHzPerSecond })]);
        const moves = tunerMoves(rig, 25_000);
        assert.ok(
          moves.every((kHz) => kHz === 62.5 * Math.sign(driftKHzPerSecond)),
          String(moves),
        );
        assert.ok(Math.abs(rig.set.tuner.tunedKHz - 471_250 - 25 * driftKHzPerSecond) < 150);
        assert.deepEqual([rig.ask("status").locked, rig.set.chip.blanked], [true, false]);
      });
    }

    it(`on the ${chip} stays put on a steady station, and does not wander off when it goes off the air`, () => {
      const rig = scanned(chip);
      rig.ask("programme 2");
      assert.deepEqual(tunerMoves(rig, 20_000), []);
      // The lower neighbour's sound comes within reach, and gives a true AFT reading.
      rig.set.aerial.setStations([station(473_250, { soundKHz: 6500 }), station(487_250)]);
      // It only looks just below the station, and comes back.
      assert.deepEqual(new Set(tunerMoves(rig, 120_000)), new Set([-562.5, 562.5]));
      assert.deepEqual([rig.ask("status").locked, rig.set.chip.muted], [false, true]);
    });
  }
});
