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

/**
 * A JSON record. It is edited in place, so fields that a newer firmware wrote are saved again untouched.
 * Nothing in it is trusted: whoever reads a value checks it.
 */
export class Document implements Saveable {
  readonly key: number;
  root: JsonObject = {};

  constructor(key: number) {
    this.key = key;
  }

  get(path: Path): unknown {
    let value: unknown = this.root;
    for (let index = 0; index < path.length; index++) {
      if (typeof value !== "object" || value === null) return undefined;
      value = (value as JsonObject)[path[index]];
    }
    return value;
  }

  /** Undefined removes the field. */
  set(path: Path, value: unknown): void {
    let parent = this.root;
    for (const step of path.slice(0, -1)) {
      if (!Object.hasOwn(parent, step) || !isObject(parent[step])) {
        if (value === undefined) return;
        parent[step] = {};
      }
      parent = parent[step] as JsonObject;
    }
    const name = path[path.length - 1];
    if (value === undefined) delete parent[name];
    else parent[name] = value;
  }

  copy(): Document {
    const copy = new Document(this.key);
    copy.decode(this.encode());
    return copy;
  }

  encode(): Uint8Array {
    const text = asciiJson(this.root);
    return toAscii(text === "{}" ? "" : text);
  }

  decode(bytes: Uint8Array | null): void {
    let parsed: unknown;
    try {
      parsed = bytes?.length ? JSON.parse(fromAscii(bytes)) : undefined;
    } catch {
      parsed = undefined;
    }
    this.root = isObject(parsed) ? parsed : {};
  }
}
