import type { Control } from "../../chips/chip.js";
import type { FieldHz } from "../../chips/signal.js";
import type { Profile } from "../board/profile.js";
import type { Document, Path } from "../settings/document.js";
import { isWhole } from "../support/json-reader.js";
import { wrongUse } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import { quote } from "../support/text.js";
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

export function isAlignment({ kind }: Setting): boolean {
  return kind === "alignment" || kind === "geometry";
}

/** Every setting by name. All reads and writes pass through here, so the profile's limits hold on every path. */
export class Controls {
  readonly all: readonly Setting[];
  readonly #profile: Profile;
  readonly #documents: ControlDocuments;

  constructor(profile: Profile, chipControls: readonly Control[], documents: ControlDocuments) {
    this.all = [...chipControls, ...preferencesFor(profile, chipControls)];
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

  find(name: string): Setting | undefined {
    // From the end, where the preferences are: some are asked for many times a second.
    const { all } = this;
    for (let index = all.length - 1; index >= 0; index--) if (all[index].name === name) return all[index];
    return undefined;
  }

  /** As an owner types it. */
  named(name: string): Setting {
    const spelled = name.toLowerCase().replace("color", "colour").replaceAll("_", "-");
    const names = this.all.map((setting) => setting.name);
    return this.all[names.indexOf(pickName("control", names.includes(spelled) ? spelled : name, names))];
  }

  documentOf(setting: Setting): Document {
    return isAlignment(setting) ? this.#documents.alignment : this.#documents.user;
  }

  limits(setting: Setting): readonly [min: number, max: number] {
    return this.#profile.limits[setting.name] ?? [0, setting.max];
  }

  clamp(setting: Setting, value: number): number {
    const [min, max] = this.limits(setting);
    return Math.min(Math.max(value, min), max);
  }

  /** The owner's own limit, which only the volume has. */
  ceiling(setting: Setting): number {
    return setting.name === "volume"
      ? this.clamp(setting, this.preference("max-volume") as number)
      : setting.max;
  }

  /** What is stored and out of range counts as not stored. */
  get(setting: Setting, scope: Scope): number {
    const common = this.#stored(setting, this.#path(setting, scope.fieldHz), 0) ?? setting.initial;
    if (scope.input === undefined || !this.variesByInput(setting)) {
      return Math.min(this.clamp(setting, common), this.ceiling(setting));
    }
    const path = this.#path(setting, scope.fieldHz, scope.input);
    if (setting.kind !== "geometry") return this.clamp(setting, this.#stored(setting, path, 0) ?? common);
    return this.clamp(
      setting,
      this.clamp(setting, common) + (this.#stored(setting, path, -setting.max) ?? 0),
    );
  }

  /** A preference, by its label where it has labels. An absent one is undefined. */
  preference(name: string): string | number | undefined {
    const setting = this.find(name);
    return setting && this.shown(setting, this.get(setting, { fieldHz: 50 }));
  }

  shown(setting: Setting, value: number): string | number {
    return setting.labels?.[value] ?? value;
  }

  /** Checks a value as typed or as found in a file. */
  parse(setting: Setting, given: unknown): number {
    const { name, labels } = setting;
    if (labels) return labels.indexOf(pickName(`value for ${name}`, given, labels));
    const [min, max] = this.limits(setting);
    const value = typeof given === "string" && /^([+-]?\d+|0x[\da-f]+)$/i.test(given) ? Number(given) : given;
    if (isWhole(value, min, max)) return value + 0;
    const whose = min > 0 || max < setting.max ? " on this board" : "";
    throw wrongUse(`${name} takes a whole number from ${min} to ${max}${whose}, not ${quote(value)}`);
  }

  /** In RAM only, and held within the limits. */
  set(setting: Setting, value: number, { fieldHz, input }: Scope): void {
    if (input !== undefined && !this.variesByInput(setting)) {
      throw wrongUse(`${setting.name} is the same on every input`);
    }
    const bounded = this.clamp(setting, value);
    const isOffset = input !== undefined && setting.kind === "geometry";
    const stored = isOffset
      ? bounded - this.get(setting, { fieldHz }) || undefined
      : this.shown(setting, bounded);
    this.documentOf(setting).set(this.#path(setting, fieldHz, input), stored);
  }

  /** Makes an input follow the common value again. */
  clear(setting: Setting, { fieldHz, input }: Scope): void {
    this.documentOf(setting).set(this.#path(setting, fieldHz, input), undefined);
  }

  variesByInput({ kind, name }: Setting): boolean {
    return kind === "geometry" || kind === "option" || (kind === "picture" && name !== "volume");
  }

  /** Register values are filed under their chip, where another chip never finds them. */
  #path({ kind, name }: Setting, fieldHz: FieldHz, input?: string): Path {
    const { chip } = this.#profile;
    if (kind === "alignment") return [chip, "controls", name];
    if (kind === "geometry")
      return input ? [chip, "offsets", input, fieldHz, name] : [chip, "geometry", fieldHz, name];
    const place = input ? ["inputs", input] : [];
    return kind === "option" ? [...place, "options", chip, name] : [...place, "controls", name];
  }

  #stored(setting: Setting, path: Path, min: number): number | undefined {
    const stored = this.documentOf(setting).get(path);
    const value = setting.labels ? setting.labels.indexOf(stored as string) : stored;
    return isWhole(value, min, setting.max) ? value : undefined;
  }
}
