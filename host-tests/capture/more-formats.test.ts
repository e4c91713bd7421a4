import assert from "node:assert/strict";
import { strToU8, Zip, ZipDeflate, ZipPassThrough, zipSync } from "fflate";
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import { examineAlone } from "../../junglectl/link/import.js";
import { useCommandLine } from "../support/cli.js";
import { referenceCasePath } from "../support/needs.js";
import { makeRig, recordBus } from "../support/rig.js";
import { asVcd, captured, CHIP, EVENING, refusal, samplesOf, sourceOf, write } from "./exports.js";
import {
  asAnalogVcd,
  asBitLog,
  asHexLog,
  asKingstTransfers,
  asPulseViewExport,
  dsviewEntries,
  MORE_FORMATS,
} from "./more-exports.js";

const THREE = [write(CHIP, 0x05, 0x40), write(CHIP, 0x0a, 0x21), write(CHIP, 0x0b, 0x22)];

describe("the exports of other analysers", () => {
  for (const [format, render] of Object.entries(MORE_FORMATS)) {
    it(`${format} reads as it was sent`, async () => {
      for (const chunkBytes of [65536, 5]) {
        const capture = await captured(render(EVENING), {}, chunkBytes);
        assert.deepEqual([capture.format, capture.untimed], [format, EVENING]);
      }
    });
  }

  it("KingstVIS's table of transfers says that it shows no acknowledges", async () => {
    const sent = EVENING.filter(({ acknowledged }) => acknowledged);
    const { untimed, notes } = await captured(asKingstTransfers(sent));
    assert.deepEqual(untimed, sent);
    assert.match(notes.join(), /no acknowledges/);
  });

  it("PulseView's keeps its first transfer, with all rows and without sample numbers too", async () => {
    for (const text of [
      asPulseViewExport(EVENING, true),
      asPulseViewExport(EVENING).replace(/^\d+-\d+ /gm, ""),
    ])
      assert.deepEqual((await captured(text)).untimed, EVENING);
  });

  it("a damaged VCD is refused, though it has analog values", async () => {
    await assert.rejects(
      captured(asAnalogVcd(THREE).replace("#1005", "#soon")),
      refusal(/^line \d+: "#soon"/),
    );
    await assert.rejects(captured(asAnalogVcd(THREE).replace(/^0d$/m, "0d A0: 1.0 V")), refusal(/^line \d+/));
  });

  it("DSView's is refused where a block is missing", async () => {
    const entries = dsviewEntries(EVENING);
    delete entries["L-5/1"];
    await assert.rejects(captured(zipSync(entries)), refusal(/damaged.*L-5\/1/));
  });
});

describe("a sniffer's log", () => {
  for (const render of [asBitLog, asHexLog]) {
    it(`${render.name} is read among boot messages, remarks and the terminal's times`, async () => {
      const lines = render(EVENING).trimEnd().split("\n");
      lines.splice(
        3,
        0,
        "rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)",
        "SCL up: 140 SDA up: 10 false start: 0",
      );
      const text = `\xff\0\x13ets Jun  8 2016\n${lines.map((line) => `10:15:30.250 -> ${line}\r\n`).join("")}`;
      const { untimed, notes } = await captured(text);
      assert.deepEqual([untimed, notes], [EVENING, ["Lines passed over as remarks: 3."]]);
    });
  }

  it("leaves out a transfer that lost a bit, and names its line", async () => {
    const { untimed, notes } = await captured(asBitLog(THREE).replace("00100001+", "0010001+"));
    assert.deepEqual(untimed, [THREE[0], THREE[2]]);
    assert.deepEqual(notes, [
      "Transfers left out for not ending on a whole byte: 1. Bytes in them: 3. See line 2.",
    ]);
  });

  it("is refused where a byte is garbled, and excused where it breaks off", async () => {
    await assert.rejects(
      captured(asHexLog(THREE).replace("21", "2?")),
      refusal(/^line 2: "2\?" is not a byte/),
    );
    await assert.rejects(
      captured(asBitLog(THREE).replace("00100001", "001x0001")),
      refusal(/^line 2: "x" has no place/),
    );
    const { untimed, notes } = await captured(asHexLog(THREE).slice(0, -3));
    assert.deepEqual(untimed, [THREE[0], THREE[1], write(CHIP, 0x0b)]);
    assert.match(notes.join(), /lacks the start or the end of their transfer: 1/);
  });
});

describe("a zip whose samples have changed", () => {
  const metadata = strToU8(
    "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=1\nprobe1=scl\nprobe2=sda\n",
  );
  const entries = { metadata, "logic-1-1": Uint8Array.from(samplesOf(asVcd(THREE))) };

  /** A writer that streams puts each CRC after the data. */
  function streamed(Entry) {
    const pieces = [];
    const zip = new Zip((_, bytes) => pieces.push(bytes));
    for (const [name, bytes] of Object.entries(entries)) {
      const entry = new Entry(name);
      zip.add(entry);
      entry.push(bytes.slice(), true);
    }
    zip.end();
    return Buffer.concat(pieces);
  }

  const WRITERS = {
    stored: () => zipSync(entries, { level: 0 }),
    deflated: () => zipSync(entries),
    "stored in a stream": () => streamed(ZipPassThrough),
    "deflated in a stream": () => streamed(ZipDeflate),
    "of DSView": () => zipSync(dsviewEntries(THREE), { level: 0 }),
  };
  for (const [name, zipped] of Object.entries(WRITERS)) {
    it(`${name}: no flipped bit changes what is read`, async () => {
      const good = zipped();
      assert.deepEqual((await captured(good)).untimed, THREE);
      let refusals = 0;
      for (let at = 4; at < good.length; at += Math.ceil(good.length / 120)) {
        const outcome = await captured(Uint8Array.from(good).with(at, good[at] ^ 2)).catch((error) => error);
        if (outcome.kind === "usage") refusals++;
        else assert.deepEqual(outcome.untimed, THREE, `byte ${at}: ${outcome.stack}`);
      }
      assert.ok(refusals > 30, `${refusals}`);
    });
  }
});

describe("a capture with no profile", () => {
  for (const chip of CHIP_NAMES) {
    it(`names the ${chip}, and gives its controls`, async () => {
      const rig = makeRig(chip);
      const traffic = recordBus(rig);
      rig.powerUp();
      const { bestChip, controls } = await examineAlone(sourceOf(asHexLog(traffic)), {});
      assert.equal(bestChip, chip);
      assert.equal(controls["h-phase"], rig.ask("get h-phase").value);
    });
  }

  it("names none where it has too little, or nothing of ours", async () => {
    for (const [sent, said] of [
      [THREE, /too few registers/],
      [[write(0x50, 1, 2)], /none of the chips/],
    ]) {
      const { bestChip, notes } = await examineAlone(sourceOf(asHexLog(sent)), {});
      assert.equal(bestChip, null);
      assert.match(notes[0], said);
    }
  });
});

describe("the reference captures", () => {
  const cli = useCommandLine();
  const FILES = [
    "fast-clock.sr",
    "pulseview-row.txt",
    "kingst-bytes.csv",
    "kingst-transfers.csv",
    "analog.vcd",
    "capture.dsl",
    "sniffer-bits.log",
    "sniffer-hex.log",
  ];
  const TABLE = {
    "rf-agc": 46,
    "if-vco": 37,
    "h-phase": 10,
    "drive-red": 35,
    "drive-blue": 36,
    "cut-off-red": 71,
    "cut-off-green": 83,
    "cut-off-blue": 135,
    "v-position": 15,
    "v-size": 33,
  };

  for (const [index, file] of FILES.entries()) {
    it(`${file} gives the table`, function () {
      const path = referenceCasePath(this, `captures/${file}`);
      const { controls, bestChip } = cli.json(`import ${path} --dry-run${index % 4 ? "" : " --sim"}`);
      assert.deepEqual(
        [Object.keys(controls).length, bestChip, { ...controls, ...TABLE }],
        [25, "m52779sp", controls],
      );
    });
  }

  it("a wrong CRC and the images of other chips are refused by name", function () {
    const path = (file) => referenceCasePath(this, `captures/${file}`);
    cli.refuses(["import", path("wrong-crc.sr"), "--dry-run", "--sim"], 2, /damaged/);
    cli.refuses(["update", path("image-a.bin"), "--sim", "--yes"], 2, /ESP32-C5/);
    cli.refuses(["update", path("image-b.bin"), "--sim", "--yes"], 2, /ESP8266/);
  });
});
