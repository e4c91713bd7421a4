import { signal } from "@preact/signals";
import type { Progress } from "../../../modules/support/progress.js";
import type { Fault } from "../../../simulator/chassis.js";
import type { Station, VideoSignal } from "../../../simulator/signal.js";
import type { SimulatedSet } from "../../../simulator/simulated-set.js";
import type { ExternalInput } from "../../../simulator/video-path.js";
import { connectSource, PAL } from "../../simulation/sources.js";
import type { PatternName } from "../patterns/catalogue.js";
import { keep } from "../storage.js";
import { formatAir } from "./air-file.js";

export type Trouble = Fault | "stuckBus";

/** What is on a simulated set's aerial and inputs and what is wrong with it, in a form that views can follow. */
export class Surroundings {
  readonly stations = signal<readonly Station[]>([]);
  readonly sources = signal<Readonly<Record<ExternalInput, VideoSignal | null>>>({ av: null, yc: null });
  /** What every station and source is showing. */
  readonly pattern = signal<PatternName>("Test card");
  readonly troubles = signal<Readonly<Partial<Record<Trouble, boolean>>>>({});
  readonly #set: SimulatedSet;

  constructor(set: SimulatedSet) {
    this.#set = set;
    this.stations.value = set.aerial.stations;
    this.connect("av", PAL);
  }

  setStations(stations: readonly Station[]): void {
    this.#set.aerial.setStations(stations);
    this.stations.value = stations;
    keep("air", formatAir(stations));
  }

  connect(input: ExternalInput, source: VideoSignal | null): void {
    this.#set.connect(input, source);
    this.sources.value = { ...this.sources.value, [input]: source };
  }

  /** Connects the source that an alignment asks for. */
  oblige({ needs }: Progress): void {
    if (needs) connectSource(this, needs);
  }

  setTrouble(trouble: Trouble, active: boolean): void {
    if (trouble !== "stuckBus") this.#set.setFault(trouble, active);
    else if (active) this.#set.bus.stickSda(Infinity);
    else this.#set.bus.release();
    this.troubles.value = { ...this.troubles.value, [trouble]: active };
  }
}
