import type { Station, VideoSignal } from "../../simulator/signal.js";

export const PAL: VideoSignal = { colour: "PAL-4.43", fieldHz: 50 };
export const NTSC: VideoSignal = { colour: "NTSC-3.58", fieldHz: 60 };

/** Seeded aerials pick from it by place, so its order is part of the published figures. */
export const SYSTEMS: readonly VideoSignal[] = [
  PAL,
  { colour: "PAL-4.43", fieldHz: 60 },
  { colour: "PAL-3.58", fieldHz: 50 },
  { colour: "PAL-3.58", fieldHz: 60 },
  NTSC,
  { colour: "NTSC-4.43", fieldHz: 60 },
  { colour: "SECAM", fieldHz: 50 },
  { colour: "none", fieldHz: 50 },
  { colour: "none", fieldHz: 60 },
];

export function station(pictureKHz: number, changes: Partial<Station> = {}): Station {
  return { pictureKHz, ...PAL, soundKHz: 5500, levelDbuv: 65, ...changes };
}
