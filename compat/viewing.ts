import type { Profile } from "../modules/board/profile.js";
import type { Watcher } from "../modules/detection/watcher.js";
import * as inset from "../modules/viewing/inset.js";
import { Sources as CurrentSources } from "../modules/viewing/sources.js";
import * as viewer from "../modules/viewing/viewer.js";
import "./methods.js";
import type { Settings } from "./settings.js";
import { standIn } from "./stand-in.js";

export { Picture, type Hold } from "../modules/picture/picture.js";
export { endSwap } from "../modules/viewing/inset.js";
export type { Source, SourceDetails } from "../modules/viewing/sources.js";

interface Busy {
  readonly runningJob: string | null;
}

export interface ViewerParts extends Omit<viewer.ViewerParts, "jobs" | "programmes">, Busy {
  readonly settings: Settings;
}

/** A live view, since the caller's parts may be filled in later. */
function withJobs<Parts extends Busy>(parts: Parts): Parts & Pick<inset.InsetParts, "jobs"> {
  return new Proxy(parts, {
    get: (_, name) => (name === "jobs" ? { running: parts.runningJob } : Reflect.get(parts, name)),
  }) as Parts & Pick<inset.InsetParts, "jobs">;
}

export function followInset(parts: Omit<inset.InsetParts, "jobs"> & Busy, watcher: Watcher): boolean {
  return inset.followInset(withJobs(parts), watcher);
}

export class Sources extends CurrentSources {
  constructor(profile: Profile, settings: Settings) {
    super(profile, settings, settings.programmes);
  }
}
standIn(Sources);

export class Viewer extends viewer.Viewer {
  constructor(parts: ViewerParts) {
    super(Object.create(withJobs(parts), { programmes: { get: () => parts.settings.programmes } }));
  }
}
standIn(Viewer);
