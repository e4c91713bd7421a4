import { type Key, KEYS } from "../hardware/keys.js";
import type { Document } from "../settings/document.js";
import { isObject } from "../support/json-reader.js";
import { encodeName } from "../support/names.js";
import { Refusal } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import { asciiJson } from "../support/text.js";
import { EITHER, type Heard, isHeard } from "./code-text.js";
import { changesAlike, changesIn } from "./pattern.js";

export const MAX_REMOTES = 4;
/** It is all held in RAM, and must travel as one part of a backup. */
const MAX_CHARACTERS = 6000;

export type KeyCodes = Readonly<Partial<Record<Key, string>>>;

export interface Remote {
  readonly name: string;
  readonly keys: KeyCodes;
}

function isRemote(item: unknown): item is Remote {
  return isObject(item) && typeof item.name === "string" && isObject(item.keys);
}

function findPattern(
  keys: KeyCodes,
  timingsUs: ArrayLike<number>,
  changes: readonly number[],
): Key | undefined {
  for (let index = 0; index < KEYS.length; index++) {
    const code = keys[KEYS[index]];
    if (typeof code !== "string" || !(changesAlike(code, changes) || code.includes(EITHER))) continue;
    if (isHeard(code, timingsUs, changes)) return KEYS[index];
  }
  return undefined;
}

export function findKey(keys: KeyCodes, heard: Heard): Key | undefined {
  if (typeof heard !== "string") return findPattern(keys, heard, changesIn(heard));
  if (!Object.values(keys).includes(heard)) return undefined;
  for (let index = 0; index < KEYS.length; index++) if (keys[KEYS[index]] === heard) return KEYS[index];
  return undefined;
}

/** The remotes that the set has been taught. Changes are in RAM until the document is saved. */
export class RemoteList {
  readonly #document: Document;

  constructor(document: Document) {
    this.#document = document;
  }

  get all(): readonly Remote[] {
    const stored = this.#document.get(["remotes"]);
    return Array.isArray(stored) ? stored.filter(isRemote) : [];
  }

  set all(remotes: readonly Remote[]) {
    if (asciiJson(remotes).length > MAX_CHARACTERS) {
      throw new Refusal("there is no room for so many patterns; forget a remote, or teach fewer keys");
    }
    this.#document.set(["remotes"], remotes.length > 0 ? remotes : undefined);
  }

  named(name: string): Remote | undefined {
    return this.all.find((remote) => remote.name.toLowerCase() === name.toLowerCase());
  }

  unusedName(): string {
    let number = 1;
    while (this.named(`Remote ${number}`)) number++;
    return `Remote ${number}`;
  }

  keyFor(heard: Heard): Key | undefined {
    const { all } = this;
    let changes: number[] | undefined;
    for (let index = 0; index < all.length; index++) {
      const { keys } = all[index];
      const key =
        typeof heard === "string"
          ? findKey(keys, heard)
          : findPattern(keys, heard, (changes ??= changesIn(heard)));
      if (key) return key;
    }
    return undefined;
  }

  holds(key: Key): boolean {
    return this.all.some(({ keys }) => typeof keys[key] === "string");
  }

  hasCodeOf(protocol: string): boolean {
    return this.all.some(({ keys }) => Object.values(keys).some((code) => String(code).startsWith(protocol)));
  }

  requireRoomFor(name: string): void {
    encodeName(name);
    if (!this.named(name) && this.all.length >= MAX_REMOTES) {
      throw new Refusal(`the set keeps ${MAX_REMOTES} remotes; forget one first`);
    }
  }

  /** Adds keys to a remote, new or not. It goes first, and its codes lose any meaning that they had. */
  teach(name: string, taught: KeyCodes): void {
    this.requireRoomFor(name);
    const codes: unknown[] = Object.values(taught);
    const untouched = (keys: KeyCodes): KeyCodes =>
      Object.fromEntries(Object.entries(keys).filter(([, code]) => !codes.includes(code)));
    const earlier = this.named(name);
    const others = this.all
      .filter((remote) => remote !== earlier)
      .map((remote) => ({ ...remote, keys: untouched(remote.keys) }))
      .filter(({ keys }) => Object.keys(keys).length > 0);
    this.all = [{ name, keys: { ...untouched(earlier?.keys ?? {}), ...taught } }, ...others];
  }

  forget(name: string): void {
    const names = this.all.map((remote) => remote.name);
    const found = pickName("remote", name, names);
    this.all = this.all.filter((remote) => remote.name !== found);
  }
}
