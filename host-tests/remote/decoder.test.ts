import assert from "node:assert/strict";
import { IrDecoder } from "../../modules/remote/decoder.js";
import { matchesPattern, toPattern } from "../../modules/remote/pattern.js";
import { CODE_LIMITS } from "../../modules/remote/protocols.js";
import { Random } from "../../simulator/random.js";
import { useCommandLine } from "../support/cli.js";
import { referenceCase, referenceData } from "../support/needs.js";
import { distort, ENCODERS, FOREIGN, PRESSES, repeated } from "./frames.js";

const decoder = new IrDecoder();
const essence = (code) => code && { protocol: code.protocol, address: code.address, command: code.command };
const decode = (timingsUs) => essence(decoder.decode(timingsUs));
const captures = (context) => referenceData(context, "ir-captures.jsonl").trim().split("\n").map(JSON.parse);

function* samples(count) {
  const random = new Random(1, "codes");
  for (const [protocol, [maxAddress, maxCommand]] of Object.entries(CODE_LIMITS)) {
    for (let index = 0; index < count; index++) {
      const pick = (max) => [0, max][index] ?? Math.floor(random.between(0, max + 1));
      const [address, command, toggle] = [pick(maxAddress), pick(maxCommand), pick(1)];
      if (protocol === "NEC-extended" && ((address >> 8) ^ (address & 0xff)) === 0xff) continue;
      yield {
        code: { protocol, address, command },
        toggle,
        timingsUs: ENCODERS[protocol](address, command, toggle),
      };
    }
  }
}

describe("the infrared decoder", () => {
  it("decodes every frame from real remotes, also stretched and off in clock", function () {
    for (const capture of captures(this)) {
      for (const stretchUs of [0, 100, 200, -80]) {
        for (const clock of [0.9, 1, 1.1]) {
          const heard = decode(distort(capture.timings_us, { clock, stretchUs }));
          assert.deepEqual(heard, essence(capture), `${capture.id} ${stretchUs} ${clock}`);
        }
      }
    }
  });

  it("decodes each protocol's whole range through clock error, stretch and jitter", () => {
    const random = new Random(2, "distortion");
    for (const { code, toggle, timingsUs } of samples(400)) {
      // RECS80's marks have no 150 µs to lose.
      const leastStretchUs = code.protocol === "RECS80" ? -80 : -150;
      const [clock, stretchUs] = [random.between(0.88, 1.12), random.between(leastStretchUs, 200)];
      const heard = decoder.decode(
        distort(timingsUs, { clock, stretchUs, jitter: () => random.between(-50, 50) }),
      );
      assert.deepEqual(essence(heard), code, `${clock} ${stretchUs}`);
      assert.equal(heard.toggle, /^(RC-|RECS80|Thomson)/.test(code.protocol) ? toggle : undefined);
    }
  });

  it("takes no frame that has lost either end, but for one cut to a shorter protocol of its family", () => {
    for (const { code, timingsUs } of samples(60)) {
      for (let lost = 2; lost < timingsUs.length; lost += 2) {
        assert.equal(decode(timingsUs.slice(lost)), null);
        const cut = decode(timingsUs.slice(0, -lost));
        if (cut) assert.match(`${code.protocol} ${cut.protocol}`, /^SIRC-(15|20) SIRC-|^NRC17 Grundig$/);
      }
    }
  });

  it("takes no frame with a wrong check bit", () => {
    for (const [protocol, firstChecked] of [
      ["NEC", 35],
      ["Samsung32", 3],
      ["Kaseikyo", 3],
    ]) {
      const timingsUs = ENCODERS[protocol](8, 61);
      const unitUs = timingsUs[2];
      for (let at = firstChecked; at < timingsUs.length; at += 2) {
        assert.equal(decode(timingsUs.with(at, timingsUs[at] > 2 * unitUs ? unitUs : 3 * unitUs)), null);
      }
    }
  });

  it("takes neither noise, a lamp's flicker nor another protocol", () => {
    const random = new Random(3, "noise");
    for (let frame = 0; frame < 60_000; frame++) {
      const longestUs = [1000, 2000, 3000, 10_000][frame % 4];
      const noise = Array.from({ length: 1 + (frame % 101) }, () => random.between(200, longestUs));
      assert.equal(decode(noise), null);
    }
    for (let length = 1; length < 128; length += 2) {
      for (const us of [444, 560, 600, 1200]) assert.equal(decode(new Array(length).fill(us)), null);
    }
    for (const [name, encode] of Object.entries(FOREIGN)) {
      for (let command = 0; command < 256; command++) assert.equal(decode(encode(command)), null, name);
    }
  });

  it("tells the keys of an unknown protocol apart by pattern", () => {
    const random = new Random(4, "patterns");
    const jitter = () => random.between(-35, 35);
    for (const [name, encode] of Object.entries(FOREIGN)) {
      const patterns = Array.from({ length: 32 }, (_, key) =>
        toPattern(distort(encode(key), { stretchUs: 40, jitter })),
      );
      for (let key = 0; key < 32; key++) {
        const heard = distort(encode(key), {
          clock: random.between(0.92, 1.08),
          stretchUs: random.between(-60, 150),
          jitter,
        });
        assert.deepEqual(
          patterns.flatMap((pattern, index) => (matchesPattern(pattern, heard) ? [index] : [])),
          [key],
          name,
        );
        assert.ok(!matchesPattern(patterns[key], heard.slice(0, -2)));
      }
    }
  });
});

describe("junglectl ir decode", () => {
  const cli = useCommandLine();
  const line = (timingsUs) => JSON.stringify({ timings_us: timingsUs });

  it("gives an entry for each line, from a file saved on Windows too", () => {
    const spacesNegative = ENCODERS["RC-5"](1, 77).map((us, at) => (at % 2 ? -us : us));
    const frames = [ENCODERS.NEC(4, 8), [9000, 2250, 560, 96_000], [], spacesNegative, FOREIGN.jvc(1)];
    cli.write("frames.jsonl", Buffer.from(`\ufeff${frames.map(line).join("\r\n")}\r\n\r\n`, "utf16le"));
    assert.deepEqual(cli.json("ir decode frames.jsonl"), [
      { protocol: "NEC", address: 4, command: 8 },
      { protocol: "NEC-repeat", address: null, command: null },
      null,
      { protocol: "RC-5", address: 1, command: 77 },
      null,
    ]);
  });

  it("gives the first frame that decodes in a whole press", () => {
    const nec = ENCODERS.NEC(4, 2);
    const sirc = ENCODERS["SIRC-20"](0x1fff, 0x7f);
    const presses = [
      [[...nec, 40_000, 9000, 2250, 560, 96_000, 9000], "NEC", 4, 2],
      [[240, 40_000, ...nec.slice(0, 41), 40_000, ...nec], "NEC", 4, 2],
      [[...new Array(301).fill(500), 9000, ...nec], "NEC", 4, 2],
      [[...repeated(sirc, 2, 45_000), ...sirc.slice(0, 25)], "SIRC-20", 0x1fff, 0x7f],
      [repeated(ENCODERS["RC-5"](3, 16), 3, 114_000), "RC-5", 3, 16],
      ...["Grundig", "NRC17", "RECS80", "Thomson"].map((name) => [PRESSES[name](0, 45, 1, 2), name, 0, 45]),
    ];
    const keyless = [ENCODERS.Grundig(0, 511), sirc.slice(0, 26)];
    cli.write("presses.jsonl", [...presses.map(([press]) => press), ...keyless].map(line).join("\n"));
    assert.deepEqual(cli.json("ir decode presses.jsonl"), [
      ...presses.map(([, protocol, address, command]) => ({ protocol, address, command })),
      null,
      null,
    ]);
  });

  it("gives what each of the reference presses states", function () {
    const text = referenceCase(this, "infrared/whole-presses.jsonl");
    cli.write("whole.jsonl", text);
    assert.deepEqual(cli.json("ir decode whole.jsonl"), text.trim().split("\n").map(JSON.parse).map(essence));
  });

  it("names the line that is wrong", () => {
    cli.write("text.jsonl", `${line([1])}\n${line([9000, "x"])}\n`);
    cli.refuses("ir decode text.jsonl", 2, /text\.jsonl: line 2: timings_us\[1\] is "x"/);
    cli.write("cut.jsonl", '{"timings_us": [9000,');
    cli.refuses("ir decode cut.jsonl", 2, /line 1: not valid JSON/);
  });
});
