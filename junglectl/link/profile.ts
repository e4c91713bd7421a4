import type { Profile } from "../../modules/board/profile.js";
import { type ProfileSource, readProfileInSteps } from "../../modules/board/read-profile.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { finishNow } from "../../modules/support/tasks.js";
import type { Connection } from "./connection.js";

/** The set's own validation of a board profile. A computer has no reason to take it in steps. */
export function readProfile(json: unknown, source?: ProfileSource): Profile {
  return finishNow(readProfileInSteps(json, source));
}

/** As it was loaded, without defaults. Null if the set has none. */
export async function askStoredProfile(connection: Connection): Promise<JsonObject | null> {
  return (await connection.ask<{ profile: JsonObject | null }>("board")).profile;
}
