import type { Station } from "../../../simulator/signal.js";

/** What `parseAir` reads. */
export function formatAir(stations: readonly Station[]): string {
  const rows = stations.map(({ pictureKHz, colour, fieldHz, soundKHz, levelDbuv }) =>
    [pictureKHz, colour, fieldHz, soundKHz, levelDbuv].join(),
  );
  return ["picture_khz,colour,field_hz,sound_khz,level_dbuv", ...rows, ""].join("\n");
}
