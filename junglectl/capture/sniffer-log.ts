/** What a sniffer sketch prints, as a serial terminal saves it: transfers among remarks and boot messages. */
import { forEachLine, isRemark } from "./lines.js";
import { Losses } from "./losses.js";
import { BitLog } from "./sniffer-bits.js";
import { HexLog } from "./sniffer-hex.js";
import type { CaptureOptions, CaptureSource } from "./source.js";
import { type OnTransfer, TransferBuilder } from "./transfer-builder.js";

const KINDS = [BitLog, HexLog];
export type SnifferKind = (typeof KINDS)[number];

/** A terminal's time is when the line arrived, which may be long after the transfer. */
const ARRIVAL_TIME = /^(?:\[[\d :.,/-]{5,30}\]|\d\d?:\d\d:\d\d(?:[.,:]\d{1,6})?(?: ?-?>)?)/;

function printedPart(text: string): string {
  const printed = text
    .replace(/[\s\0]+/g, " ")
    .trim()
    .replace(ARRIVAL_TIME, "")
    .trim();
  return isRemark(printed) ? "" : printed;
}

export function snifferKindOf(text: string): SnifferKind | undefined {
  const printed = printedPart(text);
  return KINDS.find((kind) => kind.recognises(printed));
}

/** Returns notes for the owner. */
export async function readSnifferLog(
  source: CaptureSource,
  Kind: SnifferKind,
  onTransfer: OnTransfer,
  options: CaptureOptions,
): Promise<string[]> {
  const losses = new Losses();
  const log = new Kind(new TransferBuilder(onTransfer, losses), losses, options.addressBits);
  let remarks = 0;
  await forEachLine(source, (text, line) => {
    const printed = printedPart(text);
    if (printed !== "" && !log.read(printed, line)) remarks++;
  });
  log.finish();
  return [...(remarks > 0 ? [`Lines passed over as remarks: ${remarks}.`] : []), ...losses.notes()];
}
