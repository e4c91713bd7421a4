import { type Signal, signal } from "@preact/signals";
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import { isWhole } from "../../modules/support/json-reader.js";
import type { Connection } from "../link/connection.js";
import type { PageSetup } from "../server/protocol.js";
import { parseAir } from "../simulation/air.js";
import { MAX_SEED } from "../simulation/board.js";
import { Bench } from "./bench.js";
import { bridgeTransport } from "./link/bridge-transport.js";
import { RealConnection } from "./link/real-connection.js";
import type { Transport } from "./link/transport.js";
import { type SetChoice, SimulatedConnection } from "./simulation/simulated-connection.js";
import { keep, recall } from "./storage.js";

export { MAX_SEED };
export const SPEEDS = [1, 2, 4, 8, 16];

/** The options of `junglectl serve` come first, then what was chosen at the last visit. */
function firstChoice({ chip, seed, stations }: PageSetup): SetChoice {
  return {
    chip: chip ?? recall("chip", (text) => CHIP_NAMES.find((name) => name === text)) ?? CHIP_NAMES[0],
    seed:
      seed ?? recall("seed", (text) => (isWhole(Number(text), 0, MAX_SEED) ? Number(text) : undefined)) ?? 1,
    stations: stations ?? recall("air", parseAir),
  };
}

/** Which set is on the bench. There is one at a time, and it changes only when the owner says so. */
export class Sets {
  /** The port that `junglectl serve` holds, if it holds one. */
  readonly device: string | undefined;
  /** `junglectl serve` lets a phone send photos. */
  readonly takesPhone: boolean;
  /** The image beside the page, in a release. */
  readonly firstFlash: string | undefined;
  readonly bench: Signal<Bench>;
  #choice: SetChoice;
  #rewiring: { readonly bench: Bench; readonly done: Promise<void> } | undefined;

  constructor(setup: PageSetup) {
    this.device = setup.device;
    this.takesPhone = setup.phone === true;
    this.firstFlash = setup.firstFlash;
    this.#choice = firstChoice(setup);
    this.bench = signal(
      new Bench(setup.device ? new RealConnection(bridgeTransport(setup.device)) : this.#simulate()),
    );
  }

  useSimulated(changes: Partial<SetChoice> = {}): Promise<void> {
    return this.#replace(() => {
      this.#choice = { ...this.#choice, blank: false, ...changes };
      keep("chip", this.#choice.chip);
      keep("seed", String(this.#choice.seed));
      return this.#simulate();
    });
  }

  /** Builds the simulated chassis anew, if the profile that is now in its flash describes other wiring. */
  async followWiring(): Promise<void> {
    const bench = this.bench.value;
    if (this.#rewiring?.bench !== bench && bench.simulation?.needsRewiring)
      this.#rewiring = { bench, done: this.useSimulated() };
    await this.#rewiring?.done;
  }

  useReal(transport: Transport): Promise<void> {
    return this.#replace(() => new RealConnection(transport));
  }

  #simulate(): Connection {
    const simulation = new SimulatedConnection(this.#choice);
    const askedSpeed = Number(new URLSearchParams(location.search).get("speed"));
    if (SPEEDS.includes(askedSpeed)) simulation.clock.speed.value = askedSpeed;
    return simulation;
  }

  async #replace(connect: () => Connection): Promise<void> {
    const old = this.bench.value;
    if (old.simulation)
      this.#choice = { ...this.#choice, stations: old.simulation.surroundings.stations.value };
    await old.close();
    this.bench.value = new Bench(connect());
  }
}
