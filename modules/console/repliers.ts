import type { Crc32 } from "../hardware/crc32.js";
import { isObject, type JsonObject } from "../support/json-reader.js";
import type { Progress } from "../support/progress.js";
import type { Refusal } from "../support/refusal.js";
import { printable } from "../support/text.js";
import { encodeReply, type ReplyKind } from "./frames.js";

/** Words one request's replies, each as a line. */
export interface Replier {
  /** Lines for a program can come often; a person gets one only when it says something new. */
  progress(progress: Progress): string | null;
  row(value: object): string;
  ok(value: object): string;
  error(refusal: Refusal): string;
}

export function machineReplier(id: string, crc32: Crc32): Replier {
  const reply = (kind: ReplyKind, value: unknown): string => encodeReply(id, kind, value, crc32);
  let rows = 0;
  return {
    progress: (progress) => reply("progress", { ...progress, percent: Math.round(progress.percent) }),
    row(value) {
      rows++;
      return reply("row", value);
    },
    ok: (value) => reply("ok", rows ? { ...value, rows } : value),
    error: ({ kind, message }) => reply("error", { kind, message }),
  };
}

function inWords(value: unknown): string {
  if (value === null) return "unknown";
  if (Array.isArray(value)) return value.map(inWords).join(isObject(value[0]) ? "; " : ", ") || "none";
  if (!isObject(value)) return printable(String(value));
  return fields(value)
    .map(([name, field]) => `${name} ${inWords(field)}`)
    .join(", ");
}

function fields(value: object): [string, unknown][] {
  // A person is told of the value in effect only where it is another.
  return Object.entries(value)
    .filter(
      ([name, field]) =>
        field !== undefined && (name !== "inEffect" || field !== (value as JsonObject).value),
    )
    .map(([name, field]) => [printable(name), field]);
}

export function humanReplier(): Replier {
  let lastProgress = "";
  return {
    progress({ stage, percent, detail }) {
      const text = detail ?? `${stage}: ${Math.floor(percent / 10) * 10}%`;
      return text === lastProgress ? null : (lastProgress = text);
    },
    row: (value) => ("text" in value ? printable(String(value.text)) : inWords(value)),
    ok: (value) =>
      fields(value)
        .map(([name, field]) => `${name}: ${inWords(field)}`)
        .join("\r\n") || "ok",
    error: ({ message }) => `error: ${printable(message)}`,
  };
}
