import assert from "node:assert/strict";
import {
  asAnnotations,
  asByteRows,
  asDataTable,
  asDecodedProtocols,
  captured,
  CHIP,
  EVENING,
  RADIXES,
  read,
  TEXT_FORMATS,
  write,
} from "./exports.js";

const SAVED_AS: Record<string, (text: string) => string | Uint8Array> = {
  "as written": (text) => text,
  "with CR LF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with a byte-order mark and no last line end": (text) => `\ufeff${text.trimEnd()}`,
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "in unmarked big-endian UTF-16": (text) => Buffer.from(text, "utf16le").swap16(),
  "under a title in Latin-1": (text) => Buffer.from(`Téléviseur, salon\n\n${text}`, "latin1"),
  "with empty rows": (text) => text.replaceAll("\n", " \n\n \t\n"),
  "in capitals": (text) => text.toUpperCase(),
  "in lower case": (text) => text.toLowerCase(),
};

const TABLES_SAVED_AS: Record<string, (text: string) => string> = {
  "with semicolons and decimal commas": (text) =>
    `sep=;\n${text.replaceAll(",", ";").replaceAll(".", ",")};;\n`,
  "with no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "with tabs": (text) => text.replaceAll(",", "\t"),
  "with spaces after the commas": (text) => text.replaceAll(",", ", "),
  "with every cell quoted": (text) =>
    text
      .replaceAll('"', "")
      .replace(/[^,\n]+/g, '"$&"')
      .replaceAll(".", ","),
  "with its columns reversed": (text) => text.replace(/.+/g, (row) => row.split(",").reverse().join()),
};

for (const [format, render] of Object.entries(TEXT_FORMATS)) {
  describe(format, () => {
    const forms = format.startsWith("Saleae") ? { ...SAVED_AS, ...TABLES_SAVED_AS } : SAVED_AS;
    for (const [form, save] of Object.entries(forms)) {
      it(`reads the same ${form}`, async () => {
        const capture = await captured(save(render(EVENING)), {}, 61);
        assert.deepEqual(capture.untimed, EVENING);
        assert.deepEqual([capture.format, capture.transfers], [format, EVENING.length]);
      });
    }
  });
}

describe("Saleae's exports", () => {
  const everyByte = [write(0x34, 4), write(CHIP, ...Array(256).keys())];
  for (const [name, radix] of Object.entries(RADIXES)) {
    it(`read every byte in ${name}`, async () => {
      for (const render of [asByteRows, asDecodedProtocols])
        assert.deepEqual((await captured(render(everyByte, { radix }))).untimed, everyByte);
      const quoted = (value: number): string => `"${radix(value).replace('"', '""')}"`;
      assert.deepEqual((await captured(asDataTable(everyByte, { radix: quoted }))).untimed, everyByte);
    });
  }

  it("read quoted characters and escapes", async () => {
    const radix = (value: number): string =>
      value < 0x20 || value > 0x7e
        ? `\\x${value.toString(16).padStart(2, "0")}`
        : `"${String.fromCharCode(value).replace('"', '""')}"`;
    assert.deepEqual((await captured(asDataTable(everyByte, { radix }))).untimed, everyByte);
  });

  it("know 8-bit addresses from a later row, or from the option", async () => {
    const late = [write(0x20, 1), read(0x20, 2), write(CHIP, 3, 4)];
    for (const render of [asByteRows, asAnnotations]) {
      assert.deepEqual((await captured(render(late, { eightBits: true }))).untimed, late);
      const low = render(late.slice(0, 2), { eightBits: true });
      assert.deepEqual((await captured(low, { addressBits: 8 })).untimed, late.slice(0, 2));
    }
  });

  for (const packet of ["", "0"]) {
    it(`tell transfers apart by time when every packet is "${packet}"`, async () => {
      const { untimed, notes } = await captured(asByteRows(EVENING, { packet: () => packet }));
      assert.deepEqual(untimed, EVENING);
      assert.match(notes[0], /by their timing/);
    });
  }

  it("pass over another analyser, and read dates and a missing acknowledge", async () => {
    const at = (fraction: string): string => `2024-03-01T10:00:00.${fraction}+01:00,0`;
    const table = [
      "name,type,start_time,duration,data,ack,address,read,error",
      `I2C,data,${at("0001")},0x11,true,,,`,
      `I2C,address,${at("0002")},,true,0x5D,false,`,
      `Async Serial,data,${at("0003")},0x99,,,,`,
      `I2C,data,${at("0004")},0x05,true,,,`,
      `I2C,data,${at("0005")},0x40,,,,missing ack/nak`,
    ];
    const { timed, untimed } = await captured(table.join("\n"));
    assert.deepEqual(untimed, [write(CHIP, 5)]);
    assert.equal(Math.floor(timed[0].timeMs!), Date.UTC(2024, 2, 1, 9));
  });
});

describe("sigrok's annotations", () => {
  it("read with PulseView's row names", async () => {
    const text = asAnnotations(EVENING).replaceAll("i2c-1:", "10-90 I²C: Address/Data:");
    assert.deepEqual((await captured(text)).untimed, EVENING);
  });

  it("drop a last byte whose acknowledge was cut off", async () => {
    const text = asAnnotations([write(CHIP, 5, 64)]).replace(/.*ACK\n.*Stop\n$/, "");
    assert.deepEqual((await captured(text)).untimed, [write(CHIP, 5)]);
  });
});
