/** Bus traffic as KingstVIS, PulseView, DSView and the sniffer sketches save it. */
import { strToU8, zipSync } from "fflate";
import { asAnnotations, asByteRows, asVcd, RADIXES, samplesOf } from "./exports.js";

const hex = (value) => RADIXES.hexadecimal(value).slice(2);
const bits = (value, count) => value.toString(2).padStart(count, "0");
const isAcknowledged = ({ read, bytes }, index) => !read || index < bytes.length - 1;

export const asKingstBytes = (transfers) =>
  asByteRows(transfers, { eightBits: true }).replace("ACK/NAK", "ACK");

export function asKingstTransfers(transfers) {
  const rows = transfers.map(({ address, read, bytes }, index) =>
    [
      (index / 250).toFixed(7),
      index,
      `0x${hex((address << 1) | Number(read))}`,
      read ? "Read" : "Write",
      bytes.map(RADIXES.hexadecimal).join(" "),
    ].join(),
  );
  return ["Time[s],Packet ID,Address,Read/Write,Data", ...rows, ""].join("\r\n");
}

/** The first address stands before its start. With `allRows`, the row of bits comes first. */
export function asPulseViewExport(transfers, allRows = false) {
  const texts = asAnnotations(transfers).trimEnd().replaceAll("i2c-1: ", "").split("\n");
  const row = texts.map((text, at) => `${100 * at}-${100 * at + 80} I²C: Address/data: ${text}`);
  const bitRow = texts.map((_, at) => `${100 * at}-${100 * at + 10} I²C: Bits: ${at % 2}`);
  return [...(allRows ? bitRow : []), row[1], row[0], ...row.slice(2), ""].join("\n");
}

export function asAnalogVcd(transfers) {
  const lines = asVcd(transfers).split("\n");
  const noisy = lines.map((line, at) =>
    at % 7 === 6 && at > 8 ? `SDA analog: -0.${at} V DC\n${line}` : line,
  );
  return `FRAME-BEGIN\nA0: 3.30 V\n${noisy.join("\n")}FRAME-END\n`;
}

export function asBitLog(transfers) {
  const lines = transfers.map((transfer) => {
    const data = transfer.bytes.map((byte, at) => bits(byte, 8) + (isAcknowledged(transfer, at) ? "+" : "-"));
    return `S${bits(transfer.address, 7)}${transfer.read ? "R" : "W"}${transfer.acknowledged ? "+" : "-"}${data.join("")}s\n`;
  });
  return lines.join("");
}

export function asHexLog(transfers) {
  const lines = transfers.map((transfer) => {
    const data = transfer.bytes.map((byte, at) => hex(byte) + (isAcknowledged(transfer, at) ? " " : "*"));
    return `Dev=${hex(transfer.address)} ${transfer.read ? "R" : "W"}${transfer.acknowledged ? " " : "*"}Data=${data.join("")}\n`;
  });
  return lines.join("");
}

/** The bus is on probes 2 and 5, in blocks of 256 bytes. */
export function dsviewEntries(transfers) {
  const samples = samplesOf(asVcd(transfers));
  const packed = (wire) =>
    Uint8Array.from({ length: Math.ceil(samples.length / 8) }, (_, at) =>
      samples
        .slice(8 * at, 8 * at + 8)
        .reduce((byte, levels, bit) => byte | (((levels >> wire) & 1) << bit), 0),
    );
  const blocks = Math.ceil(samples.length / 8 / 256);
  const header = `[version]\nversion = 3\n[header]\ntotal samples = ${samples.length}\ntotal probes = 2\ntotal blocks = ${blocks}\nsamplerate = 1 MHz\nprobe2 = 2\nprobe5 = 5\n`;
  const entries = { header: strToU8(header) };
  for (const [probe, bytes] of [
    [2, packed(1)],
    [5, packed(0)],
  ])
    for (let block = 0; block < blocks; block++)
      entries[`L-${probe}/${block}`] = bytes.subarray(256 * block, 256 * block + 256);
  return entries;
}

export const MORE_FORMATS = {
  "KingstVIS I2C export": asKingstBytes,
  "sigrok annotations": asPulseViewExport,
  VCD: asAnalogVcd,
  "sniffer log of bits": asBitLog,
  "sniffer log of bytes": asHexLog,
  "DSView session": (transfers) => zipSync(dsviewEntries(transfers)),
};
