import type { Preset } from "../../modules/alignment/presets.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { PresetFile } from "../files/preset-file.js";
import type { Connection } from "./connection.js";

export type PresetRow = Preset & { readonly inputs?: string[] };

export async function listPresets(connection: Connection): Promise<PresetRow[]> {
  return (await connection.list<PresetRow>("presets")).rows;
}

/** Those of one field rate. */
export function offsetsInWords(offsets: unknown): string {
  return Object.entries(offsets ?? {})
    .map(([name, value]) => `${name} ${value > 0 ? "+" : ""}${value}`)
    .join(", ");
}

export function checkPresetChip(file: PresetFile, fitted: string | null | undefined): PresetFile {
  if (fitted && fitted !== file.chip)
    throw new Refusal(
      `this preset is for an ${file.chip}, whose steps differ from those of the set's ${fitted}`,
    );
  return file;
}
