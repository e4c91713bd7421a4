/** Geometry values that are tried on a set, and in the end saved or taken back. */
import { FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";
import type { ControlRow } from "../../modules/console/commands/controls.js";
import { commandLine } from "../link/client.js";
import type { Connection } from "../link/connection.js";
import type { Values } from "./solver.js";

export interface Place {
  readonly fieldHz: FieldHz;
  /** The input on the screen. */
  readonly input: string;
  /** The values are that input's own, and not those that all inputs share. */
  readonly isOwn: boolean;
}

export async function askControls(
  connection: Connection,
  fieldHz: FieldHz,
  input?: string,
): Promise<ControlRow[]> {
  return (await connection.list<ControlRow>(commandLine(["controls"], { "field-hz": fieldHz, input }))).rows;
}

export class Trial {
  readonly place: Place;
  /** What was on the screen at the start, saved or not. */
  readonly before: Values;
  /** Something may have been sent that has been neither saved nor taken back. */
  #isOpen = false;
  readonly #connection: Connection;

  constructor(connection: Connection, place: Place, before: Values) {
    this.#connection = connection;
    this.place = place;
    this.before = before;
  }

  async read(): Promise<Values> {
    const { fieldHz, input, isOwn } = this.place;
    const rows = await askControls(this.#connection, fieldHz, isOwn ? input : undefined);
    const own = rows.filter(({ name }) => name in this.before);
    return Object.fromEntries(own.map(({ name, value }) => [name, value as number]));
  }

  async show(values: Values): Promise<void> {
    this.#isOpen = true;
    await this.#send("try", values);
  }

  /** `save` stores all the values or none, but would also store whatever else the owner is only trying. */
  async save(): Promise<void> {
    if (await this.#triesOthers()) await this.#send("set", await this.read());
    else await this.#connection.ask("save");
    this.#isOpen = false;
  }

  /** `connection` may be a new one, if the first was lost. */
  async takeBack(connection = this.#connection): Promise<void> {
    if (this.#isOpen) await this.#send("try", this.before, connection);
    this.#isOpen = false;
  }

  async #send(verb: string, values: Values, connection = this.#connection): Promise<void> {
    const { fieldHz, input, isOwn } = this.place;
    const scope = { "field-hz": fieldHz, input: isOwn ? input : undefined };
    for (const [name, value] of Object.entries(values))
      await connection.ask(commandLine([verb, name, value], scope));
  }

  async #triesOthers(): Promise<boolean> {
    const { place } = this;
    for (const fieldHz of FIELD_RATES_HZ) {
      for (const input of [undefined, place.input]) {
        // An input's values move with the shared ones.
        const isOurs = (name: string): boolean =>
          name in this.before && fieldHz === place.fieldHz && (input !== undefined || !place.isOwn);
        const rows = await askControls(this.#connection, fieldHz, input);
        if (rows.some(({ name, value, saved }) => value !== saved && !isOurs(name))) return true;
      }
    }
    return false;
  }
}
