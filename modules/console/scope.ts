import { FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";
import type { Scope } from "../controls/controls.js";
import type { Picture } from "../picture/picture.js";
import { pickName } from "../support/suggest.js";
import type { Sources } from "../viewing/sources.js";
import type { Arguments } from "./arguments.js";

export interface ScopeParts {
  readonly picture: Picture;
  readonly sources: Sources;
}

export function fieldRateOption(args: Arguments): FieldHz | undefined {
  const text = args.option("field-hz");
  return text === undefined
    ? undefined
    : (Number(pickName("field rate", text, FIELD_RATES_HZ.map(String))) as FieldHz);
}

/** Without options: the value common to all inputs, at the field rate on the screen. */
export function scopeOptions(args: Arguments, { picture, sources }: ScopeParts): Scope {
  const input = args.option("input");
  return {
    fieldHz: fieldRateOption(args) ?? picture.mode.fieldHz,
    input: input === undefined ? undefined : sources.inputNamed(input).name,
  };
}
