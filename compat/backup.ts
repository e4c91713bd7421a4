import {
  type BackupParts,
  type JsonPart,
  SECTIONS as CURRENT,
  writePartInSteps,
} from "../modules/backup/parts.js";
import type { Contents, Section as SectionSteps } from "../modules/backup/section.js";
import { readValuesInSteps } from "../modules/backup/values.js";
import type { JsonObject, JsonReader } from "../modules/support/json-reader.js";
import { finishNow } from "../modules/support/tasks.js";

export * from "../modules/backup/parts.js";
export * from "../modules/backup/values.js";
export type { Contents };

export interface Section extends SectionSteps {
  write(contents: Contents): JsonObject;
  read(json: JsonReader, contents: Contents, skipped: string[]): void;
}

export function defineSection(steps: SectionSteps): Section {
  return Object.freeze<Section>({
    ...steps,
    write: (contents) => finishNow(steps.writeInSteps(contents)),
    read: (json, contents, skipped) => finishNow(steps.readInSteps(json, contents, skipped)),
  });
}

export const ALIGNMENT_SECTION = defineSection(CURRENT.alignment);
export const USER_SECTION = defineSection(CURRENT.user);
export const REMOTE_SECTION = defineSection(CURRENT.remote);
export const SECTIONS = Object.freeze({
  alignment: ALIGNMENT_SECTION,
  user: USER_SECTION,
  remote: REMOTE_SECTION,
});

export function writePart(television: BackupParts, part: JsonPart): JsonObject {
  return finishNow(writePartInSteps(television, part));
}

export function readValues(...request: Parameters<typeof readValuesInSteps>): void {
  finishNow(readValuesInSteps(...request));
}
