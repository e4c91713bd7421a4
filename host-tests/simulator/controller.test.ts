import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { mean } from "../../bench/report.js";
import { Adc } from "../../simulator/adc.js";
import { REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import { SimulatedSet } from "../../simulator/simulated-set.js";
import { assertNear, assertSpans, CHIP, times, Workbench } from "./workbench.js";

const LSB_MV = 3300 / 4095;

describe("simulated timers", () => {
  it("fire up to 1 ms late and never early", () => {
    const { set, hardware } = new Workbench();
    const firedAtMs = [0];
    const timer = hardware.clock.createTimer(() => {
      firedAtMs.push(hardware.clock.nowMs());
      timer.start(5);
    });
    timer.start(5);
    set.advance(5000);
    assertSpans(
      firedAtMs.slice(1).map((atMs, index) => atMs - firedAtMs[index]),
      5,
      6,
    );
  });

  it("can be restarted and stopped, and keep their order behind a blocking call", () => {
    const { set, hardware } = new Workbench();
    const fired: number[] = [];
    const timers = times(4, (index) => hardware.clock.createTimer(() => fired.push(index)));
    timers.forEach((timer, index) => timer.start(5 * index));
    timers[0].start(30);
    timers[2].stop();
    hardware.flash.eraseSector(0);
    set.advance(0);
    assert.deepEqual(fired, [1, 3, 0]);
  });
});

describe("simulated pins", () => {
  it("refuse what an ESP32 cannot do", () => {
    const { hardware } = new Workbench();
    const led = hardware.openOutput(2, false);
    assert.throws(() => hardware.openInput(2), /already open/);
    assert.throws(() => hardware.openInput(21), /already open/);
    assert.throws(() => hardware.openOutput(34, false), /input only/);
    assert.throws(() => hardware.openAnalogInput(23), /no ADC/);
    assert.throws(() => hardware.openInput(6), /not a usable/);
    led.close();
    assert.throws(() => led.write(true), /closed/);
  });

  it("float when closed, and a second close spares the next owner", () => {
    const { set, hardware } = new Workbench();
    const first = hardware.openOutput(27, true);
    first.close();
    assert.equal(set.degaussOn, false);
    hardware.openOutput(27, true);
    first.close();
    assert.equal(set.degaussOn, true);
  });

  it("show each fault on its own input", () => {
    const { set, hardware } = new Workbench("la76850");
    const inputs = [35, 36, 39].map((pin) => hardware.openInput(pin));
    (["xray", "beamCurrent", "supplyFailure"] as const).forEach((fault, place) => {
      set.setFault(fault, true);
      assert.deepEqual(
        inputs.map((input) => input.isHigh()),
        times(3, (index) => index === place),
      );
      set.setFault(fault, false);
    });
  });
});

describe("simulated ADC", () => {
  it("takes 0.1 ms for 12 bits with 8 LSB of noise", () => {
    const { set, hardware } = new Workbench("la76850").supply(true);
    const input = hardware.openAnalogInput(34);
    const codes = times(10_000, () => input.readMv() / LSB_MV);
    assertNear(set.nowMs, 1050);
    assertNear(codes[0], Math.round(codes[0]));
    const meanCode = (1300 + new Adc(1).rippleMv(1300)) / LSB_MV;
    assertNear(mean(codes), meanCode, 0.3);
    assertNear(Math.sqrt(mean(codes.map((code) => (code - meanCode) ** 2))), 8, 0.2);
  });

  it("is dead under 0.1 V and bent over 2.5 V", () => {
    const adc = new Adc(1);
    for (const [inputMv, readMv] of [
      [99, 0],
      [150, 150],
      [2500, 2500],
      [3300, 3100],
    ]) {
      assertNear(
        mean(times(2000, () => adc.convertMv(inputMv))),
        readMv && readMv + adc.rippleMv(inputMv),
        1,
      );
    }
  });

  it("has 12 LSB of ripple either way, with a period of 200 to 1600 mV by seed", () => {
    const periodsMv = Array.from({ length: 40 }, (_, seed) => {
      const adc = new Adc(seed);
      const errors = Array.from({ length: 3300 }, (_, mv) => adc.rippleMv(mv) / LSB_MV);
      assertNear(Math.max(...errors), 12, 0.01);
      assertNear(Math.min(...errors), -12, 0.01);
      const risesMv = [...errors.keys()].filter((mv) => errors[mv - 1] < 0 && errors[mv] >= 0);
      return risesMv[1] - risesMv[0];
    });
    assertNear(Math.min(...periodsMv), 300, 100);
    assertNear(Math.max(...periodsMv), 1500, 100);
  });
});

describe("simulated restarts", () => {
  it("kill the old timers and ports, float the pins and zero the clock", () => {
    const bench = new Workbench().start();
    const old = bench.hardware;
    old.clock.createTimer(() => bench.hardware.openOutput(2, true)).start(5);
    bench.set.restartController("brownout");
    bench.drive(26, true);
    bench.set.advance(100);
    assert.deepEqual([bench.set.supplyOn, bench.set.ledOn, bench.set.pins.isOpen(21)], [false, false, false]);
    assert.deepEqual([bench.hardware.system.resetReason, bench.hardware.clock.nowMs()], ["brownout", 100]);
    assert.equal(bench.i2c.write(CHIP, Uint8Array.of(5, 0)), false);
  });

  it("leave the pins as they were after a crash or the watchdog, until the firmware is up", () => {
    for (const reason of ["crash", "watchdog"] as const) {
      const { set } = new Workbench().start();
      const seen: boolean[] = [];
      for (const afterMs of [299, 301]) set.at(set.nowMs + afterMs, () => seen.push(set.supplyOn));
      set.restartController(reason);
      set.advance(10);
      assert.deepEqual(seen, [true, false]);
    }
  });

  it("spare the chips if the supply does not hang on a pin", () => {
    const chassis = { ...REFERENCE_CHASSIS.m52779sp, pins: { sda: 21, scl: 22 } };
    const { set } = new Workbench("m52779sp", { chassis }).start();
    const before = set.chip.functions();
    set.restartController("software");
    assert.deepEqual(set.chip.functions(), before);
  });

  it("follow a request, and an error out of a callback", () => {
    const bench = new Workbench();
    bench.hardware.clock.createTimer(() => bench.hardware.system.restart()).start(1);
    bench.set.advance(5);
    assert.equal(bench.hardware.system.resetReason, "software");
    const error = new Error("bug");
    bench.hardware.clock
      .createTimer(() => {
        throw error;
      })
      .start(1);
    bench.set.advance(5);
    assert.deepEqual([bench.hardware.system.resetReason, bench.set.crashes], ["crash", [error]]);
  });

  it("let time pass in a boot loop", () => {
    const set = new SimulatedSet({
      chassis: REFERENCE_CHASSIS.m52779sp,
      firmware: () => {
        throw new Error("bug");
      },
    });
    set.plugIn();
    set.advance(950);
    set.unplug();
    set.advance(1000);
    assert.equal(set.crashes.length, 10);
  });

  it("come two seconds after the watchdog was last fed, and never before its first meal", () => {
    const bench = new Workbench();
    const bitten = (): boolean => bench.hardware.system.resetReason === "watchdog";
    bench.set.advance(5000);
    bench.hardware.system.feedWatchdog();
    bench.set.advance(1000);
    bench.hardware.system.feedWatchdog();
    bench.assertBecomesTrueAt(8000, bitten);
  });

  it("end a callback that hangs on a port", () => {
    const bench = new Workbench().start();
    bench.hardware.system.feedWatchdog();
    bench.hardware.clock
      .createTimer(() => {
        for (;;) bench.status();
      })
      .start(1);
    bench.set.advance(2100);
    assert.deepEqual([bench.hardware.system.resetReason, bench.set.crashes], ["watchdog", []]);
  });
});

describe("seeded noise", () => {
  it("repeats for a seed, whatever other parts have drawn", () => {
    const sample = (seed: number, timerStarts: number): number[] => {
      const { set, hardware } = new Workbench("m52779sp", { seed }).supply(true);
      times(timerStarts, () => hardware.clock.createTimer(() => {}).start(1));
      const input = hardware.openAnalogInput(34);
      return [...set.chip.registers, ...times(20, () => input.readMv())];
    };
    assert.deepEqual(sample(7, 0), sample(7, 5));
    assert.notDeepEqual(sample(7, 0), sample(8, 0));
  });
});
