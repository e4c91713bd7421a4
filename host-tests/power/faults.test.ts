import assert from "node:assert/strict";
import fc from "fast-check";
import sinon from "sinon";
import { chaos } from "../../bench/chaos.js";
import { seeds } from "../../bench/report.js";
import { flashoverRepairMs } from "../../bench/safety.js";
import { Watcher } from "../../modules/detection/watcher.js";
import { assertNear } from "../simulator/workbench.js";
import { assertUnharmed, begin, CHIPS, follow, makeRig, poweredRig, recordBus } from "../support/rig.js";

const newest = (rig) => rig.list("log").rows[0];

/** The LED's flashes between two long pauses. */
function blinks(rig) {
  const changes = follow(rig, 20_000, () => rig.set.ledOn).slice(1);
  const risesMs = changes.filter(({ value }) => value).map(({ atMs }) => atMs);
  const starts = risesMs.flatMap((timeMs, index) => (timeMs - risesMs[index - 1] > 1500 ? [index] : []));
  return starts[1] - starts[0];
}

describe("protection", () => {
  for (const [chip, fault, debounceMs, code] of [
    ["m52779sp", "xray", 100, 2],
    ["m52727sp", "verticalFailure", 500, 3],
    ["la76850", "beamCurrent", 1000, 4],
    ["m52779sp", "supplyFailure", 1500, 5],
  ]) {
    it(`rides out lone spikes of ${fault}, and stops, logs and blinks a lasting one`, () => {
      const rig = poweredRig(chip);
      const { set } = rig;
      for (let pulse = 0; pulse < 6; pulse++) {
        set.setFault(fault, pulse % 2 === 0);
        set.advance(pulse % 2 === 0 ? debounceMs - 15 : 2 * debounceMs);
      }
      assert.equal(set.supplyOn, true);
      set.setFault(fault, true);
      set.advance(debounceMs + 20);
      assert.deepEqual(
        [set.supplyOn, rig.ask("status").power, newest(rig).code, blinks(rig)],
        [false, "protect", fault, code],
      );
      assertUnharmed(rig);
    });
  }

  for (const [chip, fault, graceMs, debounceMs] of [
    ["m52727sp", "verticalFailure", 500, 500],
    ["m52779sp", "supplyFailure", 1500, 1500],
    ["m52779sp", "xray", 200, 100],
  ]) {
    it(`gives ${fault} ${graceMs} ms of grace after the supply comes on`, () => {
      const edit = (profile) => fault === "xray" && (profile.protection.xray.startGraceMs = graceMs);
      const rig = makeRig(chip, { edit });
      rig.plugIn();
      rig.set.setFault(fault, true);
      begin(rig, "power on", 0);
      const [, on, off] = follow(rig, 4000, () => rig.set.supplyOn);
      assertNear(off.atMs - on.atMs, graceMs + debounceMs, 20);
    });
  }

  for (const [minutes, latched] of [
    [9, true],
    [11, false],
  ]) {
    it(`${latched ? "still counts" : "forgets"} two trips after ${minutes} minutes of good running`, () => {
      const rig = poweredRig();
      for (const runMs of [0, 0, minutes * 60_000]) {
        rig.ask("power on");
        rig.set.advance(runMs);
        rig.set.setFault("xray", true);
        rig.set.advance(200);
        rig.set.setFault("xray", false);
      }
      if (latched) assert.throws(() => rig.ask("power on"), /3 times running/);
      else assert.equal(rig.ask("power on").power, "on");
    });
  }

  it("honours an active-low input", () => {
    const rig = makeRig("m52779sp", { edit: (profile) => (profile.protection.xray.activeLow = true) });
    assert.throws(() => rig.powerUp(), /X-ray/);
  });

  it("waits for a person after a trip, and latches at the third, over a power cut too", () => {
    const rig = poweredRig();
    const { set } = rig;
    const cyclePlug = () => [set.advance(200), set.unplug(), set.plugIn(), set.advance(26_000)];
    set.setFault("xray", true);
    cyclePlug();
    assert.equal(set.supplyOn, false);
    for (let trip = 2; trip <= 3; trip++) assert.throws(() => rig.ask("power on"), /X-ray/);
    set.setFault("xray", false);
    cyclePlug();
    assert.throws(() => rig.ask("power on"), /3 times running/);
    assert.deepEqual([newest(rig).count, blinks(rig)], [3, 8]);
    rig.ask("power clear");
    assert.equal(rig.ask("power on").power, "on");
  });

  it("tells a running scan why it ended", () => {
    const rig = poweredRig();
    const scan = begin(rig, "scan uk", 500);
    rig.set.setFault("xray", true);
    assert.throws(scan.finish, /the set has stopped: the X-ray/);
  });
});

describe("bus faults", () => {
  for (const chip of CHIPS) {
    it(`are mended on the ${chip}: a flashover within 200 ms`, () => {
      for (const seed of seeds(6)) assert.ok(flashoverRepairMs(chip, seed) <= 200);
    });
  }

  for (const [name, cause] of [
    ["a missing acknowledge", (bus) => bus.failNext(1)],
    ["a data line held for nine clocks", (bus) => bus.stickSda(9)],
    ["a status of all ones", (bus) => bus.floatReads(3)],
  ]) {
    it(`lead to a rewrite of the whole chip after ${name}, with the picture undisturbed`, () => {
      const rig = poweredRig();
      const before = rig.ask("input av") && rig.ask("tune 175250");
      rig.set.advance(10);
      const bus = recordBus(rig);
      cause(rig.set.bus);
      rig.set.advance(70);
      const written = bus.filter(
        ({ address, read, acknowledged }) => address === 0x5d && !read && acknowledged,
      );
      assert.equal(new Set(written.map(({ bytes }) => bytes[0])).size, 20);
      assert.deepEqual(rig.ask("status"), before);
    });
  }

  it("do not stop a start: the bus is clocked free first", () => {
    const rig = poweredRig();
    rig.ask("power off");
    rig.set.bus.stickSda(9);
    assert.equal(rig.ask("power on").power, "on");
  });

  it("cut the supply when they last, without latching", () => {
    const rig = poweredRig();
    rig.set.bus.stickSda(Infinity);
    rig.set.advance(150);
    assert.deepEqual([rig.set.supplyOn, newest(rig).code], [false, "bus"]);
    for (let attempt = 0; attempt < 3; attempt++) assert.throws(() => rig.ask("power on"), /stuck low/);
    rig.set.bus.release();
    assert.equal(rig.ask("power on").power, "on");
    assertUnharmed(rig);
  });
});

describe("restarts", () => {
  afterEach(() => sinon.restore());

  it("are logged, and leave the set in standby unless the mains was the cause", () => {
    const rig = poweredRig();
    rig.ask("set mains-return on");
    rig.set.restartController("watchdog");
    rig.set.advance(5000);
    assert.deepEqual([newest(rig).detail, rig.set.supplyOn], ["the controller restarted: watchdog", false]);
    rig.set.restartController("brownout");
    rig.set.advance(30_000);
    assert.equal(rig.set.chip.blanked, false);
    assertUnharmed(rig);
  });

  it("do not lose a trip that has only just happened", () => {
    const rig = poweredRig();
    rig.set.setFault("xray", true);
    rig.set.runUntil(() => !rig.set.supplyOn, 500);
    rig.set.restartController("brownout");
    assert.equal(
      rig.set.runUntil(() => rig.set.supplyOn, 30_000),
      false,
    );
  });

  it("that come far apart are no loop", () => {
    const rig = poweredRig();
    for (let count = 0; count < 4; count++) {
      rig.set.restartController("brownout");
      rig.set.advance(62_000);
    }
    assert.equal(rig.set.supplyOn, true);
  });

  it("after an uncaught error are logged with it, and a loop of them ends in standby with the console alive", () => {
    const rig = poweredRig();
    const bug = sinon.stub(Watcher.prototype, "update").throws(new TypeError("a bug"));
    rig.set.advance(27_000);
    // Each crash leaves the set in standby, and someone switches it on again.
    while (rig.set.crashes.length < 3) {
      rig.set.pressRemote("power");
      assert.ok(rig.set.runUntil(() => rig.set.supplyOn, 30_000));
      rig.set.advance(5000);
    }
    rig.set.restartController("power");
    rig.set.advance(120_000);
    const { power, problem } = rig.ask("status");
    assert.deepEqual([power, rig.set.crashes.length, rig.set.tube.abuse, blinks(rig)], ["standby", 3, [], 7]);
    assert.match(problem, /keeps restarting/);
    assert.deepEqual(
      rig
        .list("log")
        .rows.slice(0, 2)
        .map(({ detail, count }) => [detail, count]),
      [
        ["the controller restarted: crash", 3],
        ["TypeError: a bug", 3],
      ],
    );
    bug.restore();
    assert.equal(rig.ask("power on").power, "on");
  });

  it("close the board at the third, or the sixth brown-out, until someone asks for the set", () => {
    for (const [reason, closingAt] of [
      ["watchdog", 3],
      ["brownout", 6],
    ]) {
      const rig = poweredRig();
      for (let count = 1; count <= closingAt; count++) {
        rig.set.restartController(reason);
        assert.equal(rig.ask("status").chip, count < closingAt ? "m52779sp" : null, `${reason} ${count}`);
      }
      assert.match(
        rig
          .list("doctor")
          .rows.map(({ detail }) => detail)
          .join(),
        /keeps restarting/,
      );
      const { power, problem } = rig.ask("power on");
      assert.deepEqual([power, problem], ["on", undefined]);
    }
  });

  it("come from the watchdog when the firmware hangs", () => {
    const rig = poweredRig();
    const hang = sinon.stub(Watcher.prototype, "update").callsFake(() => {
      hang.restore();
      // It ends in time, so that a watchdog that does not bite fails the test and does not hang it.
      for (let ms = 0; ms < 10_000; ms += 10) rig.set.flash.onBusy(10);
    });
    rig.set.advance(3000);
    assert.equal(newest(rig).detail, "the controller restarted: watchdog");
  });
});

describe("random abuse", () => {
  it("never harms the tube, and the chip is right once it stops", () => {
    const result = chaos(150, 7);
    assert.equal(
      result.failed,
      false,
      result.failed ? `${fc.defaultReportMessage(result)}\n${result.errorInstance}` : "",
    );
  });
});
