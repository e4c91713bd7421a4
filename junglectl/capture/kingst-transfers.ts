/** The table of KingstVIS that has a row for each transfer, and no acknowledges. */
import { quote } from "../../modules/support/text.js";
import { sevenBitAddress, widthShownBy } from "./address-width.js";
import { Losses } from "./losses.js";
import { isReadIn, withUsualColumns } from "./saleae-layouts.js";
import { byteIn, timeMsIn } from "./saleae-values.js";
import { badLine, type CaptureOptions, type CaptureSource, ENOUGH } from "./source.js";
import { forEachRow, type Row, type TableHeader } from "./table.js";
import { type OnTransfer, TransferBuilder } from "./transfer-builder.js";

const COLUMNS = ["starttime", "address", "readwrite", "data"];

export function asTransferTable(found: TableHeader): TableHeader | undefined {
  const header = withUsualColumns(found);
  const has = (column: string): boolean => header.columns.includes(column);
  return COLUMNS.every(has) && !has("ack") && !has("acknak") ? header : undefined;
}

function addressIn({ cell, line }: Row): number {
  return byteIn(cell("address"), "numbers", line);
}

function bytesIn({ cell, line }: Row): number[] {
  const isHexadecimal = (text: string): boolean => /^0x/i.test(text);
  return (cell("data").match(/\S+/g) ?? []).map((text) => {
    // A bare 40 beside an address of 0xBA could be of either radix.
    if (isHexadecimal(text) !== isHexadecimal(cell("address")))
      throw badLine(line, `${quote(text)} is not written as the address is; export in hexadecimal`);
    return byteIn(text, "numbers", line);
  });
}

/** Returns notes for the owner. */
export async function readTransferTable(
  source: CaptureSource,
  header: TableHeader,
  onTransfer: OnTransfer,
  options: CaptureOptions,
): Promise<string[]> {
  let bits = options.addressBits;
  await forEachRow(source, header, (row) => {
    if ((bits ??= widthShownBy(addressIn(row), isReadIn(row)))) return ENOUGH;
  });
  const losses = new Losses();
  const builder = new TransferBuilder(onTransfer, losses);
  let lastMs = -Infinity;
  let lastLoneByte = "";
  await forEachRow(source, header, (row) => {
    const { cell, line } = row;
    const [timeMs, read, bytes] = [timeMsIn(cell("starttime"), line), isReadIn(row), bytesIn(row)];
    if (timeMs < lastMs)
      throw badLine(line, "the time runs backwards; keep the rows in the order of the export");
    const address = sevenBitAddress(addressIn(row), read, bits ?? 8, line);
    const loneByte = bytes.length === 1 && cell("packetid") ? `${cell("packetid")} ${address} ${read}` : "";
    if (loneByte && loneByte === lastLoneByte)
      throw badLine(
        header.line,
        "the table has a row for each byte and no column for ACK/NAK; export every column of the I2C analyzer",
      );
    [lastMs, lastLoneByte] = [timeMs, loneByte];
    builder.address(timeMs, address, read, true);
    for (const byte of bytes) builder.data(byte, true);
  });
  builder.close();
  return ["The export shows no acknowledges, so every byte was taken as received.", ...losses.notes()];
}
