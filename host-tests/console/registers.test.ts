import assert from "node:assert/strict";
import { Refusal } from "../../modules/support/refusal.js";
import { assertUnharmed, begin, CHIPS, isPhilips, makeRig, poweredRig, recordBus } from "../support/rig.js";
import { type } from "./terminal.js";

const JUNGLE = 0x5d;

function servicedRig(chip?, options?) {
  const rig = poweredRig(chip, options);
  rig.ask("service on");
  return rig;
}

/** What a whole refresh writes to one register. */
function refreshed(rig, register: number): number[] {
  const bus = recordBus(rig);
  rig.set.advance(500);
  const writes = bus.filter(
    ({ address, read, bytes }) => address === JUNGLE && !read && bytes[0] === register,
  );
  return [...new Set<number>(writes.map(({ bytes }) => bytes[1]))];
}

function attempt(rig, line: string): void {
  try {
    rig.ask(line);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

describe("registers", () => {
  it("are dumped by field, as they are on the bus", () => {
    const rig = poweredRig();
    rig.ask("set v-size 41");
    const field = (name) => rig.list(`registers ${name}`).rows[0];
    const { register, bits, value, access } = field("v-size");
    assert.deepEqual([register, bits, value, access], [0x11, "5-0", 41, "firmware"]);
    assert.deepEqual(refreshed(rig, 0x11), [41]);
    assert.deepEqual([field("peakAcl").bits, field("coincidence").access], ["6,2-0", "status"]);
  });

  it("take no raw write outside service mode, or in standby", () => {
    const rig = poweredRig();
    for (const line of ["registers set vSize 1", "registers write 0x11 1"])
      assert.throws(() => rig.ask(line), /service mode/);
    rig.ask("service on");
    assert.equal(rig.ask("power off").serviceMode, true);
    assert.throws(() => rig.ask("registers set vSize 1"), /the set is off/);
  });

  it("keep an override through the refresh and a change of the control or source", () => {
    const rig = servicedRig();
    assert.equal(rig.ask("registers set VSIZE 50").access, "override");
    rig.ask("set v-size 20");
    rig.ask("input av");
    assert.deepEqual(refreshed(rig, 0x11), [50]);
  });

  for (const lines of [
    ["registers release vSize"],
    ["registers release"],
    ["service off"],
    ["power off", "power on"],
  ]) {
    it(`go back to the firmware after ${lines.join(", ")}`, () => {
      const rig = servicedRig();
      rig.ask("registers set vSize 50");
      for (const line of lines) rig.ask(line);
      assert.deepEqual(refreshed(rig, 0x11), [32]);
    });
  }

  it("take a whole byte, but no bit outside the map", () => {
    const rig = servicedRig();
    assert.deepEqual(rig.ask("registers write 0x11 0x28").fields, { vSize: 0x28 });
    assert.throws(() => rig.ask("registers write 0x11 0xa9"), /bits 0x80 of 0x11 .* must be zero/);
    assert.throws(() => rig.ask("registers write 0x06 0xc2"), /bits 0xc0 of 0x06 .* must be zero/);
    assert.deepEqual(refreshed(rig, 0x11), [0x28]);
    assert.throws(() => rig.ask("registers write 0x40 0"), /no register 0x40/);
    assert.throws(() => rig.ask("registers set vSize 64"), /0 to 63/);
  });

  it("stay within the profile's limits, by field or by byte", () => {
    const rig = servicedRig("m52779sp", {
      edit: (profile) => (profile.limits = { "v-size": [20, 40], contrast: [0, 80] }),
    });
    for (const line of ["set vSize 41", "set vSize 19", "write 0x11 63", "set contrast 103"])
      assert.throws(() => rig.ask(`registers ${line}`), /this board's limits/);
    assert.equal(rig.ask("registers set contrast 102").value, 102);
    assert.deepEqual(refreshed(rig, 0x11), [32]);
  });

  it("can blank the picture, but not unblank it or touch the line drive", () => {
    const rig = servicedRig();
    for (const line of ["set videoMute 0", "set hStop 0", "set hStop 1", "write 0x13 0x50"])
      assert.throws(() => rig.ask(`registers ${line}`), /belongs to the power sequence/);
    rig.ask("registers set videoMute 1");
    assert.equal(rig.set.chip.blanked, true);
  });

  it("keep their factory tests out of reach", () => {
    for (const [chip, fields] of [
      ["m52727sp", ["hFree", "clampOff"]],
      ["la76850", ["syncKill", "vTest", "rgbTest", "blankDefeat", "contrastTest"]],
    ]) {
      const rig = servicedRig(chip);
      for (const field of fields) assert.throws(() => rig.ask(`registers set ${field} 1`), /factory test/);
    }
  });

  it("keep the line frequency and the protection defeats shut", () => {
    for (const [chip, lines] of [
      [
        "la76850",
        [
          "set hFrequency 0",
          "set hFrequency 62",
          "write 0 0x80",
          "set ablDefeat 1",
          "set midStopDefeat 1",
          "write 0x19 0x24",
        ],
      ],
      ["m52779sp", ["set hFrequencyDown 1", "write 0x10 0x78"]],
    ]) {
      const rig = servicedRig(chip);
      for (const line of lines)
        assert.throws(() => rig.ask(`registers ${line}`), /only where the profile has limits for/, line);
      rig.set.advance(1000);
      assert.equal(rig.set.chip.lineHz, 15_670);
      assertUnharmed(rig);
    }
    assert.equal(servicedRig("la76850").ask("registers write 0x19 0x02").fields.ablThreshold, 2);
  });

  it("open those as far as the profile's limits say, under either spelling", () => {
    const rig = servicedRig("la76850", {
      edit: (profile) => (profile.limits = { hFrequency: [28, 40], "abl-defeat": [0, 1] }),
    });
    for (const line of ["set hFrequency 27", "set hFrequency 41", "write 0 0x80"])
      assert.throws(() => rig.ask(`registers ${line}`), /limits for h-frequency allow 28 to 40/);
    assert.throws(() => rig.ask("registers set midStopDefeat 1"), /mid-stop-defeat/);
    for (const line of ["set hFrequency 30", "set ablDefeat 1"]) rig.ask(`registers ${line}`);
    const state = ({ hFrequency, brightAblDefeat } = rig.set.chip.functions()) => [
      hFrequency,
      brightAblDefeat,
    ];
    assert.deepEqual(state(), [30, 1]);
    rig.ask("service off");
    assert.deepEqual(state(), [63, 0]);
  });

  for (const chip of CHIPS) {
    it(`of the ${chip} take no single bit that its model objects to`, () => {
      const rig = servicedRig(chip);
      const model = rig.set.chip;
      const usualHz = isPhilips(chip) ? model.freeRunningHz : 15_670;
      for (const [register, byte] of [...model.registers.entries()]) {
        for (let bit = 0; bit < 8; bit++) {
          attempt(rig, `registers write ${register} ${byte ^ (1 << bit)}`);
          assert.equal(model.freeRunningHz, usualHz);
        }
      }
      assert.ok(rig.list("registers").rows.filter(({ access }) => access === "override").length > 20);
      assertUnharmed(rig);
    });
  }

  it("leave the sound to the mute", () => {
    const rig = servicedRig();
    rig.ask("tune 175250");
    rig.ask("registers set volume 99");
    rig.ask("mute on");
    assert.deepEqual(refreshed(rig, 0x03), [0]);
    rig.ask("mute off");
    assert.deepEqual(refreshed(rig, 0x03), [99]);
  });

  it("lose their overrides before a service line appears, and take none under it", () => {
    const rig = servicedRig();
    rig.ask("registers set contrast 127");
    rig.set.bus.listen(() => assert.ok(!(rig.set.chip.verticalStopped && rig.set.chip.bright)));
    begin(rig, "align cut-off", 500);
    rig.ask("answer");
    assert.ok(rig.set.runUntil(() => rig.set.chip.verticalStopped, 500));
    assert.throws(() => rig.ask("registers set contrast 127"), /is running/);
    rig.set.advance(1000);
    assertUnharmed(rig);
  });

  for (const chip of CHIPS) {
    it(`of the ${chip} cannot be made to unblank a warming tube or collapse the raster`, () => {
      const rig = makeRig(chip, { edit: (profile) => (profile.power.warmUpMs = 10_000) });
      rig.plugIn();
      rig.ask("service on");
      begin(rig, "power on", 500);
      const lines = rig
        .list("registers")
        .rows.flatMap(({ name, register, max }) => [
          ...[0, max].map((value) => `registers set ${name} ${value}`),
          ...[0, 255].map((byte) => `registers write ${register} ${byte}`),
        ]);
      for (const line of new Set<string>(lines)) {
        attempt(rig, line);
        const { blanked, lineDrive, verticalStopped } = rig.set.chip;
        assert.deepEqual([blanked, lineDrive, verticalStopped], [true, true, false], line);
      }
      assert.ok(rig.list("registers").rows.some(({ access }) => access === "override"));
      assert.deepEqual([...rig.set.crashes, ...rig.set.tube.abuse], []);
    });
  }
});

describe("watching the bus", () => {
  function watch(rig, line: string, meanwhile = () => {}) {
    const rows: { text: string; dropped?: number }[] = [];
    const work = rig.client.stream(line, (row) => rows.push(row));
    work.next();
    rig.set.advance(500);
    meanwhile();
    return { summary: rig.run(work), rows, text: rows.map(({ text }) => text).join("\n") };
  }

  it("decodes the chip and the tuner, and leaves out the refresh", () => {
    const rig = poweredRig();
    const { text } = watch(rig, "watch 2", () =>
      ["tune 175250", "try v-size 7"].forEach((line) => rig.ask(line)),
    );
    assert.deepEqual(text.match(/5d write 11 .*/g), [
      "5d write 11 20       vSize=32",
      "5d write 11 07       vSize=7",
    ]);
    assert.match(text, /60 write .*pictureKHz=1752\d\d/);
    assert.match(text, /5d read .*coincidence=1/);
  });

  it("drops what the line has no room for, counts it, and does not slow the set", () => {
    const rig = poweredRig();
    const bus = recordBus(rig);
    const { summary, rows } = watch(rig, "watch 5 show=all");
    const inTime = bus.filter(({ startMs }) => startMs < bus[0].startMs + 5000).length;
    assert.ok(summary.dropped > 0 && rows.some(({ dropped }) => dropped));
    assert.ok(Math.abs(rows.length + summary.dropped - inTime) < 12);
    const refreshesMs = bus
      .filter(({ address, read, bytes }) => address === JUNGLE && !read && bytes[0] === 0x11)
      .map(({ startMs }) => startMs);
    assert.ok(refreshesMs.length >= 25);
    assert.ok(refreshesMs.slice(1).every((atMs, index) => atMs - refreshesMs[index] < 200));
  });

  it("has one watcher at a time, until Ctrl-C", () => {
    const rig = poweredRig();
    type(rig, "watch\r");
    assert.throws(() => rig.ask("watch 1"), /watched already/);
    type(rig, "\x03");
    assert.ok(watch(rig, "watch 1").rows.length >= 20);
  });
});
