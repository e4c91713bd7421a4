import Table from "cli-table3";
import type { ChannelRow } from "../../modules/console/commands/channels.js";
import type { Status } from "../../modules/console/status.js";
import { printable } from "../../modules/support/text.js";
import { shareOut, terminalColumns, wrap } from "./fit.js";

const BORDERS = [
  "top",
  "top-mid",
  "top-left",
  "top-right",
  "bottom",
  "bottom-mid",
  "bottom-left",
  "bottom-right",
];
const GAP = "  ";
const RULES = ["left", "left-mid", "mid", "mid-mid", "right", "right-mid"];
const NO_LINES = { ...Object.fromEntries([...BORDERS, ...RULES].map((name) => [name, ""])), middle: GAP };

function cell(value: unknown): string {
  return value === null ? "unknown" : printable(String(value ?? ""));
}

/** For a terminal too narrow for the columns: each row is a paragraph, with a line for each cell. */
function stacked(names: readonly string[], rows: readonly (readonly string[])[], columns: number): string {
  const linesOf = (text: string, index: number): string[] =>
    text === ""
      ? []
      : wrap(names[index] ? `${names[index]}: ${text}` : text, columns - GAP.length).map((line, count) =>
          index + count === 0 ? line : GAP + line,
        );
  return rows.flatMap((row) => row.flatMap(linesOf)).join("\n");
}

/** A heading that starts with ">" has its column set to the right. Long cells wrap to fit `columns`. */
export function table(
  headings: readonly string[],
  rows: readonly (readonly unknown[])[],
  columns = terminalColumns() ?? Infinity,
): string {
  const names = headings.map((heading) => heading.replace(/^>/, ""));
  const cells = rows.map((row) => row.map(cell));
  const count = cells.reduce((most, row) => Math.max(most, row.length), names.length);
  const widths = shareOut(
    Array.from({ length: count }, (_, index) => [names, ...cells].map((row) => row[index] ?? "")),
    columns - GAP.length * (count - 1),
  );
  if (!widths) return stacked(names, cells, columns);
  const fitted = (row: readonly string[]): string[] =>
    row.map((text, index) => wrap(text, widths[index]).join("\n"));
  const layout = new Table({
    head: fitted(names),
    colAligns: headings.map((heading) => (heading.startsWith(">") ? "right" : "left")),
    chars: NO_LINES,
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0 },
  });
  layout.push(...cells.map(fitted));
  return layout.toString().replace(/ +$/gm, "");
}

/** Names down the left and values beside them. An undefined value has no line. */
export function facts(values: Readonly<Record<string, unknown>>): string {
  return table(
    [],
    Object.entries(values).filter(([, value]) => value !== undefined),
  );
}

export function megahertz(kHz: number): string {
  return (kHz / 1000).toFixed(3);
}

export function channelTable(channels: readonly ChannelRow[]): string {
  if (channels.length === 0) return "No programmes are stored.";
  const rows = channels.map(
    ({ number, name, pictureKHz, colour, fieldHz, soundKHz, skip, forced, fineKHz, modulation }) => [
      number,
      name,
      megahertz(pictureKHz),
      colour,
      fieldHz,
      soundKHz && (soundKHz / 1000).toFixed(1),
      [
        skip && "skipped",
        forced && "forced",
        fineKHz && `fine ${fineKHz} kHz`,
        modulation && `${modulation} modulation`,
      ]
        .filter(Boolean)
        .join(", "),
    ],
  );
  return table([">No", "Name", ">Picture MHz", "Colour", ">Field Hz", ">Sound MHz", ""], rows);
}

export function statusFacts(status: Status): string {
  const { programme, pictureKHz, locked } = status;
  return facts({
    Chip: status.chip,
    Version: status.version,
    Bootloader: status.bootloaderRollsBack ? "can roll back" : "cannot roll back",
    Power: status.power,
    Source: status.source,
    Programme: programme && `${programme} (${status.name})`,
    Carrier: pictureKHz && `${megahertz(pictureKHz)} MHz`,
    Signal: locked ? "locked" : "none",
    Colour: locked ? status.colour : undefined,
    "Field rate": locked ? status.fieldHz && `${status.fieldHz} Hz` : undefined,
    Sound: status.muted ? "muted" : undefined,
    Inset: status.pip === "off" ? undefined : status.pip,
    Running: status.job,
    Problem: status.problem,
  });
}
