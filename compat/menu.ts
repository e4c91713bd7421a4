import { Menus as CurrentMenus } from "../modules/menu/menus.js";
import { Overlay as CurrentOverlay } from "../modules/menu/overlay.js";
import type * as page from "../modules/menu/page.js";
import * as settingEntries from "../modules/menu/setting-entry.js";
import type { Receiver } from "./receiver.js";

export { pipTrouble } from "../modules/menu/inset-page.js";
export * from "../modules/menu/main-page.js";
export * from "../modules/menu/page.js";
export { PRESET_ENTRY } from "../modules/menu/picture-page.js";
export * from "../modules/menu/setting-entry.js";
export { INPUT_ENTRY, SLEEP_ENTRY } from "../modules/menu/viewing-entries.js";

export type Entry = page.Entry<Receiver>;
export type Entries = page.Entries<Receiver>;
export type Page = page.Page<Receiver>;

export const Menus = CurrentMenus<Receiver>;
export type Menus = CurrentMenus<Receiver>;
export const Overlay = CurrentOverlay<Receiver>;
export type Overlay = CurrentOverlay<Receiver>;

// Typed so that a program can put its own entries into the same list.
export const settingEntry: (...request: Parameters<typeof settingEntries.settingEntry>) => Entry =
  settingEntries.settingEntry;
export const namedEntries: (receiver: Receiver, labels: Readonly<Record<string, string>>) => Entry[] =
  settingEntries.namedEntries;
