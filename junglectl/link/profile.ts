import type { Profile } from "../../modules/board/profile.js";
import { type ProfileSource, readProfileInSteps } from "../../modules/board/read-profile.js";
import { finishNow } from "../../modules/support/tasks.js";

/** The set's own validation of a board profile. A computer has no reason to take it in steps. */
export function readProfile(json: unknown, source?: ProfileSource): Profile {
  return finishNow(readProfileInSteps(json, source));
}
