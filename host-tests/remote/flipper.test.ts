import assert from "node:assert/strict";
import fc from "fast-check";
import { strToU8 } from "fflate";
import { readRemoteFile, remoteNameOf, teachKeys } from "../../junglectl/link/remote-import.js";
import { MAX_REMOTE_FILE_BYTES } from "../../junglectl/remotes/flipper-file.js";
import { keyNamed } from "../../junglectl/remotes/key-names.js";
import { KEYS } from "../../modules/hardware/keys.js";
import { parseCodeText } from "../../modules/remote/code-text.js";
import { Refusal } from "../../modules/support/refusal.js";
import { printable } from "../../modules/support/text.js";
import { refusal, sourceOf } from "../capture/exports.js";
import { useCommandLine } from "../support/cli.js";
import { poweredRig } from "../support/rig.js";
import { flipperFile, parsed, raw } from "./flipper-files.js";
import { distort, ENCODERS, FOREIGN, PRESSES, repeated, spaced } from "./frames.js";
import { volumeSteps } from "./playing.js";

const placingOf = (content, chunkBytes?) => readRemoteFile(sourceOf(content, chunkBytes));
const codesOf = async (content) =>
  Object.fromEntries((await placingOf(content)).placed.map(({ key, code }) => [key, code]));
const bitsOf = (text) => [...text.replaceAll(" ", "")].map(Number);
/** Flashes, with 8 ms after the first of a frame and between two frames, as an old RCA remote sends them. */
const flashes = (command) => spaced([175, 7830], bitsOf(`1111 ${command} 0000`), [175, 1330, 2330]);

const SONY = flipperFile(
  parsed("Power", "SIRC", 1, 21),
  parsed("Vol_up", "SIRC", 1, 18),
  raw("Vol_dn", repeated(ENCODERS["SIRC-12"](1, 19), 3, 45_000).slice(0, -1)),
  parsed("Netflix", "SIRC15", 0x1a, 0x7c),
);

describe("a Flipper Zero's file", () => {
  const KEYS_AS_SENT = [
    ["NEC", 4, 2, ENCODERS.NEC(4, 2)],
    ["NECext", 0xa0ba, 0xb34c, ENCODERS["NEC-extended"](0xa0ba, 0x4c)],
    ["NECext", 0xbf40, 0xe51a, ENCODERS.NEC(0x40, 0x1a)],
    [
      "NECext",
      0x0180,
      0x0701,
      spaced([9000, 4500], bitsOf("00000001 10000000 10000000 11100000"), [560, 560, 1690]),
    ],
    [
      "NEC42",
      1,
      3,
      spaced([9000, 4500], bitsOf("1000000000000 0111111111111 11000000 00111111"), [560, 560, 1690]),
    ],
    [
      "NEC42ext",
      2,
      5,
      spaced([9000, 4500], bitsOf(`01${"0".repeat(24)} 101${"0".repeat(13)}`), [560, 560, 1690]),
    ],
    ["Pioneer", 0xaa, 0x0a, distort(ENCODERS.NEC(0xaa, 0x0a), { clock: 0.95 })],
    ["Samsung32", 7, 7, ENCODERS.Samsung32(7, 7)],
    ["RC5", 0, 16, ENCODERS["RC-5"](0, 16)],
    ["RC5X", 3, 0x12, ENCODERS["RC-5"](3, 0x52)],
    ["RC6", 0, 16, ENCODERS["RC-6"](0, 16)],
    ["SIRC", 1, 18, repeated(ENCODERS["SIRC-12"](1, 18), 3, 45_000)],
    ["SIRC15", 0x97, 18, repeated(ENCODERS["SIRC-15"](0x97, 18), 3, 45_000)],
    ["SIRC20", 0x110, 52, repeated(ENCODERS["SIRC-20"](0x110, 52), 3, 45_000)],
    ["Kaseikyo", 0x200280, 0x3d0, ENCODERS.Kaseikyo(8, 0x3d)],
    ["Kaseikyo", 0x2200289, 0x011, ENCODERS.Kaseikyo(0x198, 0x81)],
    ["RCA", 0xf, 0xf4, spaced([4000, 4000], bitsOf("1111 00101111 0000 11010000"), [500, 1000, 2000])],
  ];
  const RECORDED = [
    (command) => PRESSES.Grundig(0, command, 0, 2),
    (command) => PRESSES.RECS80(2, command, 0, 2),
    (command) => PRESSES.JVC(3, command, 0, 2),
    (command) => [
      ...FOREIGN.sharp(command).slice(12),
      40_000,
      ...repeated(FOREIGN.sharp(command), 2, 67_000),
    ],
    (command) => new Array(4).fill([...flashes(command.toString(2).padStart(16, "0")), 8340]).flat(),
  ];

  async function taught(rig, ...signals) {
    rig.run(teachKeys(rig.client, "tv", (await placingOf(flipperFile(...signals))).placed));
  }

  it("makes the set obey a parsed key of each protocol, as its remote sends it", async () => {
    const rig = poweredRig();
    for (const [protocol, address, command, sentUs] of KEYS_AS_SENT) {
      await taught(rig, parsed("Vol_up", protocol, address, command));
      assert.equal(volumeSteps(rig, distort(sentUs, { stretchUs: 60 })), 1, `${protocol} ${command}`);
    }
  });

  it("makes the set obey recorded keys, and no other key of that remote", async () => {
    const rig = poweredRig();
    for (const [index, press] of RECORDED.entries()) {
      await taught(rig, raw("VOL+", press(20)), raw("VOL-", press(21)));
      const steps = [20, 21, 22].map((command) => volumeSteps(rig, distort(press(command), { clock: 1.02 })));
      assert.deepEqual(steps, [1, -1, 0], `remote ${index}`);
    }
  });

  it("names keys as people do", () => {
    const names = {
      "volume-down": ["Vol_dn", "VOL-", "Volume Down", "KEY_VOLUMEDOWN", "vol -"],
      "programme-up": ["Ch_next", "CH+", "P+", "Channel_up", "Pr_up"],
      "programme-down": ["Ch_prev", "Ch-"],
      previous: ["Pre-Ch", "Prev_ch", "Recall"],
      7: ["7", "Num_7", "seven", "KEY_7"],
      undefined: ["Power_off", "Prev", "Previous", "+", "-", "Page_up", "Play", "constructor", "", "7-"],
    };
    for (const [key, spellings] of Object.entries(names))
      for (const name of spellings) assert.equal(String(keyNamed(name)?.key), key, name);
    for (const key of KEYS.filter((name) => name !== "previous")) assert.equal(keyNamed(key).key, key);
  });

  it("lists each key that it leaves out, with the reason", async () => {
    const { placed, unplaced } = await placingOf(
      flipperFile(
        parsed("Exit", "NEC", 4, 1),
        parsed("Back", "NEC", 4, 2),
        parsed("Up", "NEC", 4, 3),
        parsed("Ch_next", "NEC", 4, 3),
        parsed("Red", "NEC", 4, 4),
        parsed("Mute", "XMP", 4, 5),
        parsed("Ok", "RC5", 32, 5),
        raw("Menu", [174, 119_830, 169]),
      ),
    );
    assert.deepEqual(
      placed.map(({ name }) => name),
      ["Ch_next", "Back"],
    );
    assert.deepEqual(
      unplaced.map(({ name, reason, code }) => [name, reason, code]),
      [
        ["Exit", '"Back" is back already', "NEC 4 1"],
        ["Up", 'it has the code of "Ch_next"', "NEC 4 3"],
        ["Red", "the set has no such key", "NEC 4 4"],
        ["Mute", 'the protocol "XMP" is unknown', null],
        ["Ok", "its address or command is too large for RC5", null],
        ["Menu", "it has no frame that the set could know again", null],
      ],
    );
  });

  it("never makes power of a frame that other keys send too", async () => {
    const press = (command) => [...FOREIGN.rca(1), 20_000, ...FOREIGN.jvc(command)];
    const shared = ["Power", "Mute", "Menu"].map((name, command) => raw(name, press(command)));
    assert.deepEqual(await codesOf(flipperFile(...shared, parsed("1", "NEC", 1, 1))), { 1: "NEC 1 1" });
    const twins = flipperFile(parsed("Power", "NEC", 1, 1), parsed("Mute", "NEC", 1, 1));
    assert.deepEqual(await codesOf(twins), { mute: "NEC 1 1" });
  });

  it("reads the same however it was saved", async () => {
    const clean = await codesOf(SONY);
    assert.equal(Object.keys(clean).length, 3);
    const saved = [
      Buffer.from(`\ufeff${SONY.replaceAll("\n", " \r\n\r\n")}`, "utf16le"),
      `My Sony\n${SONY.toUpperCase().replaceAll(": ", ":\t")}`,
      SONY.replace(/^(Filetype|Version|#).*\n/gm, "").trimEnd(),
    ];
    for (const content of saved) assert.deepEqual(await codesOf(content), clean);
  });

  const FAULTS = [
    ["", /not a Flipper Zero's/],
    ["PK\x03\x04\0\0\0", /^line 1: this is binary data/],
    [SONY.replace("signals", "library"), /^line 1: this is "IR library file"/],
    [SONY.replace("name: Power\n", ""), /^line 4: a type stands before the first name/],
    [SONY.replace("name: Vol_up\n", ""), /^line 10: "Power" has a second type/],
    [SONY.replace("parsed", "learnt"), /^line 5: the type is parsed or raw/],
    [SONY.replace("protocol: SIRC\n", ""), /^line 4: "Power" has no protocol/],
    [SONY.replace("15 00 00 00", "15 00"), /^line 8: the command is four bytes/],
    [SONY.replace("data: 2400", "data: 2400\x1b"), /^line 20: "2400\\u001b" is not a length/],
    [SONY.replace("data: 2400 ", "data: 2400\n"), /^line 21: .* is no part of a signal/],
    [flipperFile(parsed("Red", "NEC", 1, 1)), /none of its keys can be used.*Red/],
    [
      flipperFile(...new Array(2001).fill(parsed("1", "NEC", 1, 1))),
      /^line \d+: the file has more than 2000/,
    ],
  ];
  for (const [content, message] of FAULTS)
    it(`is refused with ${message.source}`, () => assert.rejects(placingOf(content, 7), refusal(message)));

  it("is refused unread when it is too large", async () => {
    const source = {
      name: "huge",
      size: MAX_REMOTE_FILE_BYTES + 1,
      chunks: () => assert.fail("it was read"),
    };
    await assert.rejects(readRemoteFile(source), refusal(/limit of 4000000 bytes/));
  });

  it("is read or refused, whatever bytes are put into it", () => {
    const original = strToU8(SONY + raw("Mute", FOREIGN.sharp(3)) + parsed("Ok", "RCA", 1, 2));
    const patch = fc.oneof(
      fc.uint8Array({ maxLength: 200 }),
      fc.stringMatching(/^[\dA-F :\n]{0,6}$/).map(strToU8),
    );
    const property = fc.asyncProperty(
      fc.noBias(fc.nat(original.length)),
      fc.nat(4),
      patch,
      async (at, cut, bytes) => {
        try {
          const { placed } = await placingOf(
            Buffer.concat([original.subarray(0, at), bytes, original.subarray(at + cut)]),
          );
          for (const { code } of placed) assert.equal(parseCodeText(code), code);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          assert.equal(error.message, printable(error.message));
        }
      },
    );
    return fc.assert(property, { seed: 18, numRuns: 500 });
  });

  it("changes nothing in a set that has no room for all of it", async () => {
    const rig = poweredRig();
    const remote = async (first) =>
      (await placingOf(flipperFile(...KEYS.map((key, at) => raw(key, FOREIGN.nec42(first + at)))))).placed;
    rig.run(teachKeys(rig.client, "first", await remote(0)));
    const [before, second] = [rig.list("remotes").rows, await remote(100)];
    assert.throws(() => rig.run(teachKeys(rig.client, "second", second)), /no room/);
    assert.deepEqual(rig.list("remotes").rows, before);
  });

  it("gives the remote the file's name, as far as that fits", () => {
    const paths = ["C:\\ir\\Sony_RM-839.ir", "a.b/Телевизор в спальне.ir", ".ir"];
    assert.deepEqual(paths.map(remoteNameOf), ["Sony RM-839", "Телевизор", "Imported"]);
  });
});

describe("junglectl remote import", () => {
  const cli = useCommandLine();

  it("shows a file's keys without a set, and stores them in one", () => {
    cli.write("Sony_TV.ir", SONY);
    assert.match(
      cli.run("remote import Sony_TV.ir --dry-run").stdout,
      /power +Power +SIRC-12 1 21[^]*no such key: Netflix/,
    );
    const { name, keys, unplaced, saved } = cli.json("remote import Sony_TV.ir --sim --flash tv.bin");
    assert.deepEqual([name, unplaced.map((key) => key.name), saved], ["Sony TV", ["Netflix"], true]);
    assert.deepEqual(
      cli.json("remotes --sim --flash tv.bin").keys,
      keys.map(({ key, code }) => ({ remote: "Sony TV", key, code })),
    );
  });

  it("names the file and the line of a fault", () => {
    cli.write("bad.ir", SONY.replace("parsed", ""));
    cli.refuses("remote import bad.ir --sim", 2, /bad\.ir: line 5: "Power" has no type/);
  });
});
