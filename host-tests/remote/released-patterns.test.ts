/** Release 0.1.0 wrote the fixtures, after it was taught four remotes that it knew only by their patterns. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { partsOf, stageRestore } from "../../junglectl/link/backup.js";
import { poweredRig } from "../support/rig.js";
import { FOREIGN, PRESSES, repeated } from "./frames.js";
import { play, teach, volumeSteps } from "./playing.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

const SOURCES = {
  flash: () =>
    poweredRig("m52779sp", { profile: undefined, flash: new Uint8Array(fixture("flash-patterns.bin")) }),
  backup() {
    const rig = poweredRig();
    rig.run(stageRestore(rig.client, partsOf(JSON.parse(fixture("backup-patterns.json")))));
    rig.ask("restore commit");
    rig.ask("power on");
    return rig;
  },
};

for (const [source, open] of Object.entries(SOURCES)) {
  describe(`the patterns in a ${source} of release 0.1.0`, () => {
    it("still act, and a JVC key now repeats", () => {
      const rig = open();
      const presses = [
        ...[0, 1].flatMap((toggle) => [20, 21, 22].map((command) => PRESSES.Thomson(0, command, toggle, 2))),
        repeated(FOREIGN.sharp(21), 2, 67_000),
        PRESSES.JVC(3, 30, 0, 2),
      ];
      assert.deepEqual(
        presses.map((press) => volumeSteps(rig, press)),
        [1, -1, 0, 1, -1, 0, -1, 1],
      );
      assert.ok(volumeSteps(rig, PRESSES.JVC(3, 30, 0, 21)) >= 5);
    });

    it("keep Grundig's start frame as power, until a key of that remote is taught", () => {
      const rig = open();
      for (const power of ["standby", "on"]) {
        play(rig, PRESSES.Grundig(0, 3, 0, 4));
        rig.set.advance(30_000);
        assert.equal(rig.ask("status").power, power);
      }
      rig.ask("remote forget Sharp");
      teach(rig, { "volume-up": () => PRESSES.Grundig(0, 8, 0, 2) }, "again");
      const steps = [8, 9].map((command) => volumeSteps(rig, PRESSES.Grundig(0, command, 0, 2)));
      assert.deepEqual([steps, rig.ask("status").power], [[1, 0], "on"]);
    });
  });
}
