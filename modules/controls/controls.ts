import type { Control } from "../../chips/chip.js";
import type { FieldHz } from "../../chips/signal.js";
import type { Profile } from "../board/profile.js";
import type { Document, Path } from "../settings/document.js";
import { LONGEST_WORD } from "../support/characters.js";
import { isWhole } from "../support/json-reader.js";
import { hasSign, wholeFromText } from "../support/numbers.js";
import { wrongUse } from "../support/refusal.js";
import { pickName, unknownName } from "../support/suggest.js";
import { quote, toJson } from "../support/text.js";
import { preferencesFor, type Setting } from "./preferences.js";

/** Where a value applies. Only geometry has a field rate. */
export interface Scope {
  readonly fieldHz: FieldHz;
  /** An input's own value: it replaces a user setting and is added to geometry. */
  readonly input?: string;
}

export interface ControlDocuments {
  readonly user: Document;
  readonly alignment: Document;
}

export type Change = "set" | "try";

export function isAlignment({ kind }: Setting): boolean {
  return kind === "alignment" || kind === "geometry";
}

/** The values of one kind in a stored record, by name. It may be anything. */
type Section = Readonly<Record<string, unknown>> | null | undefined;

interface Tree {
  readonly [name: string]: Tree | undefined;
}

/** What is stored and out of range counts as not stored. */
function storedValue(setting: Setting, section: Section, min: number): number | undefined {
  const stored = section?.[setting.storedAs ?? setting.name];
  if (stored === undefined) return undefined;
  const value = (setting.labels ? setting.labels.indexOf(stored as string) : stored) as number;
  // `isWhole`, without the cost of a call.
  return typeof value === "number" && (value | 0) === value && value >= min && value <= setting.max
    ? value
    : undefined;
}

/** Every setting by name. All reads and writes pass through here, so the profile's limits hold on every path. */
export class Controls {
  readonly all: readonly Setting[];
  readonly #byName: Record<string, Setting> = Object.create(null);
  readonly #profile: Profile;
  readonly #documents: ControlDocuments;

  constructor(profile: Profile, chipControls: readonly Control[], documents: ControlDocuments) {
    this.all = [...chipControls, ...preferencesFor(profile, chipControls)];
    for (const setting of this.all) this.#byName[setting.name] = setting;
    this.#profile = profile;
    this.#documents = documents;
  }

  /** The same settings, kept in other documents. */
  over(documents: ControlDocuments): Controls {
    return new Controls(
      this.#profile,
      this.all.filter((setting): setting is Control => setting.kind !== "preference"),
      documents,
    );
  }

  /** Without what is only being tried. It is for reading. */
  withoutTrials(): Controls {
    const { user, alignment } = this.#documents;
    if (!user.hasTrials && !alignment.hasTrials) return this;
    const kept = (document: Document): Document => (document.hasTrials ? document.copy() : document);
    return this.over({ user: kept(user), alignment: kept(alignment) });
  }

  find(name: string): Setting | undefined {
    return this.#byName[name];
  }

  /** As an owner types it. */
  named(name: string): Setting {
    // XS needs memory for each replacement, and would keep for good a word that was looked up as a property.
    const spelled = name.slice(0, LONGEST_WORD).toLowerCase().replace("color", "colour").replaceAll("_", "-");
    const names = Object.keys(this.#byName);
    if (!names.includes(spelled)) throw unknownName("control", name, names);
    return this.#byName[spelled];
  }

  documentOf(setting: Setting): Document {
    return isAlignment(setting) ? this.#documents.alignment : this.#documents.user;
  }

  limits(setting: Setting): readonly [min: number, max: number] {
    return this.#profile.limits[setting.name] ?? [0, setting.max];
  }

  clamp(setting: Setting, value: number): number {
    const limits = this.#profile.limits[setting.name];
    const min = limits ? limits[0] : 0;
    const max = limits ? limits[1] : setting.max;
    return value < min ? min : value > max ? max : value;
  }

  /** The owner's own limit, which only the volume has. */
  ceiling(setting: Setting): number {
    return setting.name === "volume"
      ? this.clamp(setting, this.preference("max-volume") as number)
      : setting.max;
  }

  get(setting: Setting, { fieldHz, input }: Scope): number {
    const own = input === undefined ? undefined : this.section(setting, fieldHz, input);
    return this.resolve(setting, this.section(setting, fieldHz), own);
  }

  /** The same as `get` for each of `settings`, at a fraction of the cost. */
  getEach(
    settings: readonly Setting[],
    { fieldHz, input }: Scope,
    take: (setting: Setting, value: number) => void,
  ): void {
    const sections: Partial<Record<Setting["kind"], readonly Section[]>> = {};
    for (let index = 0; index < settings.length; index++) {
      const setting = settings[index];
      const pair = (sections[setting.kind] ??= [
        this.section(setting, fieldHz),
        input === undefined ? undefined : this.section(setting, fieldHz, input),
      ]);
      take(setting, this.resolve(setting, pair[0], pair[1]));
    }
  }

  /** Text that stays the same for as long as `get` gives the same for every setting of this one's kind. */
  fingerprint(setting: Setting, { fieldHz, input }: Scope): string {
    const own = input !== undefined && setting.kind !== "alignment" && this.section(setting, fieldHz, input);
    return toJson([this.section(setting, fieldHz), own || null]);
  }

  /** A preference, by its label where it has labels. An absent one is undefined. */
  preference(name: string): string | number | undefined {
    const setting = this.#byName[name];
    if (!setting) return undefined;
    const value = storedValue(setting, this.#documents.user.root.controls as Section, 0) ?? setting.initial;
    return setting.labels ? setting.labels[value] : value;
  }

  shown(setting: Setting, value: number): string | number {
    return setting.labels?.[value] ?? value;
  }

  /** Checks a value as typed or as found in a file. */
  parse(setting: Setting, given: unknown): number {
    const { name, labels } = setting;
    if (labels) return labels.indexOf(pickName(`value for ${name}`, given, labels));
    const [min, max] = this.limits(setting);
    const typed = typeof given === "string" && !hasSign(given) ? wholeFromText(given) : NaN;
    const value = Number.isNaN(typed) ? given : typed;
    if (isWhole(value, min, max)) return value + 0;
    const whose = min > 0 || max < setting.max ? " on this board" : "";
    throw wrongUse(`${name} takes a whole number from ${min} to ${max}${whose}, not ${quote(value)}`);
  }

  checkScope(setting: Setting, { input }: Scope): void {
    if (input !== undefined && !this.variesByInput(setting)) {
      throw wrongUse(`${setting.name} is the same on every input`);
    }
  }

  /** In RAM only, and held within the limits. A value that is only tried is left out of every save. */
  set(setting: Setting, value: number, scope: Scope, how: Change = "set"): void {
    const { fieldHz, input } = scope;
    this.checkScope(setting, scope);
    const bounded = this.clamp(setting, value);
    const isOffset = input !== undefined && setting.kind === "geometry";
    const stored = isOffset
      ? bounded - this.get(setting, { fieldHz }) || undefined
      : this.shown(setting, bounded);
    this.documentOf(setting)[how](this.path(setting, fieldHz, input), stored);
  }

  /** Makes an input follow the common value again. */
  clear(setting: Setting, { fieldHz, input }: Scope, how: Change = "set"): void {
    this.documentOf(setting)[how](this.path(setting, fieldHz, input), undefined);
  }

  variesByInput({ kind, name }: Setting): boolean {
    return kind === "geometry" || kind === "option" || (kind === "picture" && name !== "volume");
  }

  /** Returns what tries a value again just as it stands now, which may be not at all. */
  keep(setting: Setting, { fieldHz, input }: Scope): () => void {
    const document = this.documentOf(setting);
    const path = this.path(setting, fieldHz, input);
    const stored = document.get(path);
    return () => document.try(path, stored);
  }

  /** A value in the form that a save would store now, for `putBack`. */
  stored(setting: Setting, { fieldHz, input }: Scope): unknown {
    return this.documentOf(setting).kept(this.path(setting, fieldHz, input));
  }

  putBack(setting: Setting, { fieldHz, input }: Scope, stored: unknown): void {
    this.documentOf(setting).set(this.path(setting, fieldHz, input), stored);
  }

  /** Ends a trial of one value, if there is one, and returns whether there was. */
  dropTrial(setting: Setting, { fieldHz, input }: Scope): boolean {
    const document = this.documentOf(setting);
    if (!document.hasTrials) return false;
    const path = this.path(setting, fieldHz, input);
    const kept = document.kept(path);
    const wasTried = kept !== document.get(path);
    document.set(path, kept);
    return wasTried;
  }

  private resolve(setting: Setting, common: Section, own: Section): number {
    const { name } = setting;
    let value = storedValue(setting, common, 0) ?? setting.initial;
    if (name in this.#profile.limits) value = this.clamp(setting, value);
    if (name === "volume") return Math.min(value, this.ceiling(setting));
    if (own?.[name] === undefined || !this.variesByInput(setting)) return value;
    if (setting.kind !== "geometry") return this.clamp(setting, storedValue(setting, own, 0) ?? value);
    return this.clamp(setting, value + (storedValue(setting, own, -setting.max) ?? 0));
  }

  /** Register values are filed under their chip, where another chip never finds them. */
  private sectionPath({ kind }: Setting, fieldHz: FieldHz, input?: string): Path {
    const { chip } = this.#profile;
    if (kind === "alignment") return [chip, "controls"];
    if (kind === "geometry") return input ? [chip, "offsets", input, fieldHz] : [chip, "geometry", fieldHz];
    if (kind === "option") return input ? ["inputs", input, "options", chip] : ["options", chip];
    return input ? ["inputs", input, "controls"] : ["controls"];
  }

  /** What `sectionPath` leads to. A menu asks for two of these a row, so it is spelled out rather than walked. */
  private section({ kind }: Setting, fieldHz: FieldHz, input?: string): Section {
    const { user, alignment } = this.#documents;
    if (kind === "alignment" || kind === "geometry") {
      const ofChip = (alignment.root as Tree)[this.#profile.chip];
      if (kind === "alignment") return ofChip?.controls;
      return (input ? ofChip?.offsets?.[input] : ofChip?.geometry)?.[fieldHz];
    }
    const place = input ? (user.root as Tree).inputs?.[input] : (user.root as Tree);
    return kind === "option" ? place?.options?.[this.#profile.chip] : place?.controls;
  }

  private path(setting: Setting, fieldHz: FieldHz, input?: string): Path {
    return this.sectionPath(setting, fieldHz, input).concat(setting.storedAs ?? setting.name);
  }
}
