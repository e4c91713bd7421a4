import { freezeGenerators } from "../support/freeze.js";
import { isObject } from "../support/json-reader.js";
import { toJson } from "../support/text.js";

/** One value that a restore changes. Null stands for none. */
export interface Change {
  readonly path: string;
  readonly from: unknown;
  readonly to: unknown;
}

function children(value: unknown): Record<string, unknown> | null {
  return isObject(value) || Array.isArray(value) ? (value as Record<string, unknown>) : null;
}

/** Every leaf that differs, one at a time. */
export function* changesBetween(path: string, from: unknown, to: unknown): Generator<Change, void, void> {
  const before = children(from);
  const after = children(to);
  if (!before && !after) {
    if ((from ?? null) !== (to ?? null)) yield { path, from: from ?? null, to: to ?? null };
    return;
  }
  if (toJson(from) === toJson(to)) return;
  const own = (object: Record<string, unknown> | null, key: string): unknown =>
    object && Object.hasOwn(object, key) ? object[key] : undefined;
  for (const key of new Set([...Object.keys(before ?? {}), ...Object.keys(after ?? {})])) {
    yield* changesBetween(`${path}.${key}`, own(before, key), own(after, key));
  }
}

freezeGenerators(changesBetween);
