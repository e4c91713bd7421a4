import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as api from "jungle-tv";
import { ROOT } from "../support/cli.js";
import { station } from "../support/signals.js";

const PAGE = readFileSync(join(ROOT, "docs/library.md"), "utf8");

describe("the package's front door", () => {
  it("exports just what docs/library.md lists", () => {
    const listed = [...PAGE.matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
    assert.deepEqual(Object.keys(api).sort(), listed.sort());
  });

  it("runs that page's example of a simulated set, and prints what it says", () => {
    const [, example] = /```js\n(import \{[^}]*simulate[^]*?)```/.exec(PAGE);
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
      cwd: ROOT,
      input: example,
      encoding: "utf8",
    });
    const promised = [...example.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, text]) => `${text}\n`);
    assert.deepEqual([stderr, stdout], ["", promised.join("")]);
    assert.ok(promised.length > 0);
  });

  it("simulates the chip and the stations asked for, and keeps the settings in the flash given", () => {
    const options = {
      chip: "la76850",
      stations: [station(175_250)],
      flash: new Uint8Array(131_072).fill(0xff),
    };
    const first = api.simulate(options);
    first.powerUp();
    first.ask("scan europe-west");
    first.powerDown();
    const second = api.simulate(options);
    assert.equal(second.powerUp().chip, "la76850");
    assert.deepEqual(
      second.list("channels").rows.map(({ name }) => name),
      ["E5"],
    );
    assert.throws(() => second.ask("programme 2"), api.Refusal);
  });

  it("tells of a serial port that is not there", async () => {
    await assert.rejects(api.connect(join(ROOT, "no-such-port")), api.LinkError);
  });
});
