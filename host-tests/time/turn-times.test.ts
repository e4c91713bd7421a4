import assert from "node:assert/strict";
import { assertUnharmed, begin, makeRig, poweredRig } from "../support/rig.js";

describe("the command turns", () => {
  it("finds no long turn in a set that is left alone", () => {
    const rig = poweredRig();
    const { seconds, probes, longestMs, over20Ms } = rig.ask("turns");
    assert.deepEqual([seconds, over20Ms], [5, 0]);
    assert.ok(probes > 1000 && longestMs < 5, `${probes} probes, ${longestMs} ms`);
    assertUnharmed(rig);
  });

  it("measures turns of a known length, as closely as the manual says", () => {
    const rig = poweredRig();
    const measuring = begin(rig, "turns 2", 300);
    for (const ms of [12, 40, 12]) {
      rig.set.spend(ms);
      rig.set.advance(300);
    }
    const { longestMs, over5Ms, over20Ms } = measuring.finish();
    assert.deepEqual([over5Ms, over20Ms], [3, 1]);
    assert.ok(longestMs >= 38 && longestMs <= 42, `${longestMs} ms`);
  });

  it("needs no profile, can be cancelled, and refuses a time out of range", () => {
    const rig = makeRig();
    rig.set.plugIn();
    const measuring = begin(rig, "turns 600", 1000);
    rig.ask("cancel turns");
    assert.throws(measuring.finish, /cancelled/);
    for (const time of ["0", "601", "soon"]) assert.throws(() => rig.ask(`turns ${time}`), /from 1 to 600/);
  });
});
