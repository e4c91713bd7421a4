import { isObject, type JsonObject } from "../support/json-reader.js";
import { asciiJson, fromAscii, toAscii } from "../support/text.js";

/** Something that is worked on in RAM and kept as one record. */
export interface Saveable {
  readonly key: number;
  encode(): Uint8Array;
  /** Takes the stored bytes, or null for the defaults. */
  decode(bytes: Uint8Array | null): void;
}

export type Path = readonly (string | number)[];

/** No name in a record holds it. */
const STEP_END = "\n";

/** A path as text takes a fraction of the memory, and begins with the text of each path that leads to it. */
function textOf(path: Path): string {
  return path.join(STEP_END) + STEP_END;
}

/** Undefined removes the field, and every object that this leaves empty. */
function put(parent: JsonObject, path: Path, value: unknown, depth = 0): void {
  const name = path[depth];
  if (depth === path.length - 1) {
    if (value === undefined) delete parent[name];
    else parent[name] = value;
    return;
  }
  if (!Object.hasOwn(parent, name) || !isObject(parent[name])) {
    if (value === undefined) return;
    parent[name] = {};
  }
  const child = parent[name] as JsonObject;
  put(child, path, value, depth + 1);
  if (value === undefined && Object.keys(child).length === 0) delete parent[name];
}

/**
 * A JSON record. It is edited in place, so fields that a newer firmware wrote are saved again untouched.
 * Nothing in it is trusted: whoever reads a value checks it. A value that is being tried is read like any
 * other, but is never encoded, so no save can store it by accident.
 */
export class Document implements Saveable {
  readonly key: number;
  root: JsonObject = {};
  /** For each field that is only being tried, what it holds for every save. */
  #trials: Map<string, unknown> | undefined;

  constructor(key: number) {
    this.key = key;
  }

  get hasTrials(): boolean {
    return this.#trials !== undefined;
  }

  get(path: Path): unknown {
    let value: unknown = this.root;
    for (let index = 0; index < path.length; index++) {
      if (typeof value !== "object" || value === null) return undefined;
      value = (value as JsonObject)[path[index]];
    }
    return value;
  }

  /** What a save would store in a field. */
  kept(path: Path): unknown {
    return this.#trials?.has(textOf(path)) ? this.#trials.get(textOf(path)) : this.get(path);
  }

  /** Undefined removes the field. It ends any trial of the field, or within it. */
  set(path: Path, value: unknown): void {
    const trials = this.#trials;
    if (trials) {
      const text = textOf(path);
      for (const tried of [...trials.keys()]) if (tried.startsWith(text)) trials.delete(tried);
      if (trials.size === 0) this.#trials = undefined;
    }
    put(this.root, path, value);
  }

  /** For a number or a word, until `keepTrials`, `decode` or a `set` of that field. */
  try(path: Path, value: unknown): void {
    const kept = this.kept(path);
    this.set(path, value);
    if (value !== kept) (this.#trials ??= new Map()).set(textOf(path), kept);
  }

  keepTrials(): void {
    this.#trials = undefined;
  }

  replace(root: JsonObject): void {
    this.root = root;
    this.#trials = undefined;
  }

  /** Returns what puts it back as it is now, with its trials. */
  remember(): () => void {
    const text = asciiJson(this.root);
    const trials = this.#trials && new Map(this.#trials);
    return () => {
      this.root = JSON.parse(text);
      this.#trials = trials;
    };
  }

  /** As it would be saved. */
  copy(): Document {
    const copy = new Document(this.key);
    copy.root = JSON.parse(asciiJson(this.root));
    this.#trials?.forEach((kept, text) => put(copy.root, text.split(STEP_END).slice(0, -1), kept));
    return copy;
  }

  encode(): Uint8Array {
    const text = asciiJson(this.#trials ? this.copy().root : this.root);
    return toAscii(text === "{}" ? "" : text);
  }

  decode(bytes: Uint8Array | null): void {
    let parsed: unknown;
    try {
      parsed = bytes?.length ? JSON.parse(fromAscii(bytes)) : undefined;
    } catch {
      parsed = undefined;
    }
    this.replace(isObject(parsed) ? parsed : {});
  }
}
