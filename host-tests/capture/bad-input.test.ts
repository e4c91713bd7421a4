import assert from "node:assert/strict";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { MAX_CAPTURE_BYTES, readCapture } from "../../junglectl/capture/read-capture.js";
import { CaptureInterpreter } from "../../junglectl/interpretation/interpreter.js";
import { Refusal } from "../../modules/support/refusal.js";
import { printable } from "../../modules/support/text.js";
import {
  asAnnotations,
  asByteRows,
  asDataTable,
  asDecodedProtocols,
  asVcd,
  captured,
  CHIP,
  EVENING,
  refusal,
  samplesOf,
  sourceOf,
  TEXT_FORMATS,
  write,
} from "./exports.js";
import { asKingstTransfers, MORE_FORMATS } from "./more-exports.js";

const TWO = [write(CHIP, 0x05, 0x40), write(CHIP, 0x0a, 0x21)];
const [VCD, ROWS, TABLE, NOTES] = [asVcd, asByteRows, asDataTable, asAnnotations].map((render) =>
  render(TWO),
);

const FAULTS: [content: string, message: RegExp][] = [
  [" \n", /the capture is empty/],
  ["\nDear owner\x1b[2J", /^line 2: "Dear owner\\u001b\[2J" does not begin VCD/],
  ["<SALEAE>\0\0\0\0", /^line 1: this is binary data/],
  [`${VCD}${"x".repeat(70000)}`, /^line \d+: longer than 65536 characters/],
  [VCD.replace("1 us", "1 year"), /^line 1: the timescale "1year"/],
  [VCD.replace("1 c scl", "c scl"), /^line 3: \$var needs/],
  [VCD.replace("$enddefinitions $end", ""), /^line 7: "#0" stands before \$enddefinitions/],
  [VCD.slice(0, 70), /ends before \$enddefinitions/],
  [VCD.replace("0d", "0q"), /^line 11: "0q" changes a signal that no \$var declares/],
  [VCD.replace("0d", "?d"), /^line 11: "\?d" is neither/],
  [VCD.replace("#1005", "#5"), /^line 12: the time "#5" is earlier/],
  [VCD.replace("#1005", "#soon"), /^line 12: "#soon" is not a time/],
  [asVcd([]), /no I2C transfer was found on "scl", "sda"/],
  [NOTES.replace("40", "4G"), /^line 6: "data write: 4g" is not an annotation/],
  [NOTES.replace("i2c-1: Stop", "oops"), /^line 8: "oops" is not an annotation/],
  [NOTES.replace("5D", "BA"), /^line 10: 5DH is no write address of 8 bits/],
  [ROWS.split("\n")[0], /has no I2C address/],
  [ROWS.replace(",Data", ""), /^line 1: the table has no column for data/],
  [ROWS.replace("0x40", "0x140"), /^line 3: "0x140" is not a byte/],
  [ROWS.replace("0x40", ""), /^line 3: "" is not a byte/],
  [ROWS.replace("0x40", "@"), /^line 3: "@" is not a byte/],
  [ROWS.replace("0x40,Write", "0x40,Wrote"), /^line 3: "Wrote" stands where Read or Write belongs/],
  [ROWS.replace("0.000195000", "0,000195"), /^line 2: 7 cells stand under 6 headings/],
  [ROWS.replace("0.000195000", "9"), /^line 3: the time runs backwards/],
  [ROWS.replace(/0\.\d+,\d/g, "0.00,0"), /^line 3: neither packet numbers nor the rounded times/],
  [ROWS.replace("0.000195000", "#REF!"), /^line 2: "#REF!" is not a time/],
  [asDecodedProtocols(TWO).replace(/Setup.*/, "oops"), /^line 2: "oops" is not like/],
  [ROWS.replace(/0x../g, "4"), /could be decimal or ASCII/],
  [TABLE.replace("true,,,0x40", "maybe,,,0x40"), /^line 5: "maybe" stands where true or false belongs/],
  [TABLE.replace('"stop"', '"halt"'), /^line 6: the type "halt"/],
  [TABLE.replace("0x40", '"0x40'), /^line 5: a quotation mark is not closed/],
  [`${TABLE}Total: 2`, /^line 12: "" is not a time/],
];

describe("a bad capture", () => {
  for (const [content, message] of FAULTS) {
    it(`is refused with ${message.source}`, async () => {
      await assert.rejects(captured(content), refusal(message));
      await assert.rejects(captured(content.replaceAll("\n", "\r\n"), {}, 3), refusal(message));
    });
  }

  it("is refused unread when it is too large", async () => {
    const source = { name: "huge", size: MAX_CAPTURE_BYTES + 1, chunks: () => assert.fail("it was read") };
    await assert.rejects(
      readCapture(source, () => assert.fail("it gave a transfer")),
      refusal(/larger than 1024 MiB/),
    );
  });
});

describe("arbitrary bytes", function () {
  this.timeout(60000);
  const metadata = strToU8("[device 1]\ncapturefile=logic-1\nunitsize=1\nprobe1=a\nprobe2=b\n");
  const originals = [
    ...[...Object.values(TEXT_FORMATS), ...Object.values(MORE_FORMATS), asKingstTransfers].map((render) =>
      Buffer.from(render(EVENING.slice(0, 4))),
    ),
    zipSync({ metadata, "logic-1-1": Uint8Array.from(samplesOf(VCD)) }),
  ];

  async function assertReadOrRefused(bytes: Uint8Array): Promise<void> {
    const interpreter = new CaptureInterpreter("la76850");
    try {
      await readCapture(sourceOf(bytes), (transfer) => {
        assert.ok(transfer.address >> 7 === 0 && transfer.bytes.every((byte) => byte === (byte & 0xff)));
        interpreter.add(transfer);
      });
      assert.ok(Object.values(interpreter.finish().controls).every(Number.isInteger));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      assert.deepEqual([error.kind, error.message], ["usage", printable(error.message)]);
    }
  }

  it("are read or refused", () =>
    fc.assert(fc.asyncProperty(fc.uint8Array({ maxLength: 300, size: "max" }), assertReadOrRefused), {
      seed: 1,
    }));

  it("spliced into a good capture are read or refused", () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...originals),
        fc.noBias(fc.nat()),
        fc.nat(4),
        fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.string({ maxLength: 4 }).map(strToU8)),
        (original, place, cut, patch) => {
          const at = place % original.length;
          return assertReadOrRefused(
            Buffer.concat([original.subarray(0, at), patch, original.subarray(at + cut)]),
          );
        },
      ),
      { seed: 2, numRuns: 1300 },
    ));
});
