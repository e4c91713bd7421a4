import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Fitted } from "../fitting/fitting.js";
import type { Jobs } from "../power/jobs.js";
import type { Settings } from "../settings/settings.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import type { JsonObject } from "../support/json-reader.js";
import type { Work } from "../support/tasks.js";
import { toJson } from "../support/text.js";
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

export interface BackupParts {
  readonly fitting: Fitted<{ readonly board: Board; readonly controls: Controls; readonly jobs?: Jobs }>;
  readonly settings: Settings;
}

export function liveContents(parts: BackupParts): Contents {
  const { board, controls } = parts.fitting.require();
  const { alignment, user, remote } = parts.settings;
  return { profile: board.profile, controls, alignment, user, remote };
}

/** A part's record as it is saved. A copy takes memory, so there is one only if the live record differs. */
function savedContents(parts: BackupParts, part: keyof typeof SECTIONS): Contents {
  const live = liveContents(parts);
  const isInProcedure = part === "alignment" && Boolean(parts.fitting.require().jobs?.running);
  if (!isInProcedure && !live[part].hasTrials) return live;
  const saved = {
    ...live,
    [part]: isInProcedure ? parts.settings.stored(live[part].key) : live[part].copy(),
  };
  return { ...saved, controls: live.controls.over(saved) };
}

export function* writePartInSteps(parts: BackupParts, part: JsonPart): Work<JsonObject> {
  if (part === "board") return parts.settings.board.root;
  for (;;) {
    const contents = savedContents(parts, part);
    const before = toJson(contents[part].root);
    const written = yield* SECTIONS[part].writeInSteps(contents);
    // A change between two steps would mix two moments.
    if (toJson(contents[part].root) === before) return written;
  }
}

freezeGenerators(writePartInSteps);
