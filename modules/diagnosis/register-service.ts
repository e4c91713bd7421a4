import type { FieldRow } from "../../chips/chip.js";
import type { Board } from "../board/board.js";
import type { Fitted } from "../fitting/fitting.js";
import type { Picture } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import type { Power } from "../power/power.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";

export interface RawWriteParts {
  readonly board: Board;
  readonly jobs: Jobs;
  readonly picture: Picture;
  readonly power: Power;
}

/** Raw writes to the chip's registers, which are allowed only in service mode. That ends with a restart. */
export class RegisterService {
  on = false;
  readonly #fitting: Fitted<RawWriteParts>;

  constructor(fitting: Fitted<RawWriteParts>) {
    this.#fitting = fitting;
  }

  /** Leaving service mode drops every override. */
  allow(on: boolean): void {
    const parts = this.#fitting.current;
    this.on = on;
    if (!on) parts?.board.chip.registers.release();
    parts?.picture.reload();
  }

  /** Returns the field as sent. */
  *overrideField(typedName: string, value: number): Work<FieldRow> {
    const parts = this.requireWritable();
    const { chip, profile } = parts.board;
    return (yield* send(parts, chip.registers.overrideField(typedName, value, profile.limits)))[0];
  }

  /** Returns the register's fields as sent. */
  overrideRegister(register: number, byte: number): Work<FieldRow[]> {
    const parts = this.requireWritable();
    const { chip, profile } = parts.board;
    chip.registers.overrideRegister(register, byte, profile.limits);
    return send(parts, register);
  }

  /** One field, or everything. */
  release(typedName?: string): void {
    const { board, picture } = this.#fitting.require();
    board.chip.registers.release(typedName);
    picture.reload();
  }

  private requireWritable(): RawWriteParts {
    const parts = this.#fitting.require();
    if (!this.on) throw new Refusal('raw writes need service mode; use "service on"');
    parts.jobs.requireIdle();
    if (!parts.power.supplied || parts.power.resting) throw new Refusal('the set is off; use "power on"');
    return parts;
  }
}

function* send({ picture, board }: RawWriteParts, what: string | number): Work<FieldRow[]> {
  yield 0;
  if (!picture.reload()) throw new Refusal("the signal processor does not answer on the bus");
  return [...board.chip.registers.rows(what)];
}

freezeGenerators(RegisterService, send);
