/** Changes to the taught remotes. Each takes effect at once, and returns the work of saving it. */
import type { Key } from "../hardware/keys.js";
import type { Settings } from "../settings/settings.js";
import type { Work } from "../support/tasks.js";
import type { RemoteList } from "./remote-list.js";

export interface RemoteEditParts {
  readonly remote: { readonly list: RemoteList };
  readonly settings: Settings;
}

export function teachCode({ remote, settings }: RemoteEditParts, name: string, key: Key, code: string): Work {
  remote.list.teach(name, { [key]: code });
  return settings.save(settings.remote);
}

export function forgetRemote({ remote, settings }: RemoteEditParts, name: string): Work {
  remote.list.forget(name);
  return settings.save(settings.remote);
}
