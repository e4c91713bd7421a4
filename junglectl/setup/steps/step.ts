import type { Finding } from "../../../modules/diagnosis/doctor.js";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import type { Reading } from "../capture.js";
import type { FittedSet } from "../fitted-set.js";
import type { Journal } from "../journal.js";
import type { Block, GuideFile, Presenter, Stage } from "../presenter.js";

/** A step is the unit of progress: it is kept as done once it has returned, and begun anew if it has not. */
export interface Step<Parts> {
  readonly id: string;
  readonly stage: Stage;
  readonly title: string;
  run(parts: Parts): Promise<void>;
}

export interface DeskParts {
  readonly presenter: Presenter;
  readonly journal: Journal;
}

export interface SetParts extends DeskParts {
  readonly set: FittedSet;
}

export function tell(
  presenter: Presenter,
  text: string,
  kind: Exclude<Block["kind"], "table"> = "text",
): void {
  presenter.show({ kind, text });
}

export async function goOn(
  presenter: Presenter,
  question = "Ready to go on?",
  label = "Go on",
): Promise<void> {
  await presenter.choose(question, [{ id: "next", label }]);
}

export function jsonFile(name: string, what: string, json: JsonObject): GuideFile {
  return { name, what, contents: `${JSON.stringify(json, null, 2)}\n` };
}

/** What the capture says of the chip that the owner has named. */
export function readingOf({ capture, answers }: Journal): Reading | undefined {
  return capture?.[answers.chip?.[0]];
}

export function showFindings(presenter: Presenter, title: string, findings: readonly Finding[]): void {
  const rows = findings.map(({ ok, step, detail }) => [ok ? "ok" : "LOOK", step, detail]);
  presenter.show({ kind: "table", title, headings: ["Result", "Test", "Finding"], rows });
}
