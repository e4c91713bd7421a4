import type { Profile } from "../board/profile.js";
import type { Controls } from "../controls/controls.js";
import type { Document } from "../settings/document.js";
import { deepFreeze } from "../support/freeze.js";
import type { JsonObject, JsonReader } from "../support/json-reader.js";
import { finishNow, type Work } from "../support/tasks.js";

/** The records that a backup covers, either the live ones or copies being restored into. */
export interface Contents {
  readonly profile: Profile;
  readonly controls: Controls;
  readonly alignment: Document;
  readonly user: Document;
  readonly remote: Document;
}

/** One part of a backup, in the form that people read and edit. */
interface SectionSteps {
  writeInSteps(contents: Contents): Work<JsonObject>;
  /** Validates, and changes `contents`. It names in `skipped` what this board has no use for. */
  readInSteps(json: JsonReader, contents: Contents, skipped: string[]): Work;
}

export interface Section extends SectionSteps {
  write(contents: Contents): JsonObject;
  read(json: JsonReader, contents: Contents, skipped: string[]): void;
}

export function defineSection(steps: SectionSteps): Section {
  const { writeInSteps, readInSteps } = steps;
  return deepFreeze<Section>({
    ...steps,
    write: (contents) => finishNow(writeInSteps(contents)),
    read: (json, contents, skipped) => finishNow(readInSteps(json, contents, skipped)),
  });
}
