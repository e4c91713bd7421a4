import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { partsOf, readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { Client, commandLine } from "../../junglectl/link/client.js";
import { referenceProfile } from "../../junglectl/simulation/reference-boards.js";
import { FIELD_NAMES, MAX_STRANGE_NAMES } from "../../modules/backup/json-gate.js";
import { tunedSofa } from "../menu/sofa.js";
import { begin, CHIPS, cutMains, logOf, poweredRig } from "../support/rig.js";

const detailOf = (rig, code) => logOf(rig).find((entry) => entry.code === code)?.detail;

const addressOf = (chip) => (chip.startsWith("tda") ? "45" : "5d");

describe("the log of the bus", () => {
  for (const chip of CHIPS) {
    it(`on the ${chip} names a tuner that does not answer`, () => {
      const rig = poweredRig(chip, { edit: (profile) => (profile.tuner.address = 0x61) });
      rig.ask("tune 175250");
      rig.set.advance(2000);
      cutMains(rig);
      assert.match(detailOf(rig, "tuner"), /tuner at .*61.* does not answer/i);
    });

    it(`on the ${chip} counts failures that a retry mended`, () => {
      const rig = poweredRig(chip);
      rig.set.bus.failNext(4);
      rig.set.advance(2000);
      const { detail, count } = logOf(rig).find(({ code }) => code === "retry");
      assert.match(detail, new RegExp(`${chip} at .*${addressOf(chip)}`, "i"));
      assert.deepEqual([count, rig.ask("status").power], [4, "on"]);
    });

    it(`on the ${chip} tells a stuck line from silence`, () => {
      const [stuck, silent] = [poweredRig(chip), poweredRig(chip)];
      stuck.set.bus.stickSda(Infinity);
      silent.set.bus.failNext(Infinity);
      for (const { set } of [stuck, silent]) set.advance(2000);
      assert.match(detailOf(stuck, "bus"), /stuck low/);
      assert.match(
        detailOf(silent, "bus"),
        new RegExp(`does not answer.*${chip} at .*${addressOf(chip)}`, "i"),
      );
    });
  }
});

describe("a console that hears itself", () => {
  for (const first of ["\r", "help\r", "status\r", "@a1 get contrast*7ad2304e\n"]) {
    it(`falls silent after ${JSON.stringify(first)}, changes nothing, and works again`, () => {
      const rig = poweredRig();
      const { serial } = rig.set;
      const before = rig.run(readBackup(rig.client));
      const toClient = serial.onData;
      let lastSentMs = 0;
      serial.onData = (bytes) => {
        lastSentMs = rig.set.nowMs;
        serial.send(bytes);
      };
      const startMs = rig.set.nowMs;
      serial.send(Buffer.from(first));
      rig.set.advance(10_000);
      assert.ok(lastSentMs - startMs < 3000, `${lastSentMs - startMs} ms`);
      serial.onData = toClient;
      assert.deepEqual(rig.run(readBackup(rig.client)), before);
      assert.match(detailOf(rig, "serial"), /TX is looped to RX/);
    });
  }
});

describe("a port with no set on it", () => {
  function failure(answer) {
    let nowMs = 0;
    const client = new Client({ send: (bytes) => client.receive(answer(bytes)), nowMs: () => nowMs });
    return () => {
      for (const waitMs of client.ask("status")) nowMs += waitMs;
    };
  }
  const boot = (mode) => `rst:0x1 (POWERON_RESET),boot:${mode}\r\n`;

  it("is told apart: the ROM loader, a loop, and silence", () => {
    const loader = `${boot("0x3 (DOWNLOAD_BOOT(UART0/UART1/SDIO_REI_REO_V2))")}waiting for download\r\n`;
    assert.throws(
      failure(() => Buffer.from(loader)),
      /ROM loader.*GPIO0/,
    );
    assert.throws(
      failure((bytes) => bytes),
      /TX is looped to RX/,
    );
    assert.throws(
      failure(() => Buffer.from(loader + boot("0x13 (SPI_FAST_FLASH_BOOT)"))),
      /does not answer/,
    );
  });
});

describe("cancel", () => {
  it("stops only the command that it names", () => {
    const rig = poweredRig();
    const [watch, scan] = [begin(rig, "watch 30", 10), begin(rig, "scan uk", 10)];
    assert.deepEqual(
      ["align", "zz9", "wat", "WATCH"].map((meant) => rig.ask(`cancel ${meant}`).cancelled),
      [0, 0, 0, 1],
    );
    assert.throws(watch.finish, /cancelled/);
    assert.ok(scan.finish().found > 0);
  });

  it("from a program stops that program's requests, and not what was typed by hand", () => {
    const rig = poweredRig();
    rig.set.serial.send(Buffer.from("scan uk\r"));
    const watch = begin(rig, "watch 30", 50);
    rig.run(rig.client.cancelOwn());
    assert.throws(watch.finish, /cancelled/);
    assert.equal(rig.ask("status").job, "a scan");
  });
});

describe("field names in JSON from outside", () => {
  function exhaust(rig) {
    const parsed = [];
    const { parse } = JSON;
    JSON.parse = (text) => (parsed.push(...(text.match(/"junk\d+":/g) ?? [])), parse(text));
    try {
      for (let index = 0; index < 2 * MAX_STRANGE_NAMES; index++) {
        const line = ["board load", "restore channel", "preset put x"][index % 3];
        assert.throws(() => rig.ask(`${line} {"junk${index}": 1}`));
      }
    } finally {
      JSON.parse = parse;
    }
    return parsed.length;
  }

  for (const chip of CHIPS) {
    it(`reach the ${chip}'s parser only up to a limit, and its own files still do`, () => {
      const { rig } = tunedSofa(chip);
      for (const line of [
        "set h-phase +1 input=av",
        "preset save MD input=av",
        "field-rate 50",
        "picture game",
        'remote set tv mute "NEC 1 2"',
      ])
        rig.ask(line);
      const parts = partsOf(rig.run(readBackup(rig.client)));
      assert.equal(exhaust(rig), MAX_STRANGE_NAMES);
      assert.deepEqual(rig.run(stageRestore(rig.client, parts)).changes, []);
      for (const other of CHIPS)
        rig.ask(commandLine(["board", "load", { ...referenceProfile(other), acceptInferredLayout: true }]));
    });
  }

  it("are listed in full", () => {
    const sources = ["board", "backup"].flatMap((folder) => {
      const url = new URL(`../../modules/${folder}/`, import.meta.url);
      return readdirSync(url).map((name) => readFileSync(new URL(name, url), "utf8"));
    });
    const lists = [...sources.join().matchAll(/\.(?:only\(\[[^\]]*|at\("\w+")/g)].join();
    const names = [...lists.matchAll(/"(\w+)"/g)].map(([, name]) => name);
    assert.ok(names.length > 100);
    assert.deepEqual(
      names.filter((name) => !FIELD_NAMES.includes(` ${name} `)),
      [],
    );
  });
});
