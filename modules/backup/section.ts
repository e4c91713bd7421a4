import type { Profile } from "../board/profile.js";
import type { Controls } from "../controls/controls.js";
import type { Document } from "../settings/document.js";
import type { JsonObject, JsonReader } from "../support/json-reader.js";
import type { Work } from "../support/tasks.js";

/** The records that a backup covers, either the live ones or copies being restored into. */
export interface Contents {
  readonly profile: Profile;
  readonly controls: Controls;
  readonly alignment: Document;
  readonly user: Document;
  readonly remote: Document;
}

/** One part of a backup, in the form that people read and edit. */
export interface Section {
  writeInSteps(contents: Contents): Work<JsonObject>;
  /** Validates, and changes `contents`. It names in `skipped` what this board has no use for. */
  readInSteps(json: JsonReader, contents: Contents, skipped: string[]): Work;
}
