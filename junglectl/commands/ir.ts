import type { Command } from "commander";
import { decodePress } from "../capture/ir-press.js";
import { readFile } from "../files/disk.js";
import { MAX_IR_FILE_BYTES, parseIrFrames } from "../files/ir-frames.js";
import { print } from "../session.js";
import { define } from "./define.js";

function textRow(line: unknown, protocol: string, address: unknown, command: unknown): string {
  const right = (value: unknown, width: number): string => String(value ?? "").padStart(width);
  return `${right(line, 4)}  ${protocol.padEnd(12)}${right(address, 9)}${right(command, 9)}`.trimEnd();
}

export function addIrCommands(program: Command): void {
  const ir = define(program, "ir", "work with recorded infrared frames");
  define(
    ir,
    "decode <file>",
    'decode lines of {"timings_us": [mark, space, ...]}; needs no set',
    "ir decode frames.jsonl --json",
  ).action((path: string, _: unknown, command: Command) => {
    const frames = readFile(path, MAX_IR_FILE_BYTES, parseIrFrames);
    const codes = frames.map(({ timingsUs }) => {
      const code = decodePress(timingsUs);
      return code && { protocol: code.protocol, address: code.address, command: code.command };
    });
    const rows = codes.map((code, index) =>
      textRow(frames[index].line, code?.protocol ?? "unknown", code?.address, code?.command),
    );
    const text = [textRow("Line", "Protocol", "Address", "Command"), ...rows].join("\n");
    print(command, { json: codes, text: rows.length > 0 ? text : "The file holds no frame." });
  });
}
