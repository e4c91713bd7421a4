import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { irFramesIn } from "../../junglectl/files/ir-frames.js";
import { parseJsonFile } from "../../junglectl/files/json.js";
import { stageRestore } from "../../junglectl/link/backup.js";
import { readProfile } from "../../junglectl/link/profile.js";
import { referenceProfile } from "../../junglectl/simulation/reference-boards.js";
import { wiredFrom } from "../../junglectl/simulation/wiring.js";
import { Refusal } from "../../modules/support/refusal.js";
import { REFERENCE_CHASSIS } from "../../simulator/chassis.js";
import { remoteFrameUs } from "../../simulator/remote.js";
import { eventually } from "../page/browser.js";
import { JUNGLECTL, useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { CHIPS, powerCycle, poweredRig, recordNotices } from "../support/rig.js";

const TV = "--sim --flash tv.bin";
const profileOf = (chip) => ({ ...referenceProfile(chip), acceptInferredLayout: true });

describe("a JSON file", () => {
  for (const [text, cause] of [
    [
      '{"protection": {"xray": 1},\n\n"protection": {}}',
      /line 3: "protection" stands twice, first on line 1/,
    ],
    ['{"a": [{"v-size": 1,\n"V-Size": 2}]}', /line 2: "V-Size" stands twice/],
    ["{\n“chip”: 1}", /line 2: .*curly quotation mark/],
    ["```json\n{}\n```", /line 1: .*Markdown fence/],
    ["{'chip': 1}", /single quotation mark/],
    ['{"address": 0x60}', /hexadecimal/],
  ]) {
    it(`is refused with the line and the cause: ${cause.source}`, () =>
      assert.throws(() => parseJsonFile(Buffer.from(text)), cause));
  }
});

describe("a file of infrared frames", () => {
  const cli = useCommandLine();
  const frame = JSON.stringify({ note: "a // {b", timings_us: remoteFrameUs("power") });
  const read = (text, pieceBytes) => {
    const bytes = Buffer.from(text);
    const pieces = Array.from({ length: Math.ceil(bytes.length / pieceBytes) }, (_, index) =>
      bytes.subarray(index * pieceBytes, (index + 1) * pieceBytes),
    );
    return [...irFramesIn(pieces)];
  };

  it("may be a list, and have comments and trailing commas", () => {
    const pretty = JSON.stringify([JSON.parse(frame), JSON.parse(frame)], null, 2);
    for (const text of [
      `[${frame},${frame},]`,
      pretty,
      `# mine\n${frame}, // power\r\n/* {\n */ ${frame.replace("]", ",],")}`,
    ]) {
      for (const pieceBytes of [4, 7, 4096])
        assert.deepEqual(
          read(text, pieceBytes).map(({ timingsUs }) => timingsUs),
          [remoteFrameUs("power"), remoteFrameUs("power")],
        );
    }
  });

  it("is read or refused with a line, whatever it holds", () => {
    const marks = fc.constantFrom(...'{}[]",:/*#\\\n\r 1x', '"timings_us"', frame);
    fc.assert(
      fc.property(fc.array(marks, { maxLength: 30 }), (pieces) => {
        try {
          assert.deepEqual(read(pieces.join(""), 5), read(pieces.join(""), 100_000));
        } catch (error) {
          assert.ok(error instanceof Refusal && /^line \d+: /.test(error.message), error);
        }
      }),
      { seed: 17, numRuns: 3000 },
    );
  });

  it("is refused where it is nested too deeply, or cut short", () => {
    cli.write("deep.jsonl", `${frame}\n${"[".repeat(20_000)}\n`);
    cli.refuses("ir decode deep.jsonl", 2, /line 2: .*nested too deeply/);
    cli.write("cut.json", `[${frame},\n`);
    cli.refuses("ir decode cut.json", 2, /list is not closed/);
  });

  it("of 30 MB is read with a small heap", () => {
    cli.write("long.jsonl", '{"timings_us":[1]}\n'.repeat(1_575_000));
    const args = ["--max-old-space-size=128", JUNGLECTL, "ir", "decode", cli.path("long.jsonl")];
    const { status, stdout } = spawnSync(process.execPath, args, { maxBuffer: 1e8 });
    assert.deepEqual([status, String(stdout.subarray(-17))], [0, "1575000  unknown\n"]);
  });
});

describe("an owner's own profile", () => {
  const cli = useCommandLine();

  it("describes the reference chassis if it is the reference profile", () => {
    for (const chip of CHIPS)
      assert.deepEqual(
        JSON.parse(JSON.stringify(wiredFrom(readProfile(profileOf(chip))))),
        REFERENCE_CHASSIS[chip],
      );
  });

  for (const chip of CHIPS) {
    it(`for the ${chip} is rehearsed on a chassis that is wired from it`, () => {
      const profile = { ...profileOf(chip), pip: undefined, display: undefined, keys: undefined };
      profile.bus = { sda: 18, scl: 19 };
      profile.power.supply = { pin: 13, activeLow: true };
      profile.protection.xray = { pin: 14, activeLow: true };
      profile.tuner.address = 0x61;
      cli.write("mine.json", JSON.stringify(profile));
      cli.json(`board load mine.json ${TV} --chip ${chip}`);
      assert.ok(cli.json(`scan --plan uk ${TV}`).found > 0);
      assert.equal(cli.json(`doctor ${TV}`).healthy, true);
    });
  }

  it("is refused if a line would hold a strapping pin wrong", () => {
    for (const [field, change] of [
      ["bus.sda", { bus: { sda: 12, scl: 22 } }],
      ["ir.pin", { ir: { pin: 12 } }],
      ["sync.pin", { sync: { pin: 0 } }],
    ]) {
      cli.write("mine.json", JSON.stringify({ ...profileOf("m52779sp"), ...change }));
      for (const line of ["board check mine.json", "board load mine.json --sim"])
        cli.refuses(line, 2, new RegExp(`${field}: GPIO\\d+ is a strapping pin`));
    }
  });

  it("still opens, with a notice, if it was stored with such a line", () => {
    const rig = poweredRig();
    rig.run(stageRestore(rig.client, { board: { ...profileOf("m52779sp"), ir: { pin: 12 } } }));
    rig.ask("restore commit");
    const notices = recordNotices(rig);
    assert.equal(powerCycle(rig).power, "on");
    assert.match(notices.join(), /ir.pin: GPIO12 is a strapping pin/);
  });

  it("is not replaced unasked by a backup of other wiring", () => {
    cli.json(`backup other.json ${TV}`);
    const backup = JSON.parse(readFileSync(cli.path("other.json"), "utf8"));
    const { power, protection } = backup.board;
    [power.supply, power.degauss] = [power.degauss, power.supply];
    delete protection.xray;
    cli.write("other.json", JSON.stringify(backup));
    const before = readFileSync(cli.path("tv.bin"));
    cli.refuses(
      `restore other.json ${TV}`,
      1,
      /power.supply from GPIO26 to GPIO27.*xray from GPIO35 to no pin.*--only/,
    );
    assert.match(cli.run(`restore other.json --dry-run ${TV}`).stdout, /moves board.power.degauss/);
    assert.deepEqual(readFileSync(cli.path("tv.bin")), before);
    assert.equal(cli.json(`restore other.json --yes ${TV}`).movedPins.length, 3);
    assert.equal(cli.json(`board ${TV}`).power.supply.pin, 27);
  });
});

describe("a flash file that a running set holds", () => {
  const cli = useCommandLine();
  before(function () {
    needProgram(this, "socat");
  });

  function start(program, ...args) {
    const child = spawn(program, args, { cwd: cli.path(".") });
    const shown = { text: "" };
    child.stdout.on("data", (text) => (shown.text += text));
    return { child, sees: (pattern) => eventually(async () => assert.match(shown.text, pattern)), shown };
  }
  const isLetGo = () => eventually(async () => assert.ok(!existsSync(cli.path("tv.bin.lock"))));

  for (const signal of ["SIGHUP", "SIGTERM"]) {
    it(`is in use, and keeps what sim --pty saved at ${signal}`, async () => {
      const { child, sees, shown } = start(process.execPath, JUNGLECTL, "sim", "--pty", "--flash", "tv.bin");
      try {
        await sees(/\n/);
        cli.json(`set contrast 77 --port ${shown.text.trim()}`);
        cli.refuses(`set brightness 11 ${TV}`, 1, /tv.bin: .*in use/);
      } finally {
        child.kill(signal);
        await once(child, "exit");
      }
      assert.equal(cli.json(`get contrast ${TV}`).value, 77);
    });

    it(`keeps what a console on a terminal saved at ${signal}`, async () => {
      const { child, sees } = start(
        "socat",
        "STDIO",
        `EXEC:${process.execPath} ${JUNGLECTL} console ${TV},pty,stderr`,
      );
      try {
        await sees(/> $/);
        child.stdin.write("set contrast 77\r");
        await sees(/value: 77/);
        process.kill(Number(readFileSync(cli.path("tv.bin.lock"), "utf8")), signal);
        await isLetGo();
      } finally {
        child.kill();
      }
      assert.equal(cli.json(`get contrast ${TV}`).value, 77);
    });
  }

  it("is free again once that program has died", () => {
    writeFileSync(cli.path("tv.bin.lock"), String(spawnSync(process.execPath, ["-e", ""]).pid));
    assert.equal(cli.json(`set contrast 7 ${TV}`).value, 7);
  });
});
