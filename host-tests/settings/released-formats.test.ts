/** The fixtures are what a release wrote. They are never regenerated: a new format gets new files beside them. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { partsOf, readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { assertUnharmed, get, makeRig } from "../support/rig.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const PARTS = partsOf(JSON.parse(fixture("backup-version-1.json")));

/** A later release may hold more, but never less or other. */
function assertHolds(actual, expected, path = "backup") {
  if (typeof expected !== "object" || expected === null) return assert.equal(actual, expected, path);
  for (const [key, value] of Object.entries(expected)) assertHolds(actual?.[key], value, `${path}.${key}`);
}

describe("what earlier releases stored", () => {
  it("opens whole from flash of format 1", () => {
    const rig = makeRig("m52779sp", {
      profile: undefined,
      flash: new Uint8Array(fixture("flash-format-1.bin")),
    });
    const { name, colour } = rig.powerUp();
    // The start adds to the log that the tube is hot, and rewrites nothing.
    const rewritten = fixture("flash-format-1.bin").some(
      (byte, at) => byte !== 0xff && byte !== rig.set.flash.bytes[at],
    );
    assert.deepEqual(
      [name, colour, rig.set.chip.functions().cutOffRed, rewritten],
      ["Télé 2", "PAL-4.43", 77, false],
    );
    // This image stores no RF AGC, so it has today's default. The backup spells out the old one.
    const { alignment } = PARTS;
    assertHolds(rig.run(readBackup(rig.client)), {
      ...PARTS,
      alignment: { ...alignment, controls: { ...alignment.controls, "rf-agc": 32 } },
    });
    const { rows, summary } = rig.list("log");
    assert.deepEqual([rows[0].detail, summary.runHours], ["the controller restarted: watchdog", 0.1]);
    rig.ask("align previous");
    assert.deepEqual([get(rig, "cut-off-red"), rig.run(readBackup(rig.client)).alignment.target], [77, null]);
    assertUnharmed(rig);
  });

  it("restores whole from a backup of version 1, with its profile of format 1", () => {
    const rig = makeRig("m52779sp", { profile: undefined });
    rig.plugIn();
    assert.deepEqual(rig.run(stageRestore(rig.client, PARTS)).skipped, []);
    rig.ask("restore commit");
    assertHolds(rig.run(readBackup(rig.client)), PARTS);
  });
});
