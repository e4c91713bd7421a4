/** What follows from a chip's map alone. It is worked out when the firmware is linked, unless a profile moves a field. */
import { freezeGenerators } from "../modules/support/freeze.js";
import type { Work } from "../modules/support/tasks.js";
import type { FieldOverrides } from "./chip.js";
import type { Driver, DriverControl } from "./driver.js";
import { fieldMax, initialImage, type RegisterMap, subAddresses, writeField } from "./register-map.js";
import { overrideMapInSteps } from "./register-overrides.js";

/** In flash an array takes 16 bytes for each number, and a typed array one. */
type Bytes = Readonly<ArrayLike<number>>;

export interface Layout {
  readonly map: RegisterMap;
  /** By sub-address: the initial table, and that with each control at its initial value. */
  readonly initial: Bytes;
  readonly adjusted: Bytes;
  /** A control's place in the driver's list, by its name; and by that place, its initial value. */
  readonly controlIndexes: Readonly<Record<string, number>>;
  readonly initialValues: Bytes;
  /** Indexes of the controls that apply only to some colours. */
  readonly followsColour: readonly number[];
  /** Indexes of the controls that force a field, if there are any. */
  readonly forcing?: readonly number[];
  /** The orders in which to send the registers: into safety, and out of it. */
  readonly guardsFirst: Bytes;
  readonly guardsLast: Bytes;
  readonly vitals?: readonly number[];
}

export function placeControl(
  image: Uint8Array,
  map: RegisterMap,
  { kind, fields, modeBits = 0, forces }: DriverControl,
  value: number,
): void {
  if (forces !== undefined) return;
  let rest =
    kind === "picture" ? Math.round((value * fieldMax(map.fields[fields[0]])) / 100) : value << modeBits;
  for (let index = fields.length - 1; index >= 0; index--) {
    const field = map.fields[fields[index]];
    writeField(image, field, rest & fieldMax(field));
    rest >>= field.width;
  }
}

export function* layOut(driver: Driver, overrides: FieldOverrides = {}): Work<Layout> {
  const { controls } = driver;
  const map = yield* overrideMapInSteps(driver.map, overrides);
  yield 0;
  const image = initialImage(map);
  const initial = image.slice();
  for (const control of controls) {
    if (control.colours?.includes(null) ?? true) placeControl(image, map, control, control.initial);
  }
  yield 0;
  const registersOf = (names: readonly string[]): number[] => names.map((name) => map.fields[name].register!);
  const enables = registersOf(driver.enables ?? []);
  const guards = registersOf(driver.guards);
  const others = subAddresses(map).filter((register) => !guards.includes(register));
  const forcing = [...controls.keys()].filter((index) => controls[index].forces !== undefined);
  return Object.freeze({
    map,
    initial,
    adjusted: image,
    controlIndexes: Object.freeze(Object.fromEntries(controls.map(({ name }, index) => [name, index]))),
    initialValues: new Uint8Array(controls.map((control) => control.initial)),
    followsColour: Object.freeze([...controls.keys()].filter((index) => controls[index].colours)),
    forcing: forcing.length > 0 ? Object.freeze(forcing) : undefined,
    guardsFirst: new Uint8Array(new Set([...enables, ...guards, ...others])),
    guardsLast: new Uint8Array(new Set([...enables, ...others, ...guards])),
    vitals: Object.freeze([...new Set(registersOf(driver.vitals ?? []))]),
  });
}

freezeGenerators(layOut);
