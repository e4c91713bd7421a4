/** The firmware does long work in steps. Programs written against a release call the same work in one piece. */
import assert from "node:assert/strict";
import { checkFieldOverrides, openChip } from "../chips/catalogue/processors.js";
import { liveContents, SECTIONS, writePart } from "../modules/backup/parts.js";
import { readValues } from "../modules/backup/values.js";
import { LineEditor } from "../modules/console/line-editor.js";
import { crc32 } from "../modules/hardware/crc32.js";
import { Receiver } from "../modules/receiver.js";
import { Area } from "../modules/settings/area.js";
import { RECORD } from "../modules/settings/settings.js";
import { JsonReader } from "../modules/support/json-reader.js";
import { Television } from "../modules/television.js";
import { assertUnharmed, get, makeRig } from "./support/rig.js";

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
