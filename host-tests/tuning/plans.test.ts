import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import { findChannel, PLAN_NAMES, planChannels } from "../../modules/tuning/plans.js";
import { referenceData } from "../support/needs.js";

describe("channel plans", () => {
  it("match the reference table row for row", function () {
    const rows = PLAN_NAMES.flatMap((plan) =>
      planChannels(plan).map(({ name, pictureKHz }) => [plan, name, String(pictureKHz)]),
    );
    assert.deepEqual(rows, parse(referenceData(this, "channel-plans.csv"), { from: 2 }));
  });

  it("find a channel in any letter case, and name what is unknown", () => {
    assert.equal(findChannel("Australia", "5a").pictureKHz, 138_250);
    assert.throws(() => findChannel("uk", "5"), /uk has no channel "5"/);
    assert.throws(() => planChannels("europe-wset"), /did you mean europe-west/);
  });
});
