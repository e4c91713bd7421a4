import assert from "node:assert/strict";
import { strToU8, Zip, ZipDeflate, zipSync } from "fflate";
import { asVcd, captured, EVENING, refusal, samplesOf } from "./exports.js";

const SAMPLES = samplesOf(asVcd(EVENING));

type Entry = [name: string, bytes: Uint8Array];

function metadata(unitSize: number): Entry {
  const keys = ["capturefile=logic-1", "samplerate = 2.5 MHz", `unitsize=${unitSize}`];
  const probes = ["probe1=SDA", `probe${8 * unitSize}=SCL`];
  return ["metadata", strToU8(["[global]", "[device 1]", ...keys, ...probes].join("\r\n"))];
}

/** Cut without regard for where a sample ends. */
function parts(unitSize: number, count: number): Entry[] {
  const bytes = new Uint8Array(SAMPLES.length * unitSize);
  SAMPLES.forEach((bits, index) => {
    bytes[index * unitSize] = bits >> 1;
    bytes[(index + 1) * unitSize - 1] |= (bits & 1) << 7;
  });
  const size = Math.ceil(bytes.length / count);
  return Array.from({ length: count }, (_, index) => [
    `logic-1-${index + 1}`,
    bytes.subarray(index * size, (index + 1) * size),
  ]);
}

function zipped(entries: Entry[], level: 0 | 6 = 6): Buffer {
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

function withStatedSize(zip: Buffer, name: string, bytes: number): Buffer {
  zip.writeUInt32LE(bytes, zip.indexOf(name) - 8);
  return zip;
}

describe("a sigrok session", () => {
  for (const unitSize of [1, 2, 3, 8]) {
    it(`is read with ${unitSize} bytes a sample and its metadata last`, async () => {
      const { untimed, timed } = await captured(zipped([...parts(unitSize, 7), metadata(unitSize)]), {}, 101);
      assert.deepEqual(untimed, EVENING);
      assert.ok(Math.abs(timed[0].timeMs! - 0.4) < 1e-9);
    });
  }

  it("is read from one stored part without a number", async () => {
    const session = zipped(
      [metadata(1), ["logic-1", parts(1, 1)[0][1]], ["analog-1-9-1", new Uint8Array(99)]],
      0,
    );
    assert.deepEqual((await captured(session)).untimed, EVENING);
  });

  it("is read when packed again: in a folder, out of order, with no sizes ahead", async () => {
    const pieces: Uint8Array[] = [];
    const zip = new Zip((_, piece) => pieces.push(piece));
    for (const [name, bytes] of [metadata(1), ...parts(1, 12)].reverse()) {
      const entry = new ZipDeflate(`set/${name}`);
      zip.add(entry);
      entry.push(bytes, true);
    }
    zip.end();
    assert.deepEqual((await captured(Buffer.concat(pieces))).untimed, EVENING);
  });

  const whole = (): Buffer => zipped([metadata(1), ...parts(1, 2)]);
  const faults: [string, () => Uint8Array, RegExp][] = [
    ["no metadata", () => zipped([["meta.json", strToU8("{}")]]), /not a sigrok session.*\.sal/],
    ["a part missing", () => zipped([metadata(1), ...parts(1, 3).slice(1)]), /lacks.*"logic-1-1"/],
    ["no unit size", () => zipped([metadata(0), ...parts(1, 1)]), /unitsize is "0"/],
    ["endless metadata", () => zipped([["metadata", new Uint8Array(1e6)]]), /metadata is too long/],
    ["its end cut off", () => whole().subarray(0, whole().indexOf("logic-1-2") + 40), /cut short/],
    ["too many samples", () => withStatedSize(whole(), "logic-1-1", 2 ** 32 - 9), /more than 4 GiB/],
    ["more samples than it states", () => withStatedSize(whole(), "logic-1-1", 10), /stated size/],
  ];
  for (const [fault, session, message] of faults)
    it(`is refused with ${fault}`, () => assert.rejects(captured(session()), refusal(message)));
});
