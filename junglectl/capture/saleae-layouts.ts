/** Saleae's three tables of I²C and one of KingstVIS, each turned into the same frames. */
import { quote } from "../../modules/support/text.js";
import { flagIn } from "./saleae-values.js";
import { badLine } from "./source.js";
import type { Row, TableHeader } from "./table.js";

/** Numbers are still text, as the radix is known only from the table as a whole. */
export interface Frame {
  /** Rows of several analysers may be interleaved. */
  readonly analyser: string;
  readonly acknowledged: boolean;
  /** With neither an address nor data, the frame is a start or a stop. */
  readonly address?: { readonly text: string; readonly read: boolean };
  readonly data?: string;
  /** Only in the table that repeats the address on every byte. */
  readonly packet?: string;
}

export interface Layout {
  readonly format: string;
  /** Enough to recognise the table by. */
  readonly marks: readonly string[];
  readonly required: readonly string[];
  /** Null for a row of some other protocol. `analysers` are those that have shown an I²C address. */
  frameOf(row: Row, analysers: ReadonlySet<string>): Frame | null;
}

function isI2c(analyser: string, analysers: ReadonlySet<string>): boolean {
  return analyser === "i2c" || analysers.has(analyser);
}

function acknowledgeIn(text: string, line: number): boolean {
  return flagIn(text, /^ack$/i, /^(nac?k|missing ack\/nac?k)$/i, "ACK or NAK", line);
}

function booleanIn(text: string, line: number): boolean {
  return flagIn(text, /^(true|yes|1)$/i, /^(false|no|0)$/i, "true or false", line);
}

export function isReadIn({ cell, line }: Row): boolean {
  return flagIn(cell("readwrite"), /^r(ead)?$/i, /^w(rite)?$/i, "Read or Write", line);
}

/** The analyser's own export, in Logic 1 and Logic 2: a row a data byte, or an address that was refused. */
const BYTE_ROWS: Layout = {
  format: "Saleae I2C export",
  marks: ["address", "readwrite"],
  required: ["data", "acknak"],
  frameOf(row) {
    const { cell, line } = row;
    const read = isReadIn(row);
    const acknowledged = acknowledgeIn(cell("acknak") || cell("ack"), line);
    const data = cell("data") === "" && !acknowledged ? undefined : cell("data");
    return {
      analyser: "",
      acknowledged,
      address: { text: cell("address"), read },
      data,
      packet: cell("packetid"),
    };
  },
};

/** KingstVIS writes the same rows under another last heading. */
const KINGST_BYTE_ROWS: Layout = {
  ...BYTE_ROWS,
  format: "KingstVIS I2C export",
  marks: [...BYTE_ROWS.marks, "ack"],
  required: ["data"],
};

const DATA_TABLE: Layout = {
  format: "Saleae Logic 2 data table",
  marks: ["type", "starttime"],
  required: ["address", "read", "data", "ack"],
  frameOf({ cell, line }, analysers) {
    const analyser = cell("name").toLowerCase();
    const type = cell("type").toLowerCase();
    if (type !== "address" && !isI2c(analyser, analysers)) return null;
    if (type === "start" || type === "stop") return { analyser, acknowledged: false };
    if (type !== "address" && type !== "data")
      throw badLine(line, `the type ${quote(cell("type"))} is not start, address, data or stop`);
    // Where the acknowledge is missing, the error column says so.
    const acknowledged = (cell("ack") !== "" || cell("error") === "") && booleanIn(cell("ack"), line);
    if (type === "data") return { analyser, acknowledged, data: cell("data") };
    return {
      analyser,
      acknowledged,
      address: { text: cell("address"), read: booleanIn(cell("read"), line) },
    };
  },
};

const DECODED_PROTOCOLS: Layout = {
  format: "Saleae Logic 1 decoded protocols",
  marks: ["decodedprotocolresult"],
  required: [],
  frameOf({ cell, line }, analysers) {
    const analyser = cell("analyzername").toLowerCase();
    const result = cell("decodedprotocolresult");
    const plus = result.lastIndexOf(" + ");
    const setup = /^setup (read|write) to \[(.+)\] \+ /i.exec(result);
    if (!setup && !isI2c(analyser, analysers)) return null;
    if (plus < 0) throw badLine(line, `${quote(result)} is not like "0x40 + ACK"`);
    const acknowledged = acknowledgeIn(result.slice(plus + 3), line);
    if (!setup) return { analyser, acknowledged, data: result.slice(0, plus) };
    return { analyser, acknowledged, address: { text: setup[2], read: setup[1].toLowerCase() === "read" } };
  },
};

const SYNONYMS = new Map([
  ["times", "starttime"],
  ["time", "starttime"],
  ["acknack", "acknak"],
]);

const HEADINGS = new Map([
  ["readwrite", "Read/Write"],
  ["acknak", "ACK/NAK"],
  ["starttime", "the time"],
]);

export interface SaleaeTable {
  readonly header: TableHeader;
  readonly layout: Layout;
}

export function withUsualColumns(header: TableHeader): TableHeader {
  return { ...header, columns: header.columns.map((column) => SYNONYMS.get(column) ?? column) };
}

export function asSaleaeTable(found: TableHeader): SaleaeTable | undefined {
  const { columns } = withUsualColumns(found);
  const missingOf = ({ marks, required }: Layout): string[] =>
    [...new Set(["starttime", ...marks, ...required])].filter((column) => !columns.includes(column));
  const layout =
    [KINGST_BYTE_ROWS, BYTE_ROWS, DATA_TABLE, DECODED_PROTOCOLS].find(({ marks }) =>
      marks.every((mark) => columns.includes(mark)),
    ) ??
    // One that lacks a mark is still known by all its other columns.
    [BYTE_ROWS, DATA_TABLE].find((each) => missingOf(each).length === 1);
  if (!layout) return undefined;
  const missing = missingOf(layout).map((column) => HEADINGS.get(column) ?? column);
  if (missing.length > 0)
    throw badLine(
      found.line,
      `the table has no column for ${missing.join(", ")}; export every column of the I2C analyzer`,
    );
  return { header: { ...found, columns }, layout };
}
