import { CsvError, type Info, parse } from "csv-parse/sync";
import { type Colour, COLOUR_SYSTEMS, SOUND_OFFSETS_KHZ } from "../../chips/signal.js";
import { systemNamed } from "../../modules/detection/system-names.js";
import { Refusal, wrongUse } from "../../modules/support/refusal.js";
import { pickName } from "../../modules/support/suggest.js";
import { quote } from "../../modules/support/text.js";
import type { Station } from "../../simulator/signal.js";
import { decodeText, splitLines } from "../files/encoding.js";

export const MAX_AIR_BYTES = 1_000_000;
const MAX_STATIONS = 1000;

const COLUMNS = ["picture_khz", "colour", "field_hz", "sound_khz", "level_dbuv"] as const;
type Column = (typeof COLUMNS)[number];

/** "Picture kHz", "picture-khz" and "PictureKHz" are all one heading. */
function headingKey(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[µμ]/, "u")
    .replace("color", "colour")
    .replace(/[^a-z]/g, "");
}

/** Spreadsheets add quotes, a leading apostrophe, odd spaces and other dashes. */
function tidy(cell: string): string {
  return cell
    .normalize("NFKC")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/^[\s'"=\u200b]+|[\s'"\u200b]+$/g, "");
}

function readNumber(column: Column, text: string, min: number, max: number): number {
  // In kHz, 471.250 and 471,250 are the same carrier whether they are read as thousands or as MHz.
  const grouped = column.endsWith("khz") && /^\d{1,3}[.,' ]\d{3}([.,]\d+)?$/.test(text);
  const plain = (grouped ? text.replace(/[.,' ]/, "") : text).replace(",", ".");
  const value = /^[+-]?\d+(\.\d*)?(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  if (value >= min && value <= max) return value;
  throw wrongUse(`${column} must be a number from ${min} to ${max}, not ${quote(text)}`);
}

function readStation(cell: (column: Column) => string): Station {
  const pictureKHz = readNumber("picture_khz", cell("picture_khz"), 30_000, 1_000_000);
  const typedColour = cell("colour").replace(",", ".");
  const colour =
    systemNamed(typedColour) ?? pickName<Colour>("colour", typedColour, [...COLOUR_SYSTEMS, "none"]);
  const fieldHz = Math.round(readNumber("field_hz", cell("field_hz"), 0, 1000));
  if (fieldHz !== 50 && fieldHz !== 60)
    throw wrongUse(`field_hz must be 50 or 60, not ${quote(cell("field_hz"))}`);
  const givenSoundKHz = readNumber("sound_khz", cell("sound_khz"), 0, 1_000_000);
  const soundKHz = SOUND_OFFSETS_KHZ.find((offsetKHz) => offsetKHz === givenSoundKHz);
  if (!soundKHz) {
    throw wrongUse(
      `sound_khz must be one of ${SOUND_OFFSETS_KHZ.join(", ")}, not ${quote(cell("sound_khz"))}`,
    );
  }
  return {
    pictureKHz,
    colour,
    fieldHz,
    soundKHz,
    levelDbuv: readNumber("level_dbuv", cell("level_dbuv"), 0, 140),
  };
}

function parseRows(text: string, delimiter: string, linesAbove: number): { line: number; cells: string[] }[] {
  try {
    const options = { delimiter, info: true, relax_column_count: true, relax_quotes: true, trim: true };
    const rows = parse(text, options) as unknown as { record: string[]; info: Info }[];
    return rows.map(({ record, info }) => ({ line: linesAbove + info.lines, cells: record.map(tidy) }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw wrongUse(`line ${linesAbove + Number(error.lines)}: a quotation mark is misplaced or not closed`);
  }
}

/** The stations of an air file. Whatever stands above the headings is a title, and `#` starts a comment line. */
export function parseAir(text: string): Station[] {
  const lines = splitLines(text).map((line) =>
    /^\s*#/.test(line) && !/picture.?khz/i.test(line) ? "" : line,
  );
  const keys = COLUMNS.map(headingKey);
  const scores = lines
    .slice(0, 100)
    .map((line) => keys.filter((key) => headingKey(line).includes(key)).length);
  const headingIndex = scores.lastIndexOf(Math.max(...scores));
  if (scores[headingIndex] < 2) throw wrongUse(`no line has the headings ${COLUMNS.join(",")}`);
  const firstIndex = lines.findIndex((line, index) => index <= headingIndex && line === lines[headingIndex]);
  const count = (delimiter: string): number => lines[firstIndex].split(delimiter).length;
  const delimiter = [",", ";", "\t", "|"].sort((left, right) => count(right) - count(left))[0];
  const [heading, ...rows] = parseRows(lines.slice(firstIndex).join("\n"), delimiter, firstIndex);

  const headings = heading.cells.map(headingKey);
  for (const column of COLUMNS) {
    const places = headings.filter((key) => key === headingKey(column)).length;
    if (places !== 1)
      throw wrongUse(`line ${heading.line}: the column ${column} ${places ? "stands twice" : "is missing"}`);
  }
  const filled = rows.filter(({ cells }) => cells.some(Boolean) && cells.join() !== heading.cells.join());
  if (filled.length > MAX_STATIONS)
    throw wrongUse(`it lists ${filled.length} stations; the limit is ${MAX_STATIONS}`);
  return filled.map(({ line, cells }) => {
    try {
      if (cells.slice(headings.length).some(Boolean)) throw wrongUse("there are more values than headings");
      return readStation((column) => cells[headings.indexOf(headingKey(column))] ?? "");
    } catch (error) {
      throw error instanceof Refusal ? wrongUse(`line ${line}: ${error.message}`) : error;
    }
  });
}

export function parseAirFile(bytes: Uint8Array): Station[] {
  return parseAir(decodeText(bytes, "ignore"));
}
