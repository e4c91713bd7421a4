/** Bus traffic written out as each analyser would, and read back. */
import {
  type CaptureOptions,
  type CaptureSource,
  readCapture,
} from "../../junglectl/capture/read-capture.js";
import type { Transfer } from "../../junglectl/interpretation/interpreter.js";
import { VcdWriter } from "../../simulator/vcd.js";

export const CHIP = 0x5d;

export function write(address: number, ...bytes: number[]): Transfer {
  return { timeMs: null, address, read: false, bytes, acknowledged: true };
}

export function read(address: number, ...bytes: number[]): Transfer {
  return { ...write(address, ...bytes), read: true };
}

export function refused(address: number): Transfer {
  return { ...write(address), acknowledged: false };
}

const M52779SP_TABLE = [
  ...[0x1b, 0x22, 0x2a, 0x30, 0x2c, 0x60, 0x21, 0x40, 0x44, 0x38],
  ...[0x34, 0x27, 0x20, 0x5c, 0x09, 0x0a, 0x31, 0x3b, 0x01, 0x42],
];

/** An M52779SP set from switch-on to switch-off. The bytes include every awkward ASCII character. */
export const EVENING: readonly Transfer[] = [
  write(0x50, 0x00),
  read(0x50, 0x0d, 0xff, 0x00),
  refused(0x51),
  write(CHIP, 0x0b, 0x67),
  write(CHIP, 0x00, ...M52779SP_TABLE),
  write(0x60, 0x1f, 0x7c, 0xce, 0x08),
  read(CHIP, 0x61),
  write(CHIP, 0x11, 0x2d),
  ...[0x48, 0x30, 0x18, 0].flatMap((level) => [write(CHIP, 0x05, level), write(CHIP, 0x03, level >> 1)]),
  write(CHIP, 0x0b, 0x67),
  write(CHIP, 0x11, 0x00),
  write(CHIP, 0x13, 0x52),
];

export function sourceOf(content: string | Uint8Array, chunkBytes = 65536): CaptureSource {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return {
    name: "capture",
    size: bytes.length,
    async *chunks() {
      for (let start = 0; start < bytes.length; start += chunkBytes)
        yield bytes.subarray(start, start + chunkBytes);
    },
  };
}

export async function captured(content: string | Uint8Array, options?: CaptureOptions, chunkBytes?: number) {
  const timed: Transfer[] = [];
  const summary = await readCapture(
    sourceOf(content, chunkBytes),
    (transfer) => timed.push(transfer),
    options,
  );
  return { ...summary, timed, untimed: timed.map((transfer) => ({ ...transfer, timeMs: null })) };
}

export function asVcd(transfers: readonly Transfer[]): string {
  let text = "";
  const writer = new VcdWriter((part) => (text += part));
  transfers.forEach((transfer, index) =>
    writer.add({ ...transfer, startMs: 1 + index, bytes: Uint8Array.from(transfer.bytes) }),
  );
  writer.finish();
  return text;
}

export type Radix = (value: number) => string;

const twoDigits: Radix = (value) => value.toString(16).toUpperCase().padStart(2, "0");
const SPELLED: Record<number, string> = { 9: "\\t", 10: "\\n", 13: "\\r", 0x20: "' '", 0x2c: "COMMA" };
const hexadecimal: Radix = (value) => `0x${twoDigits(value)}`;
const ascii: Radix = (value) =>
  SPELLED[value] ?? (value > 0x20 && value < 0x7f ? String.fromCharCode(value) : `'${value}'`);

export const RADIXES = {
  hexadecimal,
  decimal: String,
  binary: (value) => `0b${value.toString(2).padStart(8, "0").replace(/.{4}/g, "  $&")}`,
  ascii,
  "ASCII and hex": (value) => `${ascii(value)} (${hexadecimal(value)})`,
} satisfies Record<string, Radix>;

interface Style {
  radix?: Radix;
  eightBits?: boolean;
  packet?: (index: number) => string;
}

function printedAddress({ address, read }: Transfer, eightBits = false): number {
  return eightBits ? (address << 1) | Number(read) : address;
}

/** Transfers back to back at 100 kHz, which is the hardest case for telling them apart by time. */
function timedBytes(transfers: readonly Transfer[]) {
  let nowUs = 0;
  const next = (stepUs: number): string => ((nowUs += stepUs) / 1e6).toFixed(9);
  return transfers.map((transfer) => ({
    transfer,
    start: next(100),
    addressed: next(5),
    bytes: transfer.bytes.map((value, index) => ({
      value,
      time: next(90),
      acknowledged: !transfer.read || index < transfer.bytes.length - 1,
    })),
  }));
}

const ackWord = (acknowledged: boolean): string => (acknowledged ? "ACK" : "NAK");
const direction = ({ read }: Transfer): string => (read ? "Read" : "Write");

export function asByteRows(transfers: readonly Transfer[], style: Style = {}): string {
  const { radix = hexadecimal, eightBits, packet = String } = style;
  const rows = timedBytes(transfers).flatMap(({ transfer, addressed, bytes }, index) => {
    const address = radix(printedAddress(transfer, eightBits));
    if (!transfer.acknowledged) return `${addressed},,${address},,${direction(transfer)},NAK`;
    return bytes.map(({ time, value, acknowledged }) =>
      [time, packet(index), address, radix(value), direction(transfer), ackWord(acknowledged)].join(),
    );
  });
  return ["Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK", ...rows, ""].join("\n");
}

export function asDataTable(transfers: readonly Transfer[], { radix = hexadecimal }: Style = {}): string {
  const rows = timedBytes(transfers).flatMap(({ transfer, start, addressed, bytes }) => [
    `"I2C","start",${start},4e-08,,,,`,
    `"I2C","address",${addressed},8.5e-05,${transfer.acknowledged},${radix(transfer.address)},${transfer.read},`,
    ...bytes.map(
      ({ time, value, acknowledged }) => `"I2C","data",${time},8.5e-05,${acknowledged},,,${radix(value)}`,
    ),
    `"I2C","stop",${bytes.at(-1)?.time ?? addressed},4e-08,,,,`,
  ]);
  return ['name,type,start_time,duration,"ack","address","read","data"', ...rows, ""].join("\n");
}

export function asDecodedProtocols(
  transfers: readonly Transfer[],
  { radix = hexadecimal }: Style = {},
): string {
  const rows = timedBytes(transfers).flatMap(({ transfer, addressed, bytes }) => [
    `${addressed},I2C,Setup ${direction(transfer)} to [${radix(printedAddress(transfer, true))}] + ${ackWord(transfer.acknowledged)}`,
    ...bytes.map(({ time, value, acknowledged }) => `${time},I2C,${radix(value)} + ${ackWord(acknowledged)}`),
  ]);
  return ["Time [s], Analyzer Name, Decoded Protocol Result", ...rows, ""].join("\n");
}

export function asAnnotations(transfers: readonly Transfer[], { eightBits }: Style = {}): string {
  const rows = timedBytes(transfers).flatMap(({ transfer, bytes }) => {
    const way = direction(transfer).toLowerCase();
    return [
      "Start",
      `Address ${way}: ${twoDigits(printedAddress(transfer, eightBits))}`,
      transfer.acknowledged ? "ACK" : "NACK",
      ...bytes.flatMap(({ value, acknowledged }) => [
        `Data ${way}: ${twoDigits(value)}`,
        acknowledged ? "ACK" : "NACK",
      ]),
      "Stop",
    ];
  });
  return rows.map((row) => `i2c-1: ${row}\n`).join("");
}

export const TEXT_FORMATS = {
  VCD: asVcd,
  "sigrok annotations": asAnnotations,
  "Saleae I2C export": asByteRows,
  "Saleae Logic 2 data table": asDataTable,
  "Saleae Logic 1 decoded protocols": asDecodedProtocols,
} satisfies Record<string, (transfers: readonly Transfer[]) => string>;

/** The samples of a dump from `asVcd`, one a microsecond: the clock in bit 0 and the data in bit 1. */
export function samplesOf(vcd: string): number[] {
  const samples: number[] = [];
  let levels = 0;
  for (const line of vcd.split("\n")) {
    if (line[0] === "#") while (samples.length < Number(line.slice(1))) samples.push(levels);
    const mask = line[1] === "c" ? 1 : 2;
    if (/^[01][cd]$/.test(line)) levels = line[0] === "1" ? levels | mask : levels & ~mask;
  }
  return samples;
}

/** A dump of samples, one channel a bit, laid out as Saleae's. */
export function dumpOf(samples: readonly number[], names: readonly string[], sampleNs = 1000): string {
  const code = (bit: number): string => String.fromCharCode(33 + bit);
  const lines = ["$timescale 1 ns $end", "$scope module top $end"];
  names.forEach((name, bit) => lines.push(`$var wire 1 ${code(bit)} ${name} $end`));
  lines.push("$upscope $end", "$enddefinitions $end");
  samples.forEach((sample, index) => {
    const changed = index === 0 ? -1 : sample ^ samples[index - 1];
    if (changed) lines.push(`#${index * sampleNs}`);
    for (const bit of names.keys())
      if ((changed >> bit) & 1) lines.push(`${(sample >> bit) & 1}${code(bit)}`);
  });
  return lines.join("\n");
}

/** For `assert.rejects`: a wrong use whose message matches. */
export function refusal(message: RegExp): object {
  return { kind: "usage", message };
}
