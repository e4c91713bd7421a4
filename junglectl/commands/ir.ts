import type { Command } from "commander";
import { piecesOf, withFile } from "../files/disk.js";
import { irFramesIn, MAX_IR_FILE_BYTES } from "../files/ir-frames.js";
import { decodePress } from "../remotes/press.js";
import { type GlobalOptions, print } from "../session.js";
import { define } from "./define.js";

const ROWS_PER_WRITE = 10_000;

type Code = Pick<NonNullable<ReturnType<typeof decodePress>>, "protocol" | "address" | "command">;

function textRow(line: unknown, protocol: string, address: unknown, command: unknown): string {
  const right = (value: unknown, width: number): string => String(value ?? "").padStart(width);
  return `${right(line, 4)}  ${protocol.padEnd(12)}${right(address, 9)}${right(command, 9)}`.trimEnd();
}

async function printRows(lines: readonly number[], codes: readonly (Code | null)[]): Promise<void> {
  process.stdout.write(`${textRow("Line", "Protocol", "Address", "Command")}\n`);
  for (let start = 0; start < codes.length; start += ROWS_PER_WRITE) {
    const rows = codes
      .slice(start, start + ROWS_PER_WRITE)
      .map(
        (code, index) =>
          `${textRow(lines[start + index], code?.protocol ?? "unknown", code?.address, code?.command)}\n`,
      );
    await new Promise((resolve) => process.stdout.write(rows.join(""), resolve));
  }
}

export function addIrCommands(program: Command): void {
  const ir = define(program, "ir", "work with recorded infrared frames");
  define(
    ir,
    "decode <file>",
    'decode lines of {"timings_us": [mark, space, ...]}; needs no set',
    "ir decode frames.jsonl --json",
  ).action(async (path: string, _: unknown, command: Command) => {
    const lines: number[] = [];
    const codes: (Code | null)[] = [];
    // Nothing is printed before all has been read, as a bad line further on refuses the file.
    withFile(path, () => {
      for (const { line, timingsUs } of irFramesIn(piecesOf(path, MAX_IR_FILE_BYTES))) {
        const press = decodePress(timingsUs);
        lines.push(line);
        codes.push(press && { protocol: press.protocol, address: press.address, command: press.command });
      }
    });
    const wantsJson = command.optsWithGlobals<GlobalOptions>().json;
    if (wantsJson || codes.length === 0)
      return print(command, { json: codes, text: "The file holds no frame." });
    await printRows(lines, codes);
  });
}
