/** Reads a capture's controls and puts them into a set, as one save. It uses nothing of Node. */
import { FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";
import type { Profile } from "../../modules/board/profile.js";
import type { ControlRow } from "../../modules/console/commands/controls.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import {
  type CaptureOptions,
  type CaptureSource,
  type CaptureSummary,
  readCapture,
} from "../capture/read-capture.js";
import { ChipFinder, type ChipGuess } from "../interpretation/fit.js";
import { CaptureInterpreter, type Interpretation } from "../interpretation/interpreter.js";
import type { LeftOutField } from "../interpretation/left-out.js";
import { stageRestore } from "./backup.js";
import type { Client } from "./client.js";

export interface ImportRow {
  readonly name: string;
  readonly kind: ControlRow["kind"];
  readonly current: number;
  readonly captured: number;
  /** The captured value, held within the profile's limits. */
  readonly value: number;
}

/** What the owner knows and the file may not show. */
export interface ImportHints extends CaptureOptions {
  readonly fieldHz?: FieldHz;
}

export interface CaptureFindings extends CaptureSummary {
  readonly controls: Record<string, number>;
  readonly fieldHz: FieldHz | null;
  readonly ignored: readonly string[];
  readonly leftOut?: readonly LeftOutField[];
  readonly contradictions: readonly string[];
  /** The chip that the capture itself points to, whatever the profile names. */
  readonly bestChip?: string | null;
}

/** Which of our chips a capture fits best. It needs neither a profile nor a set. */
export async function identifyCapture(
  source: CaptureSource,
  options: CaptureOptions = {},
): Promise<CaptureSummary & ChipGuess> {
  const finder = new ChipFinder();
  const summary = await readCapture(source, (transfer) => finder.add(transfer), options);
  return { ...summary, ...finder.finish() };
}

/** Reads the capture as that of the chip that it fits best. Where none stands out, it has no controls. */
export async function examineAlone(
  source: CaptureSource,
  hints: ImportHints,
): Promise<CaptureFindings & { readonly bestChip: string | null }> {
  const { chip, variant, sentence, ...summary } = await identifyCapture(source, hints);
  if (chip) return { ...(await examineCapture(source, { chip, variant }, hints)), bestChip: chip };
  const notes = [sentence, ...summary.notes];
  return { ...summary, notes, controls: {}, fieldHz: null, ignored: [], contradictions: [], bestChip: null };
}

function interpreted(interpreter: CaptureInterpreter, guess: ChipGuess): Interpretation {
  try {
    return interpreter.finish();
  } catch (error) {
    if (!(error instanceof Refusal) || !guess.chip) throw error;
    throw new Refusal(`${error.message}. ${guess.sentence}`, error.kind);
  }
}

export async function examineCapture(
  source: CaptureSource,
  profile: Pick<Profile, "chip"> & Partial<Profile>,
  hints: ImportHints,
): Promise<CaptureFindings> {
  const interpreter = new CaptureInterpreter(profile.chip, profile.fields, profile.chipAddress, profile);
  const finder = new ChipFinder();
  const summary = await readCapture(
    source,
    (transfer) => {
      interpreter.add(transfer);
      finder.add(transfer);
    },
    hints,
  );
  const guess = finder.finish();
  const { controls, fieldHz, ignored, leftOut, contradictions, notes } = interpreted(interpreter, guess);
  return {
    ...summary,
    controls,
    fieldHz: hints.fieldHz ?? fieldHz,
    ignored,
    leftOut,
    contradictions,
    notes: [...summary.notes, ...(guess.chip ? [guess.sentence] : []), ...notes],
    bestChip: guess.chip,
  };
}

/** Sentences for the owner, apart from the contradictions. */
export function remarksOn({ controls, fieldHz, ignored, notes }: CaptureFindings): string[] {
  const rates = fieldHz ? `${fieldHz} Hz` : "both field rates";
  return [
    ...(Object.keys(controls).length > 0 ? [`Geometry is for ${rates}.`] : []),
    ...(ignored.length > 0 ? [`Not carried over: ${ignored.join(", ")}.`] : []),
    ...notes,
  ];
}

/** What the set's firmware or its profile's limits will not take as it was captured. */
export function untakenRemarks({ controls }: CaptureFindings, rows: readonly ImportRow[]): string[] {
  return Object.entries(controls).flatMap(([name, captured]) => {
    const row = rows.find((candidate) => candidate.name === name);
    if (!row) return `Left out, since this firmware has no such control: ${name} ${captured}.`;
    return row.value === captured ? [] : `${name} was ${captured}, and is ${limitRemark(row)}.`;
  });
}

/** Every way of storing a capture asks this first. Saying yes to the values is not enough to overrule it. */
export function refuseContradicted(contradictions: readonly string[], forced: boolean, advice: string): void {
  if (contradictions.length > 0 && !forced)
    throw new Refusal(`nothing was stored. ${contradictions.join(" ")} ${advice}`);
}

export function limitRemark({ captured, value }: ImportRow): string {
  return value === captured ? "" : `held at the board's limit of ${value}`;
}

export function* compareWithSet(
  client: Client,
  captured: Record<string, number>,
  fieldHz: FieldHz | null,
): Work<ImportRow[]> {
  const { rows } = yield* client.list<ControlRow>(fieldHz ? `controls field-hz=${fieldHz}` : "controls");
  return rows
    .filter(({ name }) => Object.hasOwn(captured, name))
    .map(({ name, kind, value, min, max }) => ({
      name,
      kind,
      current: value as number,
      captured: captured[name],
      value: Math.min(Math.max(captured[name], min), max),
    }));
}

/** Geometry goes to the captured field rate, or to both where the capture does not show one. */
export function* importControls(
  client: Client,
  chip: string,
  rows: readonly ImportRow[],
  fieldHz: FieldHz | null,
): Work {
  const values = (...kinds: string[]): Record<string, number> =>
    Object.fromEntries(
      rows.filter(({ kind }) => kinds.includes(kind)).map(({ name, value }) => [name, value]),
    );
  const geometry = Object.fromEntries(
    (fieldHz ? [fieldHz] : FIELD_RATES_HZ).map((rate) => [rate, values("geometry")]),
  );
  yield* stageRestore(client, {
    alignment: { chip, controls: values("alignment"), geometry },
    user: { controls: values("picture", "option") },
  });
  yield* client.ask("restore commit");
}
