import assert from "node:assert/strict";
import sinon from "sinon";
import type { Clock } from "../../modules/hardware/ports.js";
import { FakeEsp32 } from "./fake-sdk.js";
import type { FakeTimers } from "./fake-timers.js";

describe("ESP32 clock", () => {
  let timers: FakeTimers;
  let clock: Clock;

  beforeEach(() => {
    const chip = new FakeEsp32();
    timers = chip.timers;
    clock = chip.open().clock;
  });

  it("keeps microseconds after the 32-bit counts have wrapped", () => {
    timers.nowUs = 2 ** 32 * 1000 + 250;
    assert.equal(clock.nowMs(), 2 ** 32 + 0.25);
  });

  it("fires once, never early and at most 1 ms late, wherever in a tick it starts", () => {
    for (const startUs of [0, 125, 500, 875, 2 ** 32 * 1000 - 1500]) {
      for (const delayMs of [0, 0.25, 1, 4.5, 20, 2 ** 32 + 5]) {
        timers.nowUs = startUs;
        const lateMs: number[] = [];
        clock.createTimer(() => lateMs.push(clock.nowMs() - startUs / 1000 - delayMs)).start(delayMs);
        timers.advance(delayMs + 2 ** 31);
        assert.equal(lateMs.length, 1);
        assert.ok(lateMs[0] >= 0 && lateMs[0] <= 1, `${delayMs} ms from ${startUs} µs: ${lateMs[0]} ms late`);
      }
    }
  });

  it("can be restarted from its own callback, on the same SDK timer", () => {
    const set = sinon.spy(timers, "set");
    const firedMs: number[] = [];
    const timer = clock.createTimer(() => {
      if (firedMs.push(clock.nowMs()) < 3) timer.start(20);
    });
    timer.start(20);
    timers.advance(200);
    assert.deepEqual(firedMs, [20, 40, 60]);
    assert.equal(set.callCount, 1);
  });

  it("can be stopped and started again from its own callback", () => {
    const callback = sinon.stub();
    const timer = clock.createTimer(callback);
    callback.onFirstCall().callsFake(() => {
      timer.stop();
      timer.start(5);
    });
    timer.start(5);
    timers.advance(100);
    assert.equal(callback.callCount, 2);
    assert.equal(timers.live.size, 0);
  });

  it("obeys a timer due in the same tick that puts it off or stops it", () => {
    const firedMs: number[] = [];
    const [putOff, stopped] = [0, 1].map(() => clock.createTimer(() => firedMs.push(clock.nowMs())));
    const first = clock.createTimer(() => {
      putOff.start(30);
      stopped.stop();
    });
    for (const timer of [first, putOff, stopped]) timer.start(10);
    timers.advance(100);
    assert.deepEqual(firedMs, [40]);
  });

  it("holds no SDK timer while stopped", () => {
    const timer = clock.createTimer(() => {});
    timer.stop();
    assert.equal(timers.live.size, 0);
    timer.start(5);
    timer.start(6);
    assert.equal(timers.live.size, 1);
    timer.stop();
    assert.equal(timers.live.size, 0);
  });
});
