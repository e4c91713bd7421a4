/** The main job on every chip, beside a twin: the same chassis with the firmware on the simulator's own ports. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { chipInfo } from "../../chips/catalogue/processors.js";
import { readBackup } from "../../junglectl/link/backup.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { PAL } from "../../junglectl/simulation/sources.js";
import { readRuler, repliesFromScreen, truthAt } from "../../junglectl/simulation/truth.js";
import { VERSION } from "../../modules/support/version.js";
import { Sofa } from "../menu/sofa.js";
import { initialWrites } from "../support/initial-tables.js";
import { channels, CHIPS, converse, makeRig, recordBus } from "../support/rig.js";
import { useEmulatedSet } from "./activities.js";
import { displayWithFont } from "./emulated-set.js";

/** The two see different noise, so a closed loop may end a step apart, or this much where the steps are finer. */
const alignmentShare = (quantity) => (["linearity", "sCorrection"].includes(quantity) ? 0.03 : 0.015);

/** Pictures are compared, not values: on the Philips chips, size and position make up for each step of slope. */
function scanAt(rig, fieldHz) {
  const truth = truthAt(rig, fieldHz);
  return {
    height: truth.heightErrorPercent / 100,
    centre: truth.centreErrorPercent / 100,
    horizontal: truth.horizontalErrorPercent / 100,
    linearity: truth.linearityRatio,
    sCorrection: truth.sRatio,
  };
}

/** One for each byte of data, as a chip may take its registers in bursts. */
const writes = (transactions) =>
  transactions
    .filter(({ read, acknowledged }) => acknowledged && !read)
    .flatMap(({ address, bytes: [first, ...data] }) => data.map((byte, at) => [address, first + at, byte]));

for (const chip of CHIPS) {
  describe(`the built image in the ${chip} reference set`, () => {
    const activity = useEmulatedSet(chip);
    const { profile } = referenceBoard(chip);
    const twin = makeRig(chip);
    before(() => twin.set.osd.takeFontOf(displayWithFont()));

    activity("first boot", async (emulated) => {
      await emulated.plugIn();
      const { version, problem, bootloaderRollsBack } = await emulated.junglectl("status");
      assert.deepEqual([version, bootloaderRollsBack], [VERSION, true]);
      assert.match(problem, /no board profile/);
    });

    activity("load the profile", async (emulated) => {
      twin.plugIn();
      await emulated.junglectl("board load profile.json");
      assert.deepEqual(await emulated.junglectl("status"), twin.ask("status"));
      assert.equal(emulated.set.supplyOn, false);
    });

    activity("standby", (emulated) => emulated.wait(2000));

    activity("switch on, with the boot table on the bus", async (emulated) => {
      const [bus, twinBus] = [recordBus(emulated), recordBus(twin)];
      assert.deepEqual(await emulated.junglectl("power on"), twin.ask("power on"));
      const { length } = initialWrites(chip);
      assert.equal(writes(bus).slice(0, length).length, length);
      assert.deepEqual(writes(bus).slice(0, length), writes(twinBus).slice(0, length));
      await emulated.until(
        () => /No programmes yet/.test(emulated.set.osd.text().join()),
        20_000,
        "the first words on the screen",
      );
    });

    activity("scan", async (emulated) => {
      const plan = chip === "m52300bsp" ? "us-broadcast" : "europe-west";
      twin.ask(`scan ${plan}`);
      const found = (await emulated.junglectl(`scan --plan ${plan}`)).channels;
      const systems = (rows) =>
        rows.map(({ name, colour, fieldHz, soundKHz }) => [name, colour, fieldHz, soundKHz]);
      assert.ok(found.length > 0);
      assert.deepEqual(systems(found), systems(channels(twin)));
      channels(twin).forEach(({ pictureKHz }, at) =>
        assert.ok(Math.abs(found[at].pictureKHz - pictureKHz) <= 63),
      );
    });

    activity("the first seconds of a programme", async (emulated) => {
      await emulated.wait(4000);
      twin.set.advance(4000);
    });

    activity("watch", async (emulated) => {
      await emulated.wait(3000);
      twin.set.advance(3000);
      assert.deepEqual(emulated.set.chip.functions(), twin.set.chip.functions());
      assert.deepEqual([emulated.set.chip.blanked, (await emulated.ask("status")).locked], [false, true]);
    });

    activity("align", async (emulated) => {
      for (const { set } of [emulated, twin]) set.connect("av", PAL);
      const reply = (text) => (text.includes("left right:") ? readRuler(emulated).join(" ") : undefined);
      const aligned = await emulated.junglectl(profile.yoke ? "align geometry" : "align guided", { reply });
      const expected = profile.yoke
        ? twin.ask("align geometry")
        : converse(twin, "align guided", (question) => repliesFromScreen(twin, question));
      assert.ok(Object.keys(expected.controls).length > 0);
      const names = ({ rates }) => rates.map(({ fieldHz, controls }) => [fieldHz, Object.keys(controls)]);
      assert.deepEqual(names(aligned), names(expected));
      for (const { fieldHz, controls } of aligned.rates) {
        const twins = scanAt(twin, fieldHz);
        for (const [name, value] of Object.entries(controls))
          twin.ask(`set ${name} ${value} field-hz=${fieldHz}`);
        const ours = scanAt(twin, fieldHz);
        const both = JSON.stringify({ fieldHz, ours, twins });
        for (const { control, perStep, quantity } of chipInfo(chip).abilities.geometry) {
          if (!(control in controls)) continue;
          const allowed = Math.max(Math.abs(perStep), alignmentShare(quantity));
          assert.ok(Math.abs(ours[quantity] - twins[quantity]) <= allowed, `${quantity}: ${both}`);
        }
        if (profile.yoke) assert.ok(Math.max(Math.abs(ours.height), Math.abs(ours.centre)) <= 0.01, both);
      }
    });

    activity("a remote key as edges, and a front key", async (emulated) => {
      const sofa = new Sofa(twin);
      const assertShows = async (programme) => {
        // A digit may wait 2 s for another.
        await emulated.wait(3200);
        twin.set.advance(3200);
        const status = await emulated.junglectl("status");
        assert.deepEqual([status, status.programme], [twin.ask("status"), programme]);
      };
      await emulated.press("2");
      sofa.press("2");
      await assertShows(2);
      emulated.set.frontPanel.press("programme-down");
      await emulated.wait(150);
      emulated.set.frontPanel.release();
      sofa.byFrontKeys = true;
      sofa.press("programme-down");
      await assertShows(1);
    });

    activity("a menu", async (emulated) => {
      const keys = ["menu", "ok", "right", "down"];
      await emulated.press(...keys);
      await emulated.wait(300);
      const { screen } = new Sofa(twin).press(...keys).sees(/Contrast/);
      assert.equal(emulated.set.osd.text().join("\n"), screen);
      await emulated.press("back", "back");
      new Sofa(twin).press("back", "back");
    });

    activity("a setting survives a power cut", async (emulated) => {
      await emulated.junglectl("set contrast 37");
      twin.ask("set contrast 37");
      await emulated.unplug();
      await emulated.plugIn();
      assert.equal((await emulated.junglectl("power on")).locked, true);
      assert.equal((await emulated.junglectl("get contrast")).value, 37);
    });

    activity("backup and restore", async (emulated) => {
      const backUp = async (file) => {
        await emulated.junglectl(`backup ${file}`);
        const { board, alignment, user, channels } = JSON.parse(readFileSync(emulated.path(file), "utf8"));
        return { board, alignment, user, channels };
      };
      const saved = await backUp("before.json");
      const expected = twin.run(readBackup(twin.client));
      assert.deepEqual([saved.board, saved.user], [expected.board, expected.user]);
      for (const line of ["set contrast 80", "set h-phase 3", "channel delete 1"]) await emulated.ask(line);
      assert.notDeepEqual(await backUp("changed.json"), saved);
      await emulated.junglectl("restore before.json");
      assert.deepEqual(await backUp("after.json"), saved);
    });
  });
}
