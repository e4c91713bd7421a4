import type { Flash } from "../../modules/hardware/ports.js";
import { Store } from "../../modules/settings/store.js";
import { finishNow } from "../../modules/support/tasks.js";

/** The records in a settings partition, as a set would find them at its start. */
export function loadStore(flash: Flash): Store {
  const store = new Store(flash);
  finishNow(store.load());
  return store;
}
