import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fc from "fast-check";
import { SLOT_BYTES } from "../../junglectl/link/update.js";
import { crc16 } from "../../modules/hardware/crc16.js";
import { Refusal } from "../../modules/support/refusal.js";
import { isOlder } from "../../modules/update/identity.js";
import { ImageChecker } from "../../modules/update/image-checker.js";
import { makeImage, seal } from "./images.js";

const GOOD = makeImage({ sizeBytes: 2000 });

/** The version, or the refusal and how many bytes it took. */
function check(file: Uint8Array, pieceBytes = 1, fileBytes: number | null = file.length) {
  const checker = new ImageChecker({ slotBytes: SLOT_BYTES, fileBytes }, createHash("sha256"));
  let fed = 0;
  try {
    while (fed < file.length) checker.feed(file.subarray(fed, (fed += pieceBytes)));
    return { version: checker.finish().version };
  } catch (error) {
    assert.ok(error instanceof Refusal, String(error));
    assert.match(error.message, /^[ -~\xa0-\xff]+$/);
    return { message: error.message, fed };
  }
}

function edited(edit: (image: Buffer) => unknown): Buffer {
  const image = Buffer.from(GOOD);
  edit(image);
  return image;
}

describe("image checks", () => {
  it("accept a good image however it is cut into pieces", () => {
    for (const pieceBytes of [1, 3, 128, 1024, 5000])
      assert.deepEqual(check(GOOD, pieceBytes), { version: "0.2.0" });
  });

  for (const [what, file, pattern, byByte] of [
    ["a text file", Buffer.from("hello"), /not an ESP32 firmware image$/, 1],
    ["a copy of the flash", Buffer.alloc(5000, 0xff), /copy of the whole flash/, 1],
    ["another chip's image", makeImage({ chipId: 9 }), /for ESP32-S3/, 24],
    ...Object.entries({ C61: 20, C5: 23, H21: 25, H4: 28, E22: 31, S31: 32 }).map(([name, chipId]) => [
      `an ESP32-${name}'s image`,
      makeImage({ chipId }),
      new RegExp(`for ESP32-${name},`),
      24,
    ]),
    ["an image for a chip yet to come", makeImage({ chipId: 99 }), /for chip 99,/, 24],
    ...[0, 9, 28].map((lengthBytes) => [
      `an ESP8266's image with a first segment of ${lengthBytes} bytes`,
      edited((image) => (image.writeUInt32LE(0x4010f29c, 4), image.writeUInt32LE(lengthBytes, 12))),
      /for ESP8266,/,
      24,
    ]),
    ["an image without a hash", edited((image) => (image[23] = 0)), /no SHA-256/, 24],
    ["a bootloader", edited((image) => (image[32] = 0x50)), /bootloader/, 288],
    ["another project", makeImage({ product: "xs_esp32" }), /firmware of "xs_esp32"/, 288],
    ["a name that would drive a terminal", makeImage({ product: "\x1b[2J" }), /"\\u001b\[2J"/, 288],
    ["a strange version", makeImage({ version: "banana" }), /version, "banana"/, 288],
    ["a huge segment", edited((image) => image.writeUInt32LE(2 ** 31, 28)), /too large/, 288],
    ["a file cut in its first segment", GOOD.subarray(0, 500), /truncated.*500 bytes/, 288],
    ["a file that lacks a byte", GOOD.subarray(0, -1), /truncated/, 900],
    ["a file with a tail", Buffer.concat([GOOD, Buffer.alloc(68)]), /68 bytes after/, 900],
    ["a wrong checksum", seal(edited((image) => (image[1000] ^= 1))), /checksum/, 1968],
    [
      "two changes that the checksum misses",
      edited((image) => [(image[1000] ^= 1), (image[1001] ^= 1)]),
      /SHA-256 is wrong/,
      2000,
    ],
    ["an empty file", Buffer.alloc(0), /empty/, 0],
  ] as const) {
    it(`refuse ${what} by name, within ${byByte} bytes`, () => {
      const { message, fed } = check(file);
      assert.match(message!, pattern);
      assert.ok(fed! <= byByte, `it took ${fed}`);
    });
  }

  it("notice a change to any one byte", () => {
    for (let at = 0; at < GOOD.length; at++)
      assert.ok(
        check(
          edited((image) => (image[at] ^= 1 << (at % 8))),
          512,
        ).message,
        `byte ${at}`,
      );
  });

  it("answer arbitrary bytes, alone or after a good start, with a refusal", () => {
    fc.assert(
      fc.property(
        fc.nat(1990),
        fc.uint8Array({ maxLength: 600, size: "max" }),
        fc.integer({ min: 1, max: 700 }),
        fc.boolean(),
        (kept, tail, pieceBytes, sized) => {
          const file = Buffer.concat([GOOD.subarray(0, kept), tail]);
          assert.ok(check(file, pieceBytes, sized ? GOOD.length : null).message);
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });

  it("rank versions by number", () => {
    const pairs = [
      ["0.9.0", "0.10.0"],
      ["1.0.0", "0.10.0"],
      ["1.2.3-rc.1", "1.2.3"],
      ["1.2.2", "1.2.3"],
    ];
    assert.deepEqual(
      pairs.map(([one, other]) => isOlder(one, other)),
      [true, false, false, true],
    );
  });

  it("use XMODEM's CRC", () => assert.equal(crc16(Buffer.from("123456789")), 0x31c3));
});
