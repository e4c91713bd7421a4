/** The guard in a whole set. */
import assert from "node:assert/strict";
import {
  chipsFor,
  HALT_LIMIT_MS,
  haltThroughout,
  outputsAreOff,
  SCENES,
  timeOf,
  XRAY_LIMIT_MS,
  XRAY_WHILE,
  reportsXray,
  xrayResponseMs,
} from "../../bench/guard.js";
import { seeds } from "../../bench/report.js";
import { Television } from "../../modules/television.js";
import { portedRig } from "../esp32/ported-rig.js";
import { assertUnharmed, begin, CHIPS, makeRig, powerCycle, poweredRig } from "../support/rig.js";

const codes = (rig) => rig.list("log").rows.map(({ code }) => code);
const withoutGuard = { firmware: (hardware) => Television.boot({ ...hardware, openGuard: undefined }) };

function pulse({ set }, fault, activeMs, quietMs, forMs) {
  for (const endMs = set.nowMs + forMs; set.nowMs < endMs;) {
    set.setFault(fault, true);
    set.advance(activeMs);
    set.setFault(fault, false);
    set.advance(quietMs);
  }
}

describe("the guard", () => {
  for (const activity of Object.keys(XRAY_WHILE)) {
    it(`stops the line drive for X-rays while the script is ${activity}`, () => {
      for (const seed of seeds(CHIPS.length)) {
        const chip = CHIPS[seed % CHIPS.length];
        const takenMs = xrayResponseMs(chip, activity, seed);
        const leastMs = reportsXray(chip) && activity !== "hung" ? 0 : 99;
        assert.ok(takenMs >= leastMs && takenMs <= XRAY_LIMIT_MS, `seed ${seed}: ${takenMs} ms`);
      }
    });
  }

  for (const scene of Object.keys(SCENES)) {
    it(`drops the outputs on a hang, an abort or a panic in ${scene}, and the cause is logged`, () => {
      const outcomes = chipsFor(scene).flatMap((chip) => haltThroughout(chip, scene, 2));
      assert.ok(outcomes.some(({ wasOn }) => wasOn));
      for (const { offAfterMs, causeIsLogged, abuse } of outcomes) {
        assert.deepEqual([offAfterMs <= HALT_LIMIT_MS, causeIsLogged, abuse], [true, true, []]);
      }
    });
  }

  for (const [kind, options] of [
    ["native", {}],
    ["in the script, on hardware without one", withoutGuard],
  ]) {
    for (const [chip, fault, activeMs, quietMs] of [
      ...CHIPS.map((chip) => [chip, "xray", 90, 6]),
      ["m52300bsp", "xray", 10, 10],
      ["la76850", "beamCurrent", 900, 10],
      ["m52727sp", "verticalFailure", 450, 10],
      ["m52779sp", "supplyFailure", 1400, 10],
    ]) {
      it(`${kind}, adds up ${fault} that pulses ${activeMs} ms to ${quietMs} on the ${chip}`, () => {
        const rig = poweredRig(chip, options);
        pulse(rig, fault, activeMs, quietMs, 2000);
        assert.deepEqual([rig.ask("status").power, codes(rig)[0]], ["protect", fault]);
        assertUnharmed(rig);
      });
    }

    it(`${kind}, takes no notice of lone spikes`, () => {
      const rig = poweredRig("m52779sp", options);
      pulse(rig, "xray", 80, 2000, 60_000);
      assert.equal(rig.ask("status").power, "on");
    });
  }

  for (const chip of CHIPS) {
    it(`has an X-ray fault in a hang logged and counted after the restart, through the ${chip}'s ESP32 ports`, () => {
      const rig = portedRig(chip);
      rig.powerUp();
      rig.set.setFault("xray", true);
      rig.set.hang();
      rig.set.setFault("xray", false);
      assert.deepEqual(codes(rig).slice(0, 2), ["restart", "xray"]);
      rig.set.restartController("power");
      assert.match(rig.ask("status").problem, /protection has tripped/);
      assertUnharmed(rig);
    });
  }

  it("wakes the script at once, through the ESP32 ports", () => {
    const rig = portedRig("m52727sp");
    rig.powerUp();
    rig.set.setFault("verticalFailure", true);
    rig.set.runUntil(() => !rig.set.supplyOn, 600);
    rig.set.advance(10);
    rig.set.restartController("power");
    assert.equal(codes(rig)[0], "verticalFailure");
  });

  it("rides out a turn of 195 ms at any moment, and after a longer one leaves the set off but free to start", () => {
    const rig = poweredRig("la76850");
    for (const step of seeds(60)) {
      rig.set.advance(100 + step);
      rig.set.flash.onBusy(195);
    }
    assert.equal(rig.ask("status").power, "on");
    for (let stall = 0; stall < 3; stall++) {
      rig.set.flash.onBusy(250);
      assert.match(rig.ask("status").problem, /stalled/);
      assert.equal(rig.ask("power on").power, "on");
    }
  });

  it("lets the script switch nothing on once it has latched, and has the last word", () => {
    let television;
    const rig = poweredRig("la76850", { firmware: (hardware) => (television = Television.boot(hardware)) });
    const { board, power } = television.fitting.current;
    rig.set.setFault("xray", true);
    rig.set.flash.onBusy(110);
    board.guard.arm();
    for (const output of [board.supply, board.lineDrive, board.degauss]) {
      output.set(false);
      output.set(true);
    }
    assert.ok(outputsAreOff(rig.set));
    power.cutOff();
    assert.deepEqual([power.state, codes(rig)[0]], ["protect", "xray"]);
  });

  it("drives an active-low output high, and holds it there through a crash", () => {
    const rig = makeRig("la76850", {
      edit: (profile) => (profile.power.degauss = { pin: 17, activeLow: true }),
    });
    const { set } = rig;
    rig.plugIn();
    begin(rig, "power on", 300);
    const levels = [set.pins.isHigh(17)];
    set.at(set.nowMs + 200, () => levels.push(set.pins.isHigh(17)));
    set.crash();
    levels.push(set.pins.isHigh(17));
    set.advance(1000);
    assert.deepEqual(levels, [false, true, true]);
  });

  it("is all that spares the tube in a hang or a crash", () => {
    const [hung, crashed] = [poweredRig("la76850", withoutGuard), poweredRig("la76850", withoutGuard)];
    hung.set.setFault("xray", true);
    hung.set.hang();
    assert.match(hung.set.tube.abuse.join(), /X-ray/);
    const crashedAtMs = crashed.set.nowMs;
    const off = timeOf(crashed.set, () => outputsAreOff(crashed.set));
    crashed.set.crash();
    crashed.set.advance(1000);
    assert.equal(Math.round(off.atMs - crashedAtMs), 300);
    assert.equal(powerCycle(crashed).power, "on");
  });
});
