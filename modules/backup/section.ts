import type { Profile } from "../board/profile.js";
import type { Controls } from "../controls/controls.js";
import type { Document } from "../settings/document.js";
import type { JsonObject, JsonReader } from "../support/json-reader.js";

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
  write(contents: Contents): JsonObject;
  /** Validates, and changes `contents`. It names in `skipped` what this board has no use for. */
  read(json: JsonReader, contents: Contents, skipped: string[]): void;
}
