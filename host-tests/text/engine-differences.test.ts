import assert from "node:assert/strict";
import sinon from "sinon";
import { asciiJson } from "../../modules/support/text.js";
import { assertUnharmed, converse, NTSC, poweredRig } from "../support/rig.js";

/** As the SDK's XS does for an object in flash, which is any that was frozen as its module loaded. */
function refuseFrozenObjects() {
  const { stringify } = JSON;
  sinon.stub(JSON, "stringify").callsFake((value, replacer = (_, each) => each) =>
    stringify(value, (key, each) => {
      const replaced = replacer(key, each);
      if (typeof replaced === "object" && replaced !== null && Object.isFrozen(replaced))
        throw new TypeError("read only value");
      return replaced;
    }),
  );
}

describe("where the SDK's engine differs from the others", () => {
  afterEach(() => sinon.restore());

  it("a reply that holds a preloaded table is sent whole", () => {
    const rig = poweredRig();
    rig.set.connect("av", NTSC);
    rig.ask("input av");
    refuseFrozenObjects();
    assert.ok(rig.ask("plans").plans.includes("europe-west"));
    assert.deepEqual(rig.list("controls").rows.find(({ name }) => name === "pip").labels, ["off", "on"]);
    const asked = [];
    converse(rig, "align cut-off", ({ controls }) => {
      asked.push(...controls);
      return "answer";
    });
    assert.deepEqual(asked, ["cut-off-red", "cut-off-green", "cut-off-blue"]);
    assertUnharmed(rig);
  });

  it("a character beyond U+FFFF is escaped as two units, though the engine gives it as one", () => {
    const { codePointAt } = String.prototype;
    sinon.stub(String.prototype, "charCodeAt").callsFake(codePointAt);
    const json = asciiJson("a\u{1f600}\u{10ffff}");
    sinon.restore();
    assert.equal(json, String.raw`"a\ud83d\ude00\udbff\udfff"`);
  });
});
