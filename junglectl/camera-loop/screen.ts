/** What a set is showing, and whether a photo of that can be aligned from. */
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { FieldHz } from "../../chips/signal.js";
import type { Profile } from "../../modules/board/profile.js";
import type { ControlRow } from "../../modules/console/commands/controls.js";
import type { Status } from "../../modules/console/status.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Connection } from "../link/connection.js";
import { askStoredProfile, readProfile } from "../link/profile.js";

/** This photo cannot be used, but the alignment goes on with another. */
export class PhotoUnusable extends Refusal {}

export interface Screen {
  readonly fieldHz: FieldHz;
  readonly input: string;
  /** The controls that all inputs share, at that rate. */
  readonly rows: readonly ControlRow[];
}

export async function askProfileOf(connection: Connection): Promise<Profile> {
  const stored = await askStoredProfile(connection);
  if (!stored) throw new Refusal("the set has no board profile");
  return readProfile(stored, "flash");
}

/** What the owner can put right is a `PhotoUnusable`. A trip is not, as a move may have caused it. */
export async function askScreen(connection: Connection, profile: Profile): Promise<Screen> {
  const { power, locked, source, job, serviceMode } = await connection.ask<Status>("status");
  if (power === "protect") throw new Refusal('the protection has tripped; see "log"');
  if (power !== "on") throw new PhotoUnusable("the set is not on");
  if (job) throw new PhotoUnusable(`the set is busy with ${job}`, "busy");
  if (serviceMode) throw new PhotoUnusable("raw register writes hide the controls; leave service mode first");
  if (!locked) throw new PhotoUnusable(`there is no signal on ${source}; show a crosshatch first`);

  const { rows, summary } = await connection.list<ControlRow, { fieldHz: FieldHz }>("controls");
  for (const { name, initial, resizes } of chipInfo(profile.chip, profile.fields, profile).controls) {
    if (!resizes) continue;
    const { value, inEffect = value } = rows.find((row) => row.name === name)!;
    if (inEffect !== initial)
      throw new PhotoUnusable(`${name} is changing the picture's size; set it to ${initial} first`);
  }
  return { fieldHz: summary.fieldHz, input: source!, rows };
}
