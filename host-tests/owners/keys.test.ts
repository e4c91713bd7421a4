import assert from "node:assert/strict";
import { remoteFrameUs, remotePressUs } from "../../simulator/remote.js";
import { tunedSofa } from "../menu/sofa.js";
import { ENCODERS } from "../remote/frames.js";
import { play } from "../remote/playing.js";
import { CHIPS, cutMains, follow, get, logOf, NTSC, poweredRig, station } from "../support/rig.js";

const NEC_REPEAT_US = [9000, 2250, 560];

/** Frames 108 ms apart. A null is one that was lost on the way. */
function atNecPace(frames) {
  const timingsUs = [];
  for (const frame of frames) {
    if (frame) timingsUs.push(...frame, -frame.reduce((sum, us) => sum + us));
    timingsUs[timingsUs.length - 1] += 108_000;
  }
  return timingsUs;
}

describe("teaching a remote", () => {
  for (const key of ["menu", "back"]) {
    it(`ends at the ${key} key of one that the set obeys, and takes nothing from it`, () => {
      const sofa = tunedSofa();
      sofa.set.advance(15_000);
      sofa
        .press("menu", "up", "up", "ok", "ok")
        .sees(/Press: POWER/)
        .press(key);
      sofa.set.advance(45_000);
      const { rows, summary } = sofa.rig.list("remotes");
      assert.deepEqual([rows, summary.obeysDefault], [[], true]);
    });
  }

  it("leaves the built-in codes on until power and menu are both taught", () => {
    const rig = poweredRig();
    const seen = ["mute", "power", "menu"].map((key, index) => {
      rig.ask(`remote set Sony ${key} "SIRC-12 1 ${20 + index}"`);
      return rig.list("remotes").summary.obeysDefault;
    });
    assert.deepEqual(seen, [true, true, false]);
  });
});

describe("a held key", () => {
  function stepsWithout(...lost) {
    const rig = poweredRig();
    const repeats = Array.from({ length: 20 }, (_, index) =>
      lost.includes(index + 1) ? null : NEC_REPEAT_US,
    );
    play(rig, atNecPace([remoteFrameUs("volume-up"), ...repeats]));
    return get(rig, "volume") - 30;
  }

  it("outlasts one or two lost repeats", () => {
    const whole = stepsWithout();
    assert.ok(whole > 30);
    assert.deepEqual([stepsWithout(5), stepsWithout(9, 10)], [whole - 2, whole - 4]);
  });

  it("is not made of quick presses, whatever their pace", () => {
    for (let apartMs = 200; apartMs < 400; apartMs += 8) {
      const rig = poweredRig();
      const frame = remoteFrameUs("volume-up");
      const press = [...frame, 1000 * apartMs - frame.reduce((sum, us) => sum + us)];
      play(rig, [...press, ...press, ...press]);
      assert.equal(get(rig, "volume"), 33, `${apartMs} ms apart`);
    }
  });

  it("is not revived by repeats that come seconds later", () => {
    const rig = poweredRig();
    play(rig, remotePressUs("volume-up"));
    rig.set.advance(2000);
    play(rig, atNecPace(new Array(10).fill(NEC_REPEAT_US)));
    assert.equal(get(rig, "volume"), 31);
  });

  for (const lost of [[1], [4], [4, 5]]) {
    it(`switches off only once when whole frames ${lost} are lost`, () => {
      const rig = poweredRig("la76850");
      rig.ask('remote set tv power "Samsung32 7 2"');
      const frames = Array.from({ length: 12 }, (_, index) =>
        lost.includes(index) ? null : ENCODERS.Samsung32(7, 2),
      );
      rig.set.advance(5000);
      rig.set.ir.send(rig.set.chassis.pins.ir, atNecPace(frames));
      assert.deepEqual(
        follow(rig, 6000, () => rig.set.supplyOn).map(({ value }) => value),
        [true, false],
      );
    });
  }
});

describe("a jammed front key", () => {
  for (const chip of CHIPS) {
    for (const fromStart of [false, true]) {
      it(`of the ${chip}'s set is logged and found by the doctor${fromStart ? ", if down from the start" : ""}`, () => {
        const { rig, set } = tunedSofa(chip);
        set.frontPanel.press("programme-down");
        if (fromStart) cutMains(rig);
        set.advance(40_000);
        assert.match(logOf(rig).find(({ code }) => code === "key").detail, /programme-down/);
        const { rows, summary } = rig.list("doctor");
        assert.match(rows.find(({ ok }) => !ok).detail, /programme-down is stuck/);
        assert.equal(summary.healthy, false);
      });
    }
  }
});

describe("the digit keys", () => {
  const american = (kHz) => station(kHz, { ...NTSC, soundKHz: 4500 });
  function scanned(chip) {
    const rig = poweredRig(chip, { stations: [55_250, 91_250, 175_250].map(american) });
    rig.ask("scan us-cable");
    return rig;
  }
  function afterTyping(rig, digits) {
    rig.ask(`key ${digits}`);
    rig.set.advance(2500);
    const { programme, pictureKHz } = rig.ask("status");
    return [programme, pictureKHz];
  }

  for (const chip of CHIPS) {
    it(`of the ${chip}'s set take a programme first, and then a channel of the region`, () => {
      const rig = scanned(chip);
      assert.deepEqual(
        ["9 5", "7", "2", "1 2 5", "2 3"].map((digits) => afterTyping(rig, digits)),
        [
          [2, 91_250],
          [3, 175_250],
          [2, 91_250],
          [undefined, 799_250],
          [undefined, 217_250],
        ],
      );
    });
  }

  it("wait only while a further digit could fit", () => {
    const rig = scanned("m52300bsp");
    rig.ask("key 1 2");
    assert.equal(rig.ask("status").programme, 1);
    rig.ask("key info 9 5");
    assert.equal(rig.ask("status").programme, 2);
  });
});
