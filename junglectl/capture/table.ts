/** Delimited text, as an analyser writes it or a spreadsheet saves it again. */
import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { quote } from "../../modules/support/text.js";
import { forEachLine, isRemark } from "./lines.js";
import { badLine, type CaptureSource, ENOUGH, type Verdict } from "./source.js";

export interface TableHeader {
  readonly line: number;
  readonly delimiter: string;
  /** In lower case, letters and digits only. */
  readonly columns: readonly string[];
}

export interface Row {
  readonly line: number;
  /** Trimmed. Empty for a column that the table or the row lacks. */
  cell(column: string): string;
}

const DELIMITERS = [",", ";", "\t", "|"];
const BATCH_CHARACTERS = 16384;

export function asHeader(text: string, line: number): TableHeader {
  const [delimiter] = [...DELIMITERS].sort((a, b) => text.split(b).length - text.split(a).length);
  const columns = text.split(delimiter).map((cell) => cell.toLowerCase().replace(/[^a-z\d]/g, ""));
  return { line, delimiter, columns };
}

/** Null unless every line is one record. */
function recordsOf(texts: readonly string[], delimiter: string): string[][] | null {
  try {
    const options = { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true };
    const records = parse(texts.join("\n"), options);
    return records.length === texts.length ? records : null;
  } catch (error) {
    if (error instanceof CsvError) return null;
    throw error;
  }
}

function cellsOf(text: string, line: number, delimiter: string): string[] {
  // In its ASCII radix Saleae writes the byte 22H as a bare quotation mark.
  if (text.indexOf('"') === text.lastIndexOf('"')) return text.split(delimiter);
  const records = recordsOf([text], delimiter);
  if (!records) throw badLine(line, `a quotation mark is not closed in ${quote(text)}`);
  return records[0];
}

function trimCell(cell: string): string {
  // A space after the delimiter hides the quotes from the parser.
  return cell
    .replaceAll("\u00a0", " ")
    .trim()
    .replace(/^"(.+)"$/, "$1")
    .trim();
}

export async function forEachRow(
  source: CaptureSource,
  { line: headerLine, delimiter, columns }: TableHeader,
  visit: (row: Row) => Verdict,
): Promise<void> {
  let texts: string[] = [];
  let lines: number[] = [];
  let characters = 0;

  const flush = (): Verdict => {
    const [batch, batchLines] = [texts, lines];
    [texts, lines, characters] = [[], [], 0];
    const records = batch.some((text) => text.includes('"')) ? recordsOf(batch, delimiter) : null;
    for (const [index, line] of batchLines.entries()) {
      const cells = (records?.[index] ?? cellsOf(batch[index], line, delimiter)).map(trimCell);
      if (cells.every((cell) => cell === "")) continue;
      if (cells.slice(columns.length).some((cell) => cell !== ""))
        throw badLine(
          line,
          `${cells.length} cells stand under ${columns.length} headings in ${quote(batch[index])}`,
        );
      if (visit({ line, cell: (column) => cells[columns.indexOf(column)] ?? "" }) === ENOUGH) return ENOUGH;
    }
  };

  await forEachLine(source, (text, line) => {
    // A row may begin with a spreadsheet's #VALUE!, which is no comment.
    if (line <= headerLine || (isRemark(text) && !/^\s*#\S/.test(text))) return;
    texts.push(text);
    lines.push(line);
    characters += text.length;
    if (characters >= BATCH_CHARACTERS) return flush();
  });
  flush();
}
