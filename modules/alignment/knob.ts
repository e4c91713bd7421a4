import type { ChipStatus } from "../../chips/chip.js";
import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { AnalogInput } from "../hardware/ports.js";
import type { Picture } from "../picture/picture.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";

const AVERAGED_READS = 32;

export interface KnobParts {
  readonly controls: Controls;
  readonly picture: Picture;
}

/** One control in the hands of a procedure, within the profile's limits. */
export class Knob {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly #parts: KnobParts;
  readonly #setting: Setting;

  constructor(parts: KnobParts, name: string) {
    this.name = name;
    this.#parts = parts;
    this.#setting = parts.controls.named(name);
    [this.min, this.max] = parts.controls.limits(this.#setting);
  }

  get value(): number {
    const { controls, picture } = this.#parts;
    return controls.get(this.#setting, { fieldHz: picture.mode.fieldHz });
  }

  set value(value: number) {
    const { controls, picture } = this.#parts;
    controls.set(this.#setting, value, { fieldHz: picture.mode.fieldHz });
    picture.reload(this.name);
  }

  /** Makes its present value part of the procedure's result, even if that was only being tried. Returns it. */
  settle(): number {
    const { controls, picture } = this.#parts;
    const { value } = this;
    const scope = { fieldHz: picture.mode.fieldHz };
    if (controls.dropTrial(this.#setting, scope)) controls.set(this.#setting, value, scope);
    return value;
  }

  /**
   * Leaves the control where `read` changes sign, on the side where it is smaller. It works whichever way
   * the reading runs, by halving between the two ends.
   */
  *seekZero(settleMs: number, read: () => number, whyNot: string): Work {
    const ends = [
      { value: this.min, reading: 0 },
      { value: this.max, reading: 0 },
    ];
    for (const end of ends) {
      this.value = end.value;
      yield settleMs;
      end.reading = read();
    }
    if (ends[0].reading < 0 === ends[1].reading < 0) {
      throw new Refusal(`${this.name} from ${this.min} to ${this.max} never crosses its target: ${whyNot}`);
    }
    while (ends[1].value - ends[0].value > 1) {
      const value = (ends[0].value + ends[1].value) >> 1;
      this.value = value;
      yield settleMs;
      const reading = read();
      ends[reading < 0 === ends[0].reading < 0 ? 0 : 1] = { value, reading };
    }
    this.value = ends[Math.abs(ends[0].reading) <= Math.abs(ends[1].reading) ? 0 : 1].value;
  }
}

export function averageMv(input: AnalogInput): number {
  let sumMv = 0;
  for (let read = 0; read < AVERAGED_READS; read++) sumMv += input.readMv();
  return sumMv / AVERAGED_READS;
}

export function freshStatus({ board: { chip } }: { readonly board: Board }): Readonly<ChipStatus> {
  if (!chip.readStatus() && !chip.readStatus())
    throw new Refusal("the signal processor does not answer on the bus");
  return chip.status;
}

freezeGenerators(Knob);
