/** The fullest set in the built image, beside a twin that is charged for its script as the benchmarks are. */
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { readBackup } from "../../junglectl/link/backup.js";
import { MAX_PROGRAMMES } from "../../modules/tuning/programmes.js";
import { makeChargedRig } from "../xs/charged.js";
import { fullestFlash, patternFrameUs } from "../xs/fullest-set.js";
import { useEmulatedSet } from "./activities.js";
import { variant } from "./built-image.js";
import { displayWithFont } from "./emulated-set.js";

const CHIP = "m52779sp";
/** For the banner to go. */
const SETTLE_MS = 6000;
const SAMPLE_MS = 3000;

describe("the built image in the fullest set", () => {
  const activity = useEmulatedSet(CHIP, () => ({ settings: fullestFlash() }));
  let twin;
  let twinSteps = 0;

  before(() => {
    function aroundTurn(_id, run) {
      const { steps, hiddenSteps } = run();
      twinSteps += steps + hiddenSteps;
    }
    twin = makeChargedRig(CHIP, { flash: fullestFlash(), watcher: { aroundTurn } });
    twin.set.osd.takeFontOf(displayWithFont());
  });

  function compared(name, inImage, inTwin) {
    activity(`fullest: ${name}`, async (emulated) => {
      await inImage(emulated);
      twinSteps = 0;
      inTwin();
      return { steps: twinSteps };
    });
  }
  const waiting = (ms) => [(emulated) => emulated.wait(ms), () => twin.set.advance(ms)];
  const asking = (line) => [(emulated) => emulated.ask(line), () => twin.ask(line)];

  activity("fullest: reset to the first answer", async (emulated) => {
    await emulated.plugIn();
    assert.equal((await emulated.ask("status")).chip, CHIP);
  });

  activity("fullest: the first seconds", async (emulated) => {
    twin.plugIn();
    await emulated.wait(SAMPLE_MS);
    twin.set.advance(SAMPLE_MS);
  });
  compared("standby", ...waiting(SAMPLE_MS));
  compared("switch on", ...asking("power on"));
  compared("the banner", ...waiting(SETTLE_MS));
  compared("watch", ...waiting(SAMPLE_MS));
  compared("align", ...asking("align geometry"));

  activity("fullest: a key taught as a pattern", async (emulated) => {
    await emulated.ask("programme 1");
    await emulated.sendInfrared(patternFrameUs("programme-up"));
    await emulated.wait(500);
    assert.equal((await emulated.ask("status")).programme, 2);
  });

  activity("fullest: backup and restore", async (emulated) => {
    await emulated.junglectl("backup full.json");
    const backup = JSON.parse(readFileSync(emulated.path("full.json"), "utf8"));
    assert.equal(backup.channels.length, MAX_PROGRAMMES);
    backup.channels.reverse();
    backup.board.name = "Restored";
    writeFileSync(emulated.path("full.json"), JSON.stringify(backup));
    await emulated.junglectl("restore full.json");
    const { board, alignment, remote, channels } = await emulated.converse(readBackup);
    assert.deepEqual(
      [board, alignment, remote, channels.map(({ name }) => name)],
      [backup.board, backup.alignment, backup.remote, backup.channels.map(({ name }) => name)],
    );
  });

  // With no restart since the restore, the engine still holds all the memory that it took.
  activity("fullest: the start of an update", async (emulated) => {
    writeFileSync(emulated.path("update.bin"), variant("98.0.0"));
    const sentBefore = emulated.sentBytes;
    const cutShort = assert.rejects(emulated.junglectl("update update.bin"));
    await emulated.until(() => emulated.sentBytes > sentBefore + 100_000, 120_000);
    const marks = await emulated.lowMarks();
    await emulated.unplug();
    await cutShort;
    await emulated.plugIn();
    return marks;
  });

  activity("fullest: switch on again", async (emulated) => {
    await emulated.ask("power on");
    twin.ask("programme 1");
  });
  compared("scan", ...asking("scan europe-west"));
});
