import { Refusal, type RefusalKind } from "./refusal.js";
import { closestName, unknownName } from "./suggest.js";
import { printable, quote } from "./text.js";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isWhole(value: unknown, min: number, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

/** One value of a user's JSON, with the path that an error about it names. */
export class JsonReader {
  readonly value: unknown;
  readonly #lenient: boolean;
  /** The path is put together only for an error: this is the key in the parent, or else all of it. */
  readonly #name: string;
  #parent: JsonReader | undefined;

  /** `lenient` lets unknown fields pass: what a newer firmware stored must still open. */
  constructor(value: unknown, path = "", lenient = false) {
    this.value = value;
    this.#name = path;
    this.#lenient = lenient;
  }

  get path(): string {
    if (!this.#parent) return this.#name;
    const above = this.#parent.path;
    const name = printable(this.#name.slice(0, 32));
    return above ? `${above}.${name}` : name;
  }

  get present(): boolean {
    return this.value !== undefined;
  }

  error(problem: string, kind: RefusalKind = "usage"): Refusal {
    return new Refusal(this.path ? `${this.path}: ${problem}` : problem, kind);
  }

  at(key: string): JsonReader {
    const value = isObject(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
    const field = new JsonReader(value, key, this.#lenient);
    field.#parent = this;
    return field;
  }

  keys(): string[] {
    if (!isObject(this.value)) throw this.expected("an object");
    return Object.keys(this.value);
  }

  /** Checks that this is an object with no fields but `known`. */
  only(known: readonly string[]): this {
    const stray = this.keys().find((key) => !known.includes(key));
    if (stray === undefined || this.#lenient) return this;
    const closest = closestName(stray, known);
    throw this.at(stray).error(
      `unknown field; ${closest ? `did you mean ${closest}?` : `use ${known.join(", ")}`}`,
    );
  }

  list(minLength: number, maxLength: number): JsonReader[] {
    const items = this.value;
    if (!Array.isArray(items) || items.length < minLength || items.length > maxLength) {
      throw this.expected(`a list of ${minLength === maxLength ? "" : `${minLength} to `}${maxLength}`);
    }
    return items.map((item, index) => new JsonReader(item, `${this.path}[${index}]`, this.#lenient));
  }

  optional<T>(read: (reader: JsonReader) => T): T | undefined {
    return this.present ? read(this) : undefined;
  }

  whole(min: number, max: number, fallback?: number): number {
    const value = this.present ? this.value : fallback;
    if (!isWhole(value, min, max)) throw this.expected(`a whole number from ${min} to ${max}`);
    return value;
  }

  number(min: number, max: number, fallback?: number): number {
    const value = this.present ? this.value : fallback;
    if (typeof value !== "number" || value < min || value > max) {
      throw this.expected(`a number from ${min} to ${max}`);
    }
    return value;
  }

  flag(fallback = false): boolean {
    const value = this.present ? this.value : fallback;
    if (typeof value !== "boolean") throw this.expected("true or false");
    return value;
  }

  text(maxLength: number, fallback?: string): string {
    const value = this.present ? this.value : fallback;
    if (typeof value !== "string" || value.length > maxLength) {
      throw this.expected(`text of at most ${maxLength} characters`);
    }
    return value;
  }

  /** One of `choices`; text matches in any letter case. */
  choice<T extends string | number>(what: string, choices: readonly T[], fallback?: T): T {
    const value = this.present ? this.value : fallback;
    const match = choices.find((choice) =>
      typeof choice === "string" && typeof value === "string"
        ? choice.toLowerCase() === value.trim().toLowerCase()
        : choice === value,
    );
    if (match !== undefined) return match;
    if (value === undefined) throw this.expected(`one of ${choices.join(", ")}`);
    throw this.error(unknownName(what, value, choices.map(String)).message);
  }

  private expected(what: string): Refusal {
    return this.error(
      this.present ? `expected ${what}, not ${quote(this.value)}` : `missing; expected ${what}`,
    );
  }
}
