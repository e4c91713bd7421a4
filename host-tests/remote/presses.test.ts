import assert from "node:assert/strict";
import { Random } from "../../simulator/random.js";
import { NEC_REPEAT_US, remoteFrameUs } from "../../simulator/remote.js";
import { portedRig } from "../esp32/ported-rig.js";
import { referenceCase } from "../support/needs.js";
import { assertUnharmed, begin, makeRig, powerCycle } from "../support/rig.js";
import { distort, ENCODERS, PRESSES, repeated } from "./frames.js";
import { play, teach, volumeSteps } from "./playing.js";

const FRAMES_A_SECOND = { Grundig: 8, NRC17: 10, RECS80: 8, "slow RECS80": 8, Thomson: 12, JVC: 21 };
/** The address and command of power, volume-up and mute. All zeros and all ones look like a lamp's flicker. */
// prettier-ignore
const CODES = {
  Grundig: [[0, 510], [0, 0], [0, 0x155]],
  NRC17: [[255, 255], [0, 254], [0x55, 0xaa]],
  RECS80: [[7, 63], [8, 0], [0, 0]],
  "slow RECS80": [[2, 12], [7, 63], [0, 0]],
  Thomson: [[15, 127], [0, 0], [0, 1]],
  JVC: [[3, 23], [0, 0], [255, 255]],
};

for (const [ports, build] of [
  ["the simulator's ports", makeRig],
  ["the ESP32's ports", portedRig],
]) {
  describe(`whole presses through ${ports}`, () => {
    let rig;
    beforeEach(() => {
      rig = build("m52779sp");
      rig.powerUp();
    });
    afterEach(() => assertUnharmed(rig));

    for (const [protocol, codes] of Object.entries(CODES)) {
      it(`teach each ${protocol} key, which acts once a press and repeats when held`, () => {
        const random = new Random(1, protocol);
        let presses = 0;
        const [power, volumeUp, mute] = codes.map(
          (code) =>
            (count = 2) =>
              distort(PRESSES[protocol](...code, presses++ % 2, count), {
                clock: random.between(0.96, 1.04),
                stretchUs: random.between(-30, 120),
                jitter: () => random.between(-30, 30),
              }),
        );
        const necSteps = volumeSteps(rig, [
          ...remoteFrameUs("volume-up"),
          40_000,
          ...repeated(NEC_REPEAT_US, 8, 108_000),
        ]);
        teach(rig, { power, "volume-up": volumeUp, mute });
        powerCycle(rig);
        assert.deepEqual(
          [1, 1, 2, 2, 3, 3].map((count) => volumeSteps(rig, volumeUp(count))),
          [1, 1, 1, 1, 1, 1],
        );
        const heldSteps = volumeSteps(rig, volumeUp(FRAMES_A_SECOND[protocol]));
        assert.ok(
          heldSteps >= necSteps / 2 && heldSteps <= 1.5 * necSteps,
          `${heldSteps} steps, and NEC ${necSteps}`,
        );
        for (const muted of [true, false, true]) {
          play(rig, mute(FRAMES_A_SECOND[protocol]));
          assert.equal(rig.ask("status").muted, muted);
        }
        play(rig, PRESSES[protocol](codes[2][0], 5, 0, 2));
        assert.equal(rig.ask("status").power, "on", "a key that was not taught");
        play(rig, power(FRAMES_A_SECOND[protocol]));
        assert.equal(rig.ask("status").power, "standby");
      });
    }

    for (const protocol of ["Grundig", "NRC17", "RECS80", "Thomson"]) {
      it(`tell two quick ${protocol} presses from one that is held`, () => {
        rig.ask(`remote set tv volume-up ${protocol} 0 9`);
        const [first, second] = [0, 1].map((toggle) => PRESSES[protocol](0, 9, toggle, 1));
        assert.equal(volumeSteps(rig, [...first, ...(first.length % 2 ? [15_000] : []), ...second]), 2);
      });
    }

    it("need no start frame at either end", () => {
      rig.ask("remote set tv volume-up Grundig 0 9");
      const press = PRESSES.Grundig(0, 9, 0, 2);
      const presses = [press.slice(0, -22), press.slice(0, -22), press.slice(22)];
      assert.deepEqual(
        presses.map((timingsUs) => volumeSteps(rig, timingsUs)),
        [1, 1, 1],
      );
    });

    it("repeat a JVC key only by its own frames, and only straight after its header", () => {
      const press = (command, count) => PRESSES.JVC(3, command, 0, count);
      teach(rig, { "volume-up": () => press(30, 2), "volume-down": () => press(31, 2) });
      assert.equal(volumeSteps(rig, [...press(30, 1), ...press(31, 20).slice(2)]), 1);
      assert.equal(volumeSteps(rig, press(30, 20).slice(2)), 0);
    });

    it("teach nothing from a lamp's flicker, even one with the length of a frame", () => {
      const lesson = begin(rig, "remote learn tv mute", 100);
      const flicker = (marks, markUs, spaceUs) => new Array(marks).fill([markUs, spaceUs]).flat();
      for (const timingsUs of [
        ENCODERS.Thomson(0, 0, 0),
        flicker(12, 200, 8133),
        flicker(12, 200, 9800),
        flicker(16, 500, 2000),
        flicker(13, 1250, 1250),
      ]) {
        for (let burst = 0; burst < 3; burst++) play(rig, timingsUs);
      }
      assert.throws(lesson.finish, /no key was heard/);
    });

    for (const name of ["grundig", "nokia", "recs80", "jvc", "thomson"]) {
      it(`teach the reference presses of ${name}, and each then acts`, function () {
        const lines = referenceCase(this, `infrared/${name}.jsonl`).trim().split("\n").map(JSON.parse);
        const keys = {};
        for (const { key, timings_us: timingsUs } of lines) keys[key] ??= () => timingsUs;
        teach(rig, keys);
        for (const { key, held, timings_us: timingsUs } of [...lines, ...lines]) {
          const before = rig.ask("status");
          const steps = volumeSteps(rig, timingsUs);
          const { power, muted } = rig.ask("status");
          assert.equal(power, key === "power" ? "standby" : "on");
          if (key === "power") rig.ask("power on");
          if (key === "mute") assert.equal(muted, !before.muted);
          assert.ok(held ? steps >= 5 : steps === Number(key === "volume-up"), `${key}: ${steps} steps`);
        }
      });
    }
  });
}
