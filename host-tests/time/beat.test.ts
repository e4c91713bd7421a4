import assert from "node:assert/strict";
import { BEAT_MS, SLOW_BEAT_MS } from "../../modules/support/beat.js";
import { Scheduler } from "../../modules/support/tasks.js";
import { Timeline } from "../../simulator/timeline.js";

describe("the beat", () => {
  let time;
  let scheduler;
  let wakeUps;
  let bugs;
  beforeEach(() => {
    time = new Timeline();
    wakeUps = 0;
    bugs = [];
    const createTimer = (callback) => {
      const alarm = time.createAlarm(() => (wakeUps++, callback()));
      return { start: (ms) => time.arm(alarm, time.nowMs + ms), stop: () => time.disarm(alarm) };
    };
    scheduler = new Scheduler({ nowMs: () => time.nowMs, createTimer }, (error) => bugs.push(error));
  });

  function chore(waitMs, kind) {
    const stepsMs = [];
    function* work() {
      for (;;) {
        yield waitMs;
        stepsMs.push(time.nowMs);
      }
    }
    return { stepsMs, task: scheduler.spawnChore(work(), kind) };
  }

  it("runs chores of like periods in one wake-up, whenever they started", () => {
    const slow = chore(SLOW_BEAT_MS);
    time.advance(7);
    const quick = chore(SLOW_BEAT_MS / 2);
    time.advance(1);
    wakeUps = 0;
    time.advance(2 * SLOW_BEAT_MS);
    assert.deepEqual([slow.stepsMs, quick.stepsMs, wakeUps], [[288, 576], [144, 288, 432, 576], 4]);
  });

  it("cuts short no other wait, by a stir or a hurry", () => {
    const { stepsMs, task } = chore(100, "alert");
    time.advance(5);
    scheduler.guard(() => task.hurry());
    time.advance(200);
    assert.deepEqual(stepsMs, [100, 200]);
  });

  it("gives an ordinary task its whole wait, though that is a number of beats", () => {
    let endedMs;
    time.advance(5);
    scheduler.spawn([2 * BEAT_MS].values(), { done: () => (endedMs = time.nowMs) });
    time.advance(100);
    assert.equal(endedMs, 5 + 2 * BEAT_MS);
  });

  it("brings only alert chores forward when something happens", () => {
    const [alert, steady] = [chore(SLOW_BEAT_MS, "alert"), chore(SLOW_BEAT_MS)];
    time.advance(100);
    scheduler.guard(() => {});
    time.advance(200);
    assert.deepEqual([alert.stepsMs, steady.stepsMs], [[126, 288], [288]]);
  });

  it("tells a listener how many beats a long turn has cost, and sleeps once nobody listens", () => {
    const heard = [];
    const listener = { onBeat: (beats) => heard.push(beats) };
    scheduler.beat.listen(listener);
    time.advance(20);
    time.passTo(80);
    time.advance(15);
    assert.deepEqual(heard, [1, 3, 1]);
    scheduler.beat.ignore(listener);
    chore(BEAT_MS).task.cancel();
    wakeUps = 0;
    time.advance(1000);
    assert.deepEqual([heard.length, wakeUps], [3, 1]);
  });

  it("makes the set safe when a listener throws", () => {
    scheduler.beat.listen({ onBeat: () => assert.fail("a bug") });
    assert.throws(() => time.advance(BEAT_MS), /a bug/);
    assert.equal(bugs.length, 1);
  });
});
