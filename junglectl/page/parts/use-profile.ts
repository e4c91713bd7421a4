import type { Profile } from "../../../modules/board/profile.js";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import type { Connection } from "../../link/connection.js";
import { readProfile } from "../../link/profile.js";
import { useBench } from "../bench.js";
import { useQuery } from "./use-query.js";

/** As it was loaded, without defaults. Null if the set has none. */
export async function askStoredProfile(connection: Connection): Promise<JsonObject | null> {
  return (await connection.ask<{ profile: JsonObject | null }>("board")).profile;
}

export async function askProfile(connection: Connection): Promise<Profile> {
  const stored = await askStoredProfile(connection);
  if (!stored) throw new Error("the set has no board profile to name its chip; give it one under Board");
  return readProfile(stored, "flash");
}

export function useProfile(): Profile | undefined {
  const { connection } = useBench();
  return useQuery(() => askProfile(connection)).value;
}
