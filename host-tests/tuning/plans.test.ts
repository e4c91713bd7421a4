import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import { channelFinder, findChannel, PLAN_NAMES, planChannels } from "../../modules/broadcast/plans.js";
import { referenceData } from "../support/needs.js";

describe("channel plans", () => {
  it("match the reference table row for row", function () {
    const rows = PLAN_NAMES.flatMap((plan) =>
      planChannels(plan).map(({ name, pictureKHz }) => [plan, name, String(pictureKHz)]),
    );
    assert.deepEqual(rows, parse(referenceData(this, "channel-plans.csv"), { from: 2 }));
  });

  it("are walked in order of frequency, and each channel is found by name", () => {
    for (const plan of PLAN_NAMES) {
      const walked = [];
      for (let channel; (channel = channelFinder(plan)(walked.at(-1)?.pictureKHz ?? 0));)
        walked.push(channel);
      assert.deepEqual(
        walked,
        planChannels(plan).sort((left, right) => left.pictureKHz - right.pictureKHz),
      );
      assert.deepEqual(
        walked.map(({ name }) => findChannel(plan, name)),
        walked,
      );
    }
  });

  it("find a channel in any letter case, and name what is unknown", () => {
    assert.equal(findChannel("Australia", "5a").pictureKHz, 138_250);
    assert.throws(() => findChannel("uk", "5"), /uk has no channel "5"/);
    assert.throws(() => planChannels("europe-wset"), /did you mean europe-west/);
  });
});
