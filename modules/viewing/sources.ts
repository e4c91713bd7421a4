import {
  COLOUR_SYSTEMS,
  FIELD_RATES_HZ,
  type FieldHz,
  type Modulation,
  type SoundKHz,
} from "../../chips/signal.js";
import type { Input, Profile } from "../board/profile.js";
import type { RememberedSystem } from "../detection/watcher.js";
import type { Settings } from "../settings/settings.js";
import { isWhole, type JsonObject } from "../support/json-reader.js";
import { unknownName } from "../support/suggest.js";
import type { Programmes } from "../tuning/programmes.js";

export interface Source {
  readonly input: string;
  /** The tuner's programme, kept while another input is watched. 0 is none. */
  readonly programme: number;
  /** A frequency tuned by hand, in place of a programme. */
  readonly pictureKHz?: number;
}

export interface SourceDetails extends RememberedSystem {
  readonly pictureKHz: number | null;
  readonly fineKHz: number;
  readonly soundKHz: SoundKHz | null;
  readonly modulation?: Modulation | null;
}

/** What is remembered about the sources: which was last watched, and the system of each. */
export class Sources {
  readonly #inputs: readonly Input[];
  readonly #settings: Settings;
  readonly #programmes: Programmes;

  constructor(profile: Profile, settings: Settings, programmes: Programmes) {
    this.#inputs = profile.inputs;
    this.#settings = settings;
    this.#programmes = programmes;
  }

  inputNamed(name: string): Input {
    const inputs = this.#inputs;
    const typed = name.toLowerCase();
    const input = inputs.find((candidate) => candidate.name === typed);
    if (!input)
      throw unknownName(
        "input",
        name,
        inputs.map((candidate) => candidate.name),
      );
    return input;
  }

  /** The same as `last.input`, at a fraction of the cost: a menu asks for it on every row. */
  get lastInput(): string {
    const inputs = this.#inputs;
    const name = (this.#settings.user.root.source as JsonObject | null | undefined)?.input;
    for (let index = inputs.length; --index > 0;) if (inputs[index].name === name) return name;
    return inputs[0].name;
  }

  get last(): Source {
    const { user } = this.#settings;
    const programmes = this.#programmes;
    const { programme, pictureKHz } = (user.root.source ?? {}) as JsonObject;
    const input = this.lastInput;
    if (isWhole(pictureKHz, 1, 1_000_000)) return { input, programme: 0, pictureKHz };
    return {
      input,
      programme: isWhole(programme, 1, programmes.count) ? programme : Math.min(1, programmes.count),
    };
  }

  set last({ input, programme, pictureKHz }: Source) {
    const { user } = this.#settings;
    // What is known of a frequency tuned by hand says nothing of the next.
    if (pictureKHz !== user.get(["source", "pictureKHz"])) {
      for (const fact of ["colour", "fieldHz", "forced"]) user.set(["inputs", "tuner", fact], undefined);
    }
    user.set(["source", "input"], input);
    user.set(["source", "programme"], programme);
    user.set(["source", "pictureKHz"], pictureKHz);
  }

  /** The next programme up or down that is not skipped, round and round. */
  neighbour(direction: 1 | -1): number {
    const programmes = this.#programmes;
    const { count } = programmes;
    const from = this.last.programme || (direction === 1 ? 0 : 1);
    for (let step = 1; step <= count; step++) {
      const number = ((from - 1 + direction * step + 2 * count) % count) + 1;
      if (!programmes.get(number).skip) return number;
    }
    return from || 1;
  }

  details({ input, programme, pictureKHz }: Source): SourceDetails {
    const { user } = this.#settings;
    const programmes = this.#programmes;
    if (input === "tuner" && isWhole(programme, 1, programmes.count)) return programmes.get(programme);
    const stored = (name: string): unknown => user.get(["inputs", input, name]);
    const colour =
      stored("colour") === "none" ? "none" : COLOUR_SYSTEMS.find((name) => name === stored("colour"));
    return {
      pictureKHz: input === "tuner" ? (pictureKHz ?? null) : null,
      fineKHz: 0,
      soundKHz: null,
      colour: colour ?? null,
      fieldHz: FIELD_RATES_HZ.find((rate) => rate === stored("fieldHz")) ?? null,
      forced: colour !== undefined && stored("forced") === true,
    };
  }

  /** The field rate that the owner has fixed for an input. */
  heldHz(input: string): FieldHz | null {
    const stored = this.#settings.user.get(["inputs", input, "heldHz"]);
    return FIELD_RATES_HZ.find((rate) => rate === stored) ?? null;
  }

  holdRate(input: string, fieldHz: FieldHz | null): void {
    const settings = this.#settings;
    settings.user.set(["inputs", input, "heldHz"], fieldHz ?? undefined);
    settings.saveSoon(settings.user);
  }

  remember({ input, programme }: Source, system: Partial<RememberedSystem>): void {
    const settings = this.#settings;
    if (input === "tuner" && isWhole(programme, 1, this.#programmes.count)) {
      this.#programmes.update(programme, system);
      settings.saveSoon(this.#programmes);
    } else {
      for (const [name, value] of Object.entries(system))
        settings.user.set(["inputs", input, name], value ?? undefined);
      settings.saveSoon(settings.user);
    }
  }
}
