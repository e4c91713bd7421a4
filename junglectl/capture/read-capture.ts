/** Reads I²C transfers from a logic analyser's file, known by its content. It also runs in a browser. */
import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { forEachLine } from "./lines.js";
import { readWaveform } from "./read-waveform.js";
import { readSaleae } from "./saleae.js";
import { asSaleaeTable } from "./saleae-layouts.js";
import { isAnnotation, readAnnotations } from "./sigrok-annotations.js";
import { openSession } from "./sigrok-session.js";
import { badLine, type CaptureOptions, type CaptureSource, checkSize, ENOUGH, headOf } from "./source.js";
import { asHeader } from "./table.js";
import type { OnTransfer } from "./transfer-builder.js";
import { openVcd } from "./vcd.js";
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
const ZIP_SIGNATURE = "PK\x03\x04";
const FORMATS = "VCD, a sigrok session, sigrok-cli's I2C annotations or a Saleae I2C export";

function readerFrom(source: CaptureSource, text: string, line: number): Reader | undefined {
  if (startsVcd(text))
    return { format: "VCD", read: async (...rest) => readWaveform(await openVcd(source, line), ...rest) };
  if (isAnnotation(text))
    return { format: "sigrok annotations", read: (...rest) => readAnnotations(source, line, ...rest) };
  const table = asSaleaeTable(asHeader(text, line));
  return table && { format: table.layout.format, read: (...rest) => readSaleae(source, table, ...rest) };
}

async function chooseReader(source: CaptureSource): Promise<Reader> {
  if (String.fromCharCode(...(await headOf(source, ZIP_SIGNATURE.length))) === ZIP_SIGNATURE)
    return {
      format: "sigrok session",
      read: async (...rest) => readWaveform(await openSession(source), ...rest),
    };

  let reader: Reader | undefined;
  const titles: [text: string, line: number][] = [];
  await forEachLine(source, (text, line) => {
    if (text.includes("\0")) throw badLine(line, `this is binary data, not ${FORMATS}`);
    reader = readerFrom(source, text, line);
    if (reader || (text.trim() !== "" && titles.push([text, line]) > MAX_TITLE_LINES)) return ENOUGH;
  });
  if (reader) return reader;
  if (titles.length === 0) throw wrongUse("the capture is empty");
  const [text, line] = titles[0];
  throw badLine(line, `${quote(text)} does not begin ${FORMATS}`);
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
