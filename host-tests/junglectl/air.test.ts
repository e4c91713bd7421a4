import assert from "node:assert/strict";
import { decodeText } from "../../junglectl/files/encoding.js";
import { parseAir } from "../../junglectl/simulation/air.js";

const HEADINGS = "picture_khz,colour,field_hz,sound_khz,level_dbuv";
const CLEAN = `${HEADINGS}\n471250,PAL-4.43,50,5500,60.5\n55250,none,60,4500,45\n`;
const STATIONS = [
  { pictureKHz: 471250, colour: "PAL-4.43", fieldHz: 50, soundKHz: 5500, levelDbuv: 60.5 },
  { pictureKHz: 55250, colour: "none", fieldHz: 60, soundKHz: 4500, levelDbuv: 45 },
];

const read = (data) => parseAir(decodeText(Buffer.from(data), "ignore"));

const AS_SAVED = {
  clean: CLEAN,
  "a byte-order mark and CRLF": `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`,
  "UTF-16 with tabs": Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
  "semicolons and decimal commas": `sep=;\n${CLEAN.replaceAll(",", ";").replace("60.5", "60,5")}`,
  "a title in a code page, a comment and empty rows": Buffer.from(
    `Küche, 2026\n\n${CLEAN.replace("\n", "\n,,,,\n# off air\n\n")}`,
    "latin1",
  ),
  "other letter case and spacing": CLEAN.toUpperCase().replaceAll("_", " ").replaceAll(",", " , "),
  "quotes, thousands and another order":
    'level_dbuv,note,"colour",picture_khz,field_hz,sound_khz\n60.5,"a, b",PAL-4.43,"471,250",50,"5,500"\n45,,none,55.250,59.94,4500',
};

describe("an air file", () => {
  for (const [name, data] of Object.entries(AS_SAVED))
    it(`reads the same with ${name}`, () => assert.deepEqual(read(data), STATIONS));

  it("may list no station", () => assert.deepEqual(read(HEADINGS), []));

  for (const [data, message] of [
    ["", /no line has the headings/],
    ["picture_khz,colour,field_hz,sound_khz\n", /line 1: the column level_dbuv is missing/],
    [`${HEADINGS},colour\n`, /colour stands twice/],
    [`Title\n${HEADINGS}\n\n471.25,PAL-4.43,50,5500,60`, /line 4: picture_khz must be a number from 30000/],
    [`${HEADINGS}\n471250,PAL-4.43,55,5500,60`, /line 2: field_hz must be 50 or 60/],
    [`${HEADINGS}\n471250,PAL-4.43,50,5000,60`, /line 2: sound_khz must be one of/],
    [`${HEADINGS}\n471250,PAL-4.43,50,5500`, /line 2: level_dbuv must be a number/],
    [`${HEADINGS}\n471250,PAL-4.43,50,5500,60,5`, /line 2: there are more values than headings/],
    [`${HEADINGS}\n"471250,PAL-4.43`, /quotation mark/],
    [`${HEADINGS}\n${"471250,none,50,5500,60\n".repeat(1001)}`, /the limit is 1000/],
    ["PK\x03\x04\0\0\0", /not a text file/],
  ]) {
    it(`is refused with ${message}`, () => assert.throws(() => read(data), { message, kind: "usage" }));
  }
});
