/** Reads I²C transfers from a logic analyser's file, known by its content. It also runs in a browser. */
import { type Refusal, wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { isDsviewSession, openDsviewSession } from "./dsview-session.js";
import { asTransferTable, readTransferTable } from "./kingst-transfers.js";
import { forEachLine } from "./lines.js";
import { readWaveform } from "./read-waveform.js";
import { readSaleae } from "./saleae.js";
import { asSaleaeTable } from "./saleae-layouts.js";
import { isAnnotation, readAnnotations } from "./sigrok-annotations.js";
import { openSession } from "./sigrok-session.js";
import { readSnifferLog, snifferKindOf } from "./sniffer-log.js";
import { badLine, type CaptureOptions, type CaptureSource, checkSize, ENOUGH, headOf } from "./source.js";
import { asHeader } from "./table.js";
import type { OnTransfer } from "./transfer-builder.js";
import { openVcd } from "./vcd.js";
import { analogNameIn } from "./vcd-analog.js";
import { startsVcd } from "./vcd-header.js";

export type { Transfer } from "../interpretation/interpreter.js";
export { type CaptureOptions, type CaptureSource, MAX_CAPTURE_BYTES } from "./source.js";

export interface CaptureSummary {
  readonly format: string;
  readonly transfers: number;
  /** Sentences for the owner on what had to be worked out or left out. */
  readonly notes: string[];
}

interface Reader {
  readonly format: string;
  read(onTransfer: OnTransfer, options: CaptureOptions): Promise<string[]>;
}

const MAX_TITLE_LINES = 100;
/** A sniffer's remarks and a VCD's analog values may run on for much longer than a title. */
const MAX_PREAMBLE_CHARACTERS = 2 ** 22;
const ZIP_SIGNATURE = "PK\x03\x04";
const FORMATS =
  "VCD, a sigrok or DSView session, sigrok's I2C annotations, an I2C export of Saleae or KingstVIS, or a sniffer's log";

function readerFrom(source: CaptureSource, text: string, line: number): Reader | undefined {
  if (startsVcd(text))
    return { format: "VCD", read: async (...rest) => readWaveform(await openVcd(source, line), ...rest) };
  if (isAnnotation(text))
    return { format: "sigrok annotations", read: (...rest) => readAnnotations(source, line, ...rest) };
  const header = asHeader(text, line);
  const transfers = asTransferTable(header);
  if (transfers)
    return {
      format: "KingstVIS I2C transfers",
      read: (...rest) => readTransferTable(source, transfers, ...rest),
    };
  const table = asSaleaeTable(header);
  return table && { format: table.layout.format, read: (...rest) => readSaleae(source, table, ...rest) };
}

async function chooseTextReader(source: CaptureSource): Promise<Reader> {
  let reader: Reader | undefined;
  let unknown: Refusal | undefined;
  let binary: Refusal | undefined;
  let titles = 0;
  let characters = 0;
  await forEachLine(source, (text, line) => {
    // A board's boot messages come at another baud rate, and may hold any byte.
    if (text.includes("\0")) binary ??= badLine(line, `this is binary data, not ${FORMATS}`);
    if (!binary && titles <= MAX_TITLE_LINES) reader = readerFrom(source, text, line);
    const kind = reader ? undefined : snifferKindOf(text);
    if (kind) reader = { format: kind.format, read: (...rest) => readSnifferLog(source, kind, ...rest) };
    if (reader || (characters += text.length) > MAX_PREAMBLE_CHARACTERS) return ENOUGH;
    if (text.trim() === "") return;
    unknown ??= badLine(line, `${quote(text)} does not begin ${FORMATS}`);
    if (analogNameIn(text) === undefined) titles++;
  }).catch((error: unknown) => Promise.reject(binary ?? error));
  if (reader) return reader;
  throw binary ?? unknown ?? wrongUse("the capture is empty");
}

async function chooseReader(source: CaptureSource): Promise<Reader> {
  if (String.fromCharCode(...(await headOf(source, ZIP_SIGNATURE.length))) !== ZIP_SIGNATURE)
    return chooseTextReader(source);
  const [format, open] = (await isDsviewSession(source))
    ? ["DSView session", openDsviewSession]
    : ["sigrok session", openSession];
  return { format, read: async (...rest) => readWaveform(await open(source), ...rest) };
}

export async function readCapture(
  source: CaptureSource,
  onTransfer: OnTransfer,
  options: CaptureOptions = {},
): Promise<CaptureSummary> {
  checkSize(source.size);
  const { format, read } = await chooseReader(source);
  let transfers = 0;
  const notes = await read((transfer) => {
    transfers++;
    onTransfer(transfer);
  }, options);
  if (transfers === 0) throw wrongUse(`the capture (${format}) has no I2C address in it`);
  return { format, transfers, notes };
}
