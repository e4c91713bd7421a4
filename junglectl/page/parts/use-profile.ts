import type { Profile } from "../../../modules/board/profile.js";
import type { Connection } from "../../link/connection.js";
import { askStoredProfile, readProfile } from "../../link/profile.js";
import { useBench } from "../bench.js";
import { useQuery } from "./use-query.js";

export async function askProfile(connection: Connection): Promise<Profile> {
  const stored = await askStoredProfile(connection);
  if (!stored) throw new Error("the set has no board profile to name its chip; give it one under Board");
  return readProfile(stored, "flash");
}

export function useProfile(): Profile | undefined {
  const { connection } = useBench();
  return useQuery(() => askProfile(connection)).value;
}
