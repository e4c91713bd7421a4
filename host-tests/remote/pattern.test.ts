import assert from "node:assert/strict";
import { changesAlike, changesIn, matchesPattern, toPattern } from "../../modules/remote/pattern.js";
import { Random } from "../../simulator/random.js";
import { distort, FOREIGN } from "./frames.js";

describe("the quick test of a pattern", () => {
  it("dismisses none that matches", () => {
    const random = new Random(1, "frames");
    let matches = 0;
    for (const frameOf of Object.values(FOREIGN)) {
      for (let command = 1; command < 250; command++) {
        const pattern = toPattern(frameOf(command));
        const [clock, stretchUs] = [1 + random.within(0.14), random.within(200)];
        const heardUs = distort(frameOf(command), { clock, stretchUs, jitter: () => random.within(110) });
        if (!pattern || !matchesPattern(pattern, heardUs)) continue;
        matches++;
        assert.ok(changesAlike(pattern, changesIn(heardUs)), `${pattern} for ${heardUs}`);
      }
    }
    assert.ok(matches > 300, `${matches} matches`);
  });

  it("dismisses another key of the same remote", () => {
    assert.equal(changesAlike(toPattern(FOREIGN.sharp(1)), changesIn(FOREIGN.sharp(20))), false);
  });
});
