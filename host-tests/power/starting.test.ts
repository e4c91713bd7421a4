import assert from "node:assert/strict";
import { timeOf } from "../../bench/guard.js";
import { seeds } from "../../bench/report.js";
import { stageRestore } from "../../junglectl/link/backup.js";
import { commandLine } from "../../junglectl/link/client.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { readProfileInSteps } from "../../modules/board/read-profile.js";
import { finishNow } from "../../modules/support/tasks.js";
import { Television } from "../../modules/television.js";
import { assertUnharmed, begin, CHIPS, follow, makeRig, poweredRig, recordNotices } from "../support/rig.js";

const ungated = (profile, chassis) => delete profile.power.lineDrive && delete chassis.pins.lineDrive;
const comesOnWithin = ({ set }, ms) => set.runUntil(() => set.supplyOn, ms);

function hotRig(chip, options) {
  const rig = poweredRig(chip, options);
  rig.set.advance(3000);
  return rig;
}

describe("a start with a hot tube", () => {
  function abuseOfWarmRestarts(chip, count, edit) {
    return seeds(count).flatMap((seed) => {
      const rig = hotRig(chip, { seed, edit });
      rig.ask("power off");
      rig.set.advance(2000);
      rig.ask("power on");
      return rig.set.tube.abuse;
    });
  }

  for (const chip of CHIPS) {
    it(`shows no random registers on an ungated ${chip}`, () => {
      assert.deepEqual(abuseOfWarmRestarts(chip, chip === "m52779sp" ? 24 : 6, ungated), []);
    });
  }

  it("does show them without the rest", () => {
    const abuse = abuseOfWarmRestarts("m52779sp", 24, (profile) => (profile.power.coolDownMs = 0));
    assert.match(abuse.join(), /before setup/);
  });

  it("says that it rests, and can be called off", () => {
    const rig = hotRig();
    const notices = recordNotices(rig);
    rig.ask("power off");
    const starting = begin(rig, "power on", 5000);
    const { power, problem } = rig.ask("status");
    assert.deepEqual([power, rig.set.supplyOn], ["start", false]);
    assert.match(problem, /must cool.* in 2[01] s/);
    assert.match(notices.join(), /must cool.* in 25 s/);
    assert.ok(follow(rig, 4000, () => rig.set.ledOn).length > 3);
    rig.set.pressRemote("power");
    assert.throws(starting.finish, /the set is off/);
    assert.equal(comesOnWithin(rig, 30_000), false);
  });

  it("is at once on a gated set", () => {
    const rig = hotRig("la76850");
    rig.ask("power off");
    rig.set.advance(2000);
    begin(rig, "power on", 0);
    assert.ok(comesOnWithin(rig, 20));
  });

  for (const reason of ["power", "brownout", "crash"]) {
    it(`rests after a restart too: ${reason}`, () => {
      const rig = hotRig();
      rig.set.restartController(reason);
      assert.equal(rig.ask("power on").power, "on");
      assert.ok(rig.set.nowMs > 25_000);
      assertUnharmed(rig);
    });
  }

  it("rests after the profile has been loaded again", () => {
    const rig = hotRig();
    rig.ask(commandLine(["board", "load", referenceBoard("m52779sp").profile]));
    begin(rig, "power on", 0);
    assert.deepEqual([comesOnWithin(rig, 24_000), comesOnWithin(rig, 2000)], [false, true]);
  });

  it("does not rest at a plug-in once the tube has cooled in standby", () => {
    const rig = hotRig();
    rig.ask("set mains-return on");
    rig.ask("power off");
    rig.set.advance(26_000);
    rig.set.restartController("power");
    assert.ok(comesOnWithin(rig, 200));
  });
});

for (const chip of CHIPS) {
  describe(`starting and stopping the ${chip}`, () => {
    for (const afterMs of [30, 400]) {
      it(`lets the degaussing end when switched off after ${afterMs} ms`, () => {
        const rig = makeRig(chip);
        rig.plugIn();
        begin(rig, "power on", 0);
        rig.set.runUntil(() => rig.set.degaussOn, 100);
        const onAtMs = rig.set.nowMs;
        rig.set.advance(afterMs);
        begin(rig, "power off", 250);
        assert.deepEqual([rig.set.chip.blanked, rig.set.degaussOn], [true, true]);
        rig.set.runUntil(() => !rig.set.supplyOn, 2000);
        assert.ok(Math.abs(rig.set.nowMs - onAtMs - 1010) < 15);
        assertUnharmed(rig);
      });
    }

    it("does not wait for the degaussing on a trip", () => {
      const rig = makeRig(chip);
      rig.plugIn();
      begin(rig, "power on", 200);
      rig.set.setFault("xray", true);
      rig.set.advance(101);
      assert.deepEqual([rig.set.supplyOn, rig.set.degaussOn], [false, false]);
      assertUnharmed(rig);
    });

    it("rests the relay between off and straight on again, and after a brown-out", () => {
      const rig = poweredRig(chip);
      begin(rig, "power off", 20);
      begin(rig, "power on", 0);
      const [, off, on] = follow(rig, 32_000, () => rig.set.supplyOn);
      assert.ok(on.atMs - off.atMs >= 1000);
      rig.set.restartController("brownout");
      assert.deepEqual([comesOnWithin(rig, 990), comesOnWithin(rig, 26_000)], [false, true]);
      assertUnharmed(rig);
    });

    it("never closes the relay into an X-ray fault", () => {
      const rig = makeRig(chip);
      rig.plugIn();
      rig.set.setFault("xray", true);
      const starting = begin(rig, "power on", 0);
      assert.equal(comesOnWithin(rig, 1000), false);
      assert.throws(starting.finish, /X-ray/);
    });

    it("waits to be switched on after a profile is loaded, and only the first time", () => {
      const rig = makeRig(chip);
      const startsAtReset = (reason) => (rig.set.restartController(reason), comesOnWithin(rig, 30_000));
      rig.plugIn();
      assert.deepEqual(["power", "brownout"].map(startsAtReset), [false, false]);
      assert.match(rig.ask("status").problem, /profile is new/);
      rig.ask("power on");
      assert.equal(startsAtReset("power"), true);
      rig.ask(commandLine(["board", "load", referenceBoard(chip).profile]));
      assert.equal(startsAtReset("power"), false);
    });
  });
}

describe("a start", () => {
  it("is refused for a fault that comes during the rest", () => {
    const rig = hotRig();
    rig.ask("power off");
    const starting = begin(rig, "power on", 5000);
    rig.set.setFault("xray", true);
    assert.equal(comesOnWithin(rig, 30_000), false);
    assert.throws(starting.finish, /X-ray/);
  });

  it("waits for a person after a backup has changed the pins", () => {
    const rig = poweredRig("la76850");
    const profile = structuredClone(referenceBoard("la76850").profile);
    profile.power.degauss.pin = 17;
    rig.run(stageRestore(rig.client, { board: profile }));
    rig.ask("restore commit");
    rig.set.restartController("power");
    assert.equal(comesOnWithin(rig, 5000), false);
  });
});

describe("an X-ray debounce and grace that pass 300 ms", () => {
  const profile = structuredClone(referenceBoard("m52779sp").profile);
  Object.assign(profile.protection.xray, { debounceMs: 250, startGraceMs: 250 });

  it("are refused in a new profile, and cut down in a backup's", () => {
    assert.throws(
      () => finishNow(readProfileInSteps(profile)),
      /protection.xray.*together must not pass 300/,
    );
    assert.equal(finishNow(readProfileInSteps(profile, "backup")).protection.xray.startGraceMs, 50);
  });

  it("are held to that in a stored one", () => {
    let television;
    const rig = makeRig("m52779sp", { firmware: (hardware) => (television = Television.boot(hardware)) });
    rig.plugIn();
    television.settings.board.root = profile;
    television.settings.saveSoon(television.settings.board);
    rig.set.advance(2000);
    rig.set.restartController("power");
    rig.set.advance(500);
    rig.set.setFault("xray", true);
    const on = timeOf(rig.set, () => rig.set.supplyOn);
    const off = timeOf(rig.set, () => on.atMs < Infinity && !rig.set.supplyOn);
    begin(rig, "power on", 2000);
    assert.equal(Math.ceil(off.atMs - on.atMs), 300);
    assertUnharmed(rig);
  });
});
