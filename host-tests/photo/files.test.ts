import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { decode, encode } from "fast-png";
import fc from "fast-check";
import { worstShare } from "../../bench/photos.js";
import { decodePhoto } from "../../junglectl/photo/decode.js";
import { MAX_PHOTO_BYTES } from "../../junglectl/photo/file-kind.js";
import { PhotoRefusal } from "../../junglectl/photo/refusal.js";
import { drawCase, spoil } from "../../junglectl/simulation/camera/cases.js";
import { toJpeg, toPng } from "./photo-file.js";
import { renderPhoto } from "../../junglectl/simulation/camera/render.js";
import { useCommandLine } from "../support/cli.js";

/** Black, but for a white top left quarter. */
function marked(width = 48, height = 32) {
  const data = new Uint8ClampedArray(4 * width * height).map((_, at) => {
    const [x, y] = [(at >> 2) % width, Math.floor(at / 4 / width)];
    return at % 4 === 3 || (x < width / 2 && y < height / 2) ? 255 : 0;
  });
  return { width, height, data };
}

const cornersOf = ({ width, height, data }) =>
  [0, width - 1, width * (height - 1), width * height - 1].map((at) => data[4 * at + 1] > 128);

describe("a photo's file", () => {
  it("is turned upright in each of EXIF's orientations", async () => {
    for (let orientation = 1; orientation <= 8; orientation++) {
      const pixels = await decodePhoto(toJpeg(marked(), 90, orientation));
      assert.deepEqual(
        [pixels.width, cornersOf(pixels)],
        [48, [true, false, false, false]],
        `${orientation}`,
      );
    }
  });

  it("may be a PNG of greys, of 16 bits or with a palette", async () => {
    const { width, height, data } = marked();
    const lit = Array.from({ length: width * height }, (_, at) => data[4 * at] / 255);
    for (const image of [
      { channels: 1, data: Uint8Array.from(lit, (on) => 255 * on) },
      { channels: 1, depth: 16, data: Uint16Array.from(lit, (on) => 65535 * on) },
      { channels: 1, data: Uint8Array.from(lit), palette: [0, 255].map((level) => [level, level, level]) },
    ])
      assert.deepEqual(cornersOf(await decodePhoto(encode({ width, height, ...image }))), [
        true,
        false,
        false,
        false,
      ]);
  });

  it("is refused when it is cut short", async () => {
    const photo = renderPhoto(drawCase(1, { megapixels: 0.1 }).scene);
    for (const bytes of [toJpeg(photo), toPng(photo)])
      await assert.rejects(decodePhoto(bytes.subarray(0, bytes.length >> 1)), /damaged or incomplete/);
  });

  it("is read or refused, whatever is changed in it", async () => {
    const files = [toJpeg(marked()), toPng(marked())];
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...files), changes, async (file, changed) => {
        const bytes = Uint8Array.from(file);
        for (const [at, byte] of changed) bytes[at % bytes.length] = byte;
        await decodePhoto(bytes).then(
          ({ width, height, data }) => assert.equal(data.length, 4 * width * height),
          (error) => assert.ok(error instanceof PhotoRefusal, error.stack),
        );
      }),
      { seed: 20, numRuns: 150 },
    );
  });
});

describe("junglectl measure", () => {
  const cli = useCommandLine();
  const { scene, truth } = drawCase(3, { megapixels: 1, grid: { columns: 20, rows: 14 } });

  it("needs no set, goes by a file's bytes, and draws what it found", () => {
    const photo = renderPhoto(scene);
    cli.write("photo.png", toJpeg(photo, 85, 6));
    assert.ok(worstShare(cli.json("measure photo.png --grid 20x14 --overlay found.png"), truth) <= 1);
    const { width, height, data } = decode(readFileSync(cli.path("found.png")));
    const yellow = new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff00dcff);
    assert.deepEqual([width, height, yellow.length > 1000], [photo.width, photo.height, true]);
    cli.refuses("measure photo.png --grid 20x14 --overlay photo.png", 2, /the photo itself/);
  });

  it("exits with 2 on a photo of no grid, or a grid that cannot be", () => {
    cli.write("photo.png", toPng(renderPhoto(spoil(scene, "no-grid"))));
    cli.refuses("measure photo.png --grid 20x14", 2, /photo.png.*no grid was found/);
    cli.refuses("measure photo.png --grid 20", 2, /such as 20x14/);
  });

  it("names a format that it cannot read", () => {
    for (const [start, advice] of [
      ["\0\0\0\x18ftypheic\0\0\0\0", /HEIC.*Most Compatible/],
      ["\0\0\0\x18ftypmif1\0\0\0\0", /HEIC/],
      ["RIFF\0\0\0\0WEBPVP8 ", /WebP.*export it as a JPEG/],
      ["", /empty/],
    ]) {
      cli.write("photo.jpg", start);
      cli.refuses("measure photo.jpg --grid 20x14", 2, advice);
    }
  });

  it("refuses too many bytes or pixels before it decodes any", () => {
    const claim = Buffer.from(toPng(marked()));
    for (const at of [16, 20]) claim.writeUInt32BE(30_000, at);
    cli.write("wide.png", claim);
    cli.refuses("measure wide.png --grid 20x14", 2, /limit of 65 megapixels/);
    cli.write("long.jpg", Buffer.alloc(MAX_PHOTO_BYTES + 1));
    cli.refuses("measure long.jpg --grid 20x14", 2, /limit/);
  });
});
