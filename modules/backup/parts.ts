import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import type { JsonObject } from "../support/json-reader.js";
import { finishNow, type Work } from "../support/tasks.js";
import { toJson } from "../support/text.js";
import type { Television } from "../television.js";
import { ALIGNMENT_SECTION } from "./alignment-section.js";
import { REMOTE_SECTION } from "./remote-section.js";
import type { Contents, Section } from "./section.js";
import { USER_SECTION } from "./user-section.js";

/** In the order of a restore: the board comes first because it says what the rest may hold. */
export const PARTS = deepFreeze(["board", "alignment", "user", "remote", "channels"]);
export type Part = (typeof PARTS)[number];
export type JsonPart = Exclude<Part, "channels">;

/** The longest that one part may be, as compact JSON. Channels travel one by one. */
export const MAX_PART_CHARACTERS = 8192;

export const SECTIONS: Readonly<Record<Exclude<JsonPart, "board">, Section>> = deepFreeze({
  alignment: ALIGNMENT_SECTION,
  user: USER_SECTION,
  remote: REMOTE_SECTION,
});

export function liveContents(television: Television): Contents {
  const { board, controls, settings } = television.requireReceiver();
  const { alignment, user, remote } = settings;
  return { profile: board.profile, controls, alignment, user, remote };
}

export function writePart(television: Television, part: JsonPart): JsonObject {
  return finishNow(writePartInSteps(television, part));
}

export function* writePartInSteps(television: Television, part: JsonPart): Work<JsonObject> {
  if (part === "board") return television.settings.board.root;
  const contents = liveContents(television);
  for (;;) {
    const before = toJson(contents[part].root);
    const written = yield* SECTIONS[part].writeInSteps(contents);
    // A change between two steps would mix two moments, and a copy to write from would take more memory.
    if (toJson(contents[part].root) === before) return written;
  }
}

freezeGenerators(writePartInSteps);
