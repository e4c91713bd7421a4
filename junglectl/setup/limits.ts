/** Where a new set starts, and how far from there its profile lets a control go. */
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { Control, FieldOverrides } from "../../chips/chip.js";
import { BLACK_LEVELS, serviceLineCeiling } from "../../modules/picture/service-line.js";

export type Limits = Record<string, [min: number, max: number]>;
export type Values = Readonly<Partial<Record<string, number>>>;

/** Of a control's range, to either side. */
const SHARE_ABOUT_CAPTURED = 1 / 8;
const SHARE_ABOUT_DEFAULT = 1 / 4;
const WIDENING_SHARE = 1 / 8;
/** Half the usual contrast, for a tube whose black level is not known yet. */
const QUIET_START: Values = { contrast: 25, volume: 15 };
/** These load the deflection or the guns. A shape, such as S-correction, can rightly be anywhere in its range. */
const LOADING = /^([vh]-(size|position|slope|zoom)$|drive-)/;

export function safeValues(controls: readonly Control[]): Record<string, number> {
  return Object.fromEntries(controls.map(({ name, initial }) => [name, QUIET_START[name] ?? initial]));
}

function limitOf(control: Control, captured: number | undefined): Limits[string] | undefined {
  const { name, max, initial } = control;
  const centre = captured ?? initial;
  const reach = Math.ceil(max * (captured === undefined ? SHARE_ABOUT_DEFAULT : SHARE_ABOUT_CAPTURED));
  if (BLACK_LEVELS.includes(name))
    return [0, Math.min(max, captured === undefined ? serviceLineCeiling(control) : centre + reach)];
  return LOADING.test(name) ? [Math.max(0, centre - reach), Math.min(max, centre + reach)] : undefined;
}

export function narrowLimits(chip: string, captured: Values = {}, fields?: FieldOverrides): Limits {
  const { controls, guardedFields = [] } = chipInfo(chip, fields);
  const limits: Limits = {};
  for (const control of controls) {
    const { name, initial } = control;
    const start = captured[name] ?? initial;
    const isGuarded = guardedFields.some((field) => field.name === name);
    const limit = isGuarded ? ([start, start] as Limits[string]) : limitOf(control, captured[name]);
    if (limit) limits[name] = limit;
  }
  return limits;
}

/** Further at whichever end `value` has reached, or nothing if it is at neither or the range ends there too. */
export function widened(
  [low, high]: readonly [number, number],
  value: number,
  { max }: Control,
): Limits[string] | undefined {
  const more = Math.ceil(max * WIDENING_SHARE);
  if (value >= high && high < max) return [low, Math.min(max, high + more)];
  return value <= low && low > 0 ? [Math.max(0, low - more), high] : undefined;
}
