/** Calls as a program written against release 0.1.0 makes them, on the built package. */
import assert from "node:assert/strict";
import { checkFieldOverrides, openChip } from "jungle-tv/dist/chips/catalogue.js";
import { alignGeometry } from "jungle-tv/dist/modules/alignment/geometry.js";
import { liveContents, SECTIONS, writePart } from "jungle-tv/dist/modules/backup/parts.js";
import { readValues } from "jungle-tv/dist/modules/backup/values.js";
import { Board } from "jungle-tv/dist/modules/board/board.js";
import { readProfile } from "jungle-tv/dist/modules/board/read-profile.js";
import { Arguments } from "jungle-tv/dist/modules/console/arguments.js";
import { VIEWING_COMMANDS } from "jungle-tv/dist/modules/console/commands/viewing.js";
import { ServiceConsole } from "jungle-tv/dist/modules/console/console.js";
import { LineEditor } from "jungle-tv/dist/modules/console/line-editor.js";
import { statusOf } from "jungle-tv/dist/modules/console/status.js";
import { crc32 } from "jungle-tv/dist/modules/hardware/crc32.js";
import { INPUT_ENTRY } from "jungle-tv/dist/modules/menu/main-page.js";
import { examine } from "jungle-tv/dist/modules/power/doctor.js";
import { Protection } from "jungle-tv/dist/modules/power/protection.js";
import { Receiver } from "jungle-tv/dist/modules/receiver.js";
import { Area } from "jungle-tv/dist/modules/settings/area.js";
import { RECORD, Settings } from "jungle-tv/dist/modules/settings/settings.js";
import { Store } from "jungle-tv/dist/modules/settings/store.js";
import { JsonReader } from "jungle-tv/dist/modules/support/json-reader.js";
import { Television } from "jungle-tv/dist/modules/television.js";
import { autoTune } from "jungle-tv/dist/modules/tuning/auto-tune.js";
import { ProgrammeEditor } from "jungle-tv/dist/modules/tuning/programme-editor.js";
import { Sources } from "jungle-tv/dist/modules/viewing/sources.js";
import { Viewer } from "jungle-tv/dist/modules/viewing/viewer.js";
import { assertUnharmed, channels, get, makeRig, powerCycle } from "../support/rig.js";

describe("the calls that finish in one turn", () => {
  let rig;
  let television;
  beforeEach(() => {
    rig = makeRig("m52779sp", { firmware: (hardware) => (television = new Television(hardware)).start() });
    rig.powerUp();
    rig.ask("set v-size 41");
    rig.set.unplug();
    rig.set.plugIn();
  });

  it("start the set, and open its board again", () => {
    const first = television.receiver;
    assert.equal(first.power.state, "start");
    television.reopenBoard();
    assert.notEqual(television.receiver, first);
    assert.equal(get(rig, "v-size"), 41);
    assertUnharmed(rig);
  });

  it("open a receiver from a profile alone", () => {
    const { profile } = television.receiver.board;
    television.receiver.close();
    television.receiver = new Receiver(television, profile);
    assert.equal(rig.ask("power on").power, "on");
  });

  it("work a board's switches and debounce its inputs, with no leave to renew", () => {
    const { profile } = television.receiver.board;
    television.receiver.close();
    const board = new Board(television.hardware, profile);
    const protection = new Protection(board);
    board.supply.set(true);
    rig.set.setFault("xray", true);
    const faults = [50, 500].map(
      (ms) => (rig.set.advance(ms), protection.confirmedFault(board.clock.nowMs())),
    );
    assert.deepEqual([rig.set.supplyOn, faults], [true, [null, "xray"]]);
  });

  it("write and read the parts of a backup", () => {
    const contents = liveContents(television);
    const alignment = writePart(television, "alignment");
    assert.equal(alignment.geometry[50]["v-size"], 41);
    alignment.geometry[50]["v-size"] = 30;
    SECTIONS.alignment.read(new JsonReader(alignment), contents, []);
    assert.deepEqual(SECTIONS.alignment.write(contents), alignment);
    readValues(new JsonReader({ contrast: 12 }), contents.controls, contents.controls.all, { fieldHz: 50 });
    assert.equal(get(rig, "contrast"), 12);
  });

  it("scan an area of the store", () => {
    const { flash } = television.hardware;
    const areas = [0, 1].map(
      (index) => new Area(flash, crc32, (index * flash.sizeBytes) / 4, flash.sizeBytes / 4),
    );
    const area = areas.find(({ sequence }) => sequence > 0);
    area.scan();
    assert.ok(area.entries.has(RECORD.alignment));
  });

  it("boot a chip, list its fields and check a profile's corrections", () => {
    const written = new Set();
    const chip = openChip("la76850", {
      write: (_, [register]) => Boolean(written.add(register)),
      read: () => false,
    });
    assert.deepEqual([chip.boot(), written.size], [true, 32]);
    assert.deepEqual(
      chip.registers
        .dump()
        .slice(0, 2)
        .map(({ name }) => name),
      ["testDisable", "afcGain"],
    );
    assert.throws(() => checkFieldOverrides("la76850", { volume: { shift: 1 } }), /documented/);
  });

  it("feed a line editor several lines", () => {
    const lines = [];
    const editor = new LineEditor({
      onLine: (line) => lines.push(Buffer.from(line).toString()),
      onCancel() {},
      echo() {},
    });
    editor.feed(Buffer.from(`one\r\n@${"2".repeat(3000)}\rthree\n`));
    assert.deepEqual(lines, ["one", `@${"2".repeat(3000)}`, "three"]);
  });
});

describe("the calls that took the whole set", () => {
  let rig;
  let television;
  let receiver;

  /** As a task of the firmware's own. */
  function run(work) {
    let outcome;
    television.scheduler.spawn(work, {
      done: (result) => (outcome = { result }),
      refused: (refusal) => (outcome = { refusal }),
    });
    assert.ok(rig.set.runUntil(() => outcome, 60_000));
    if (outcome.refusal) throw outcome.refusal;
    return outcome.result;
  }

  beforeEach(() => {
    rig = makeRig("m52779sp", { firmware: (hardware) => (television = Television.boot(hardware)) });
    rig.powerUp();
    receiver = television.requireReceiver();
    run(autoTune(receiver, { plan: "europe-west" }, () => {}));
  });

  it("scan, edit the list, align and examine the set", () => {
    run(new ProgrammeEditor(receiver).update(2, { name: "Two" }));
    run(new ProgrammeEditor(receiver).move(2, 3));
    assert.ok(run(alignGeometry(receiver, 50, () => {})).rounds > 0);
    assert.equal(
      run(
        examine(television, function* () {
          yield 0;
        }),
      ),
      true,
    );
    powerCycle(rig);
    assert.deepEqual([channels(rig)[2].name, television.settings.programmes.get(3).name], ["Two", "Two"]);
  });

  it("run a job, and switch the set, by the receiver's own methods", () => {
    function* work() {
      yield 10;
      assert.throws(() => receiver.requireIdle(), /a test is running/);
      return receiver.runningJob;
    }
    assert.equal(run(receiver.job("a test", work())), "a test");
    INPUT_ENTRY.step(receiver, 1);
    receiver.switchOff();
    rig.set.advance(500);
    const { power, source } = statusOf(television);
    assert.deepEqual([power, source, television.problem], ["standby", "av", null]);
    assert.throws(() => run(receiver.whenOn()), /the set is off/);
  });

  it("read the flash through a store and settings that load themselves", () => {
    const { hardware, scheduler } = television;
    const settings = new Settings(hardware.flash, scheduler, assert.fail);
    assert.equal(new Store(hardware.flash).health, "sound");
    assert.equal(new Sources(readProfile(settings.board.root), settings).neighbour(-1), channels(rig).length);
  });

  it("build a viewer from parts that tell of the running job", () => {
    rig.ask("set pip on");
    const { board, scheduler, settings, controls, picture, sources, timing, frontEnd } = receiver;
    const parts = {
      board,
      scheduler,
      settings,
      controls,
      picture,
      sources,
      timing,
      frontEnd,
      runningJob: null,
    };
    const viewer = new Viewer(parts);
    receiver.viewer.suspend();
    viewer.resume();
    viewer.choose({ input: "tuner", programme: 1 });
    const states = [null, "a test"].map((job) => {
      parts.runningJob = job;
      rig.set.advance(1000);
      return board.pip.state === "off";
    });
    assert.deepEqual([states, viewer.previous.programme], [[false, true], 1]);
  });

  it("give a command the television, the firmware's commands and a program's own alike", () => {
    const mute = VIEWING_COMMANDS.find(({ name }) => name === "mute");
    mute.answer({ television, args: new Arguments("on") });
    const own = {
      name: "muted",
      summary: "",
      answer: (request) => ({ muted: request.television.receiver.viewer.muted }),
    };
    new ServiceConsole(television, [own], ["muted"]);
    assert.deepEqual(rig.ask("muted"), { muted: true });
  });

  it("know the firmware's own parts by their classes", () => {
    class OwnBoard extends Board {}
    const verdicts = [Board, OwnBoard, Viewer].map((each) => receiver.board instanceof each);
    assert.deepEqual(verdicts, [true, false, false]);
    assert.ok(receiver instanceof Receiver && receiver.viewer instanceof Viewer);
  });
});
