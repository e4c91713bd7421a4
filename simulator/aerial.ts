import type { Station } from "./signal.js";
import type { Timeline } from "./timeline.js";

export const BUILT_IN_STATIONS: readonly Station[] = [
  { pictureKHz: 62_250, colour: "PAL-4.43", fieldHz: 50, soundKHz: 5500, levelDbuv: 68 }, // E4
  { pictureKHz: 175_250, colour: "PAL-4.43", fieldHz: 50, soundKHz: 5500, levelDbuv: 74 }, // E5
  { pictureKHz: 193_250, colour: "NTSC-3.58", fieldHz: 60, soundKHz: 4500, levelDbuv: 66 }, // US 10
  { pictureKHz: 224_250, colour: "SECAM", fieldHz: 50, soundKHz: 6500, levelDbuv: 61 }, // E12
  { pictureKHz: 487_250, colour: "PAL-4.43", fieldHz: 50, soundKHz: 6000, levelDbuv: 70 }, // E23
  { pictureKHz: 531_250, colour: "NTSC-3.58", fieldHz: 60, soundKHz: 4500, levelDbuv: 72 }, // US 24
  { pictureKHz: 583_500, colour: "PAL-4.43", fieldHz: 50, soundKHz: 5500, levelDbuv: 58 }, // E35, 250 kHz high
  { pictureKHz: 675_250, colour: "NTSC-3.58", fieldHz: 60, soundKHz: 4500, levelDbuv: 55 }, // US 48
  { pictureKHz: 743_250, colour: "PAL-4.43", fieldHz: 50, soundKHz: 5500, levelDbuv: 42 }, // E55, weak
];

export interface Carrier {
  readonly station: Station;
  readonly isPicture: boolean;
  readonly onAirMs: number;
}

export function carrierKHz({ station, isPicture, onAirMs }: Carrier, atMs: number): number {
  const driftKHz = ((station.driftKHzPerSecond ?? 0) * (atMs - onAirMs)) / 1000;
  return station.pictureKHz + (isPicture ? 0 : station.soundKHz) + driftKHz;
}

/** What is on the air: a picture carrier and a sound carrier for each station. */
export class Aerial {
  /** Called while the old stations are still on the air. */
  beforeChange: () => void = () => {};
  onChange: () => void = () => {};
  readonly #time: Timeline;
  #stations: readonly Station[] = [];
  #carriers: readonly Carrier[] = [];
  #drifts = false;

  constructor(time: Timeline, stations: readonly Station[]) {
    this.#time = time;
    this.setStations(stations);
  }

  get stations(): readonly Station[] {
    return this.#stations;
  }

  get carriers(): readonly Carrier[] {
    return this.#carriers;
  }

  get drifts(): boolean {
    return this.#drifts;
  }

  /** A station object that was already on the air keeps the drift it has gathered. */
  setStations(stations: readonly Station[]): void {
    this.beforeChange();
    const carriers: Carrier[] = [];
    for (const station of stations) {
      const onAirMs = this.#carriers.find((old) => old.station === station)?.onAirMs ?? this.#time.nowMs;
      carriers.push({ station, isPicture: true, onAirMs }, { station, isPicture: false, onAirMs });
    }
    this.#stations = [...stations];
    this.#carriers = carriers;
    this.#drifts = stations.some((station) => Boolean(station.driftKHzPerSecond));
    this.onChange();
  }
}
