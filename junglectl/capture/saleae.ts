/** Reads a Saleae table. What the table leaves unsaid is found first, by passes that mostly end in a few rows. */
import { wrongUse } from "../../modules/support/refusal.js";
import { type AddressBits, sevenBitAddress, widthShownBy } from "./address-width.js";
import { Losses } from "./losses.js";
import type { Frame, SaleaeTable } from "./saleae-layouts.js";
import { type ByteRow, PacketSplitter } from "./saleae-packets.js";
import { byteIn, type Radix, radixShownBy, timeMsIn } from "./saleae-values.js";
import { badLine, type CaptureOptions, type CaptureSource, ENOUGH, type Verdict } from "./source.js";
import { forEachRow } from "./table.js";
import { type OnTransfer, TransferBuilder } from "./transfer-builder.js";

const MAX_ANALYSERS = 16;
const TIMING_NOTE =
  "The export does not number its packets, so transfers were told apart by their timing; Logic 2's data table is exact.";

type Visit = (frame: Frame, line: number, timeMs: number) => Verdict;
type Pass = (visit: Visit) => Promise<void>;

function forEachFrame(source: CaptureSource, { header, layout }: SaleaeTable, visit: Visit): Promise<void> {
  const analysers = new Set<string>();
  let lastMs = -Infinity;
  return forEachRow(source, header, (row) => {
    const timeMs = timeMsIn(row.cell("starttime"), row.line);
    const frame = layout.frameOf(row, analysers);
    if (!frame) return;
    if (timeMs < lastMs)
      throw badLine(row.line, "the time runs backwards; keep the rows in the order of the export");
    lastMs = timeMs;
    if (analysers.add(frame.analyser).size > MAX_ANALYSERS)
      throw badLine(row.line, `more than ${MAX_ANALYSERS} analyzers; export only the one on the chip's bus`);
    return visit(frame, row.line, timeMs);
  });
}

async function findRadix(pass: Pass): Promise<Radix> {
  let radix: Radix | undefined;
  let frames = 0;
  await pass(({ address, data }) => {
    frames++;
    radix = radixShownBy(address?.text ?? "") ?? radixShownBy(data ?? "");
    if (radix) return ENOUGH;
  });
  if (!radix && frames > 0) throw wrongUse("the bytes could be decimal or ASCII; export in hexadecimal");
  return radix ?? "numbers";
}

async function findAddressBits(pass: Pass, radix: Radix): Promise<AddressBits> {
  let bits: AddressBits | undefined;
  await pass(({ address }, line) => {
    if (address) bits = widthShownBy(byteIn(address.text, radix, line), address.read);
    if (bits) return ENOUGH;
  });
  return bits ?? 7;
}

/** Returns notes for the owner. */
export async function readSaleae(
  source: CaptureSource,
  table: SaleaeTable,
  onTransfer: OnTransfer,
  options: CaptureOptions,
): Promise<string[]> {
  const pass: Pass = (visit) => forEachFrame(source, table, visit);
  const radix = await findRadix(pass);
  const bits = options.addressBits ?? (await findAddressBits(pass, radix));
  const addressed = (
    { address, packet = "", acknowledged }: Frame,
    line: number,
    timeMs: number,
  ): ByteRow => {
    const { text, read } = address!;
    return {
      line,
      timeMs,
      packet,
      read,
      acknowledged,
      address: sevenBitAddress(byteIn(text, radix, line), read, bits, line),
    };
  };

  const splitter = new PacketSplitter();
  await pass((frame, line, timeMs) => {
    if (frame.packet === undefined) return ENOUGH;
    splitter.survey(addressed(frame, line, timeMs));
    if (splitter.numbered) return ENOUGH;
  });

  const losses = new Losses();
  const builders = new Map<string, TransferBuilder>();
  await pass((frame, line, timeMs) => {
    const { analyser, address, data, packet, acknowledged } = frame;
    if (!builders.has(analyser)) builders.set(analyser, new TransferBuilder(onTransfer, losses));
    const builder = builders.get(analyser)!;
    if (address) {
      const row = addressed(frame, line, timeMs);
      // A data byte is listed only after an address that was acknowledged.
      if (packet === undefined || splitter.startsTransfer(row) || data === undefined)
        builder.address(timeMs, row.address, row.read, acknowledged || data !== undefined);
    }
    if (data !== undefined) builder.data(byteIn(data, radix, line), acknowledged);
    else if (!address) builder.close();
  });
  for (const builder of builders.values()) builder.close();
  return [...(splitter.usedTiming ? [TIMING_NOTE] : []), ...losses.notes()];
}
