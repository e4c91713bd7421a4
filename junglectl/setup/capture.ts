/** Reads a capture of the original controller before there is any profile to name its chip. */
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import type { FieldHz } from "../../chips/signal.js";
import { Refusal } from "../../modules/support/refusal.js";
import { type CaptureOptions, type CaptureSource, readCapture } from "../capture/read-capture.js";
import { CaptureInterpreter } from "../interpretation/interpreter.js";

/** What a capture says if it is of one chip. */
export interface Reading {
  readonly controls: Record<string, number>;
  readonly fieldHz: FieldHz | null;
  readonly contradictions: readonly string[];
  /** What the original controller told the chip of its crystals, in a sentence. */
  readonly crystals?: string;
}

/** By every chip that it writes to, the best fit first. */
export async function readAsEachChip(
  source: CaptureSource,
  options?: CaptureOptions,
): Promise<Record<string, Reading>> {
  const interpreters = CHIP_NAMES.map((chip) => new CaptureInterpreter(chip));
  await readCapture(source, (transfer) => interpreters.forEach((each) => each.add(transfer)), options);
  const refusals: Refusal[] = [];
  const readings = interpreters.flatMap((interpreter, index): [string, Reading][] => {
    try {
      const { controls, fieldHz, contradictions, notes } = interpreter.finish();
      const crystals = notes.find((note) => note.includes("its crystals are"));
      return [[CHIP_NAMES[index], { controls, fieldHz, contradictions, crystals }]];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (readings.length === 0)
    throw new Refusal(`no chip that Jungle knows is in it: ${refusals[0].message}`, "usage");
  return Object.fromEntries(
    readings.sort(([, a], [, b]) => a.contradictions.length - b.contradictions.length),
  );
}

/** More than one where the capture cannot tell them apart. */
export function likeliestChips(readings: Readonly<Record<string, Reading>>): string[] {
  const fewest = Math.min(...Object.values(readings).map(({ contradictions }) => contradictions.length));
  return Object.keys(readings).filter((chip) => readings[chip].contradictions.length === fewest);
}
