export type Colour = "PAL-4.43" | "PAL-3.58" | "NTSC-3.58" | "NTSC-4.43" | "SECAM" | "none";

export type FieldHz = 50 | 60;

export interface VideoSignal {
  readonly colour: Colour;
  readonly fieldHz: FieldHz;
}

export interface Station extends VideoSignal {
  readonly pictureKHz: number;
  /** How far the sound carrier lies above the picture carrier. */
  readonly soundKHz: number;
  readonly levelDbuv: number;
  /** Moves both carriers, from the moment the station goes on the air. */
  readonly driftKHzPerSecond?: number;
}

/** "60 Hz" is really 59.94 Hz. */
export function fieldPeriodMs(fieldHz: FieldHz): number {
  return fieldHz === 50 ? 20 : 1001 / 60;
}

export function isSameVideo(a: VideoSignal | null, b: VideoSignal | null): boolean {
  return a?.colour === b?.colour && a?.fieldHz === b?.fieldHz;
}
