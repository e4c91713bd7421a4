import { deepFreeze } from "../support/freeze.js";
import type { JsonObject } from "../support/json-reader.js";
import type { Section } from "./section.js";

/** The record of learned remote controls, carried as it is. */
export const REMOTE_SECTION = deepFreeze<Section>({
  write: ({ remote }) => remote.root,

  read(json, { remote }) {
    json.keys();
    remote.root = json.value as JsonObject;
  },
});
