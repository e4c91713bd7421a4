import type { ChipName } from "../../simulator/chassis.js";

/** Each datasheet's initial values from 00H up; "--" is a sub-address that does not exist. */
const INITIAL_TABLES: Record<ChipName, string> = {
  m52779sp: "00 20 02 00 20 20 02 40 20 40 20 20 20 10 10 10 38 20 00 40",
  m52727sp: "00 20 00 00 00 20 02 40 00 40 20 20 20 80 80 80 20 -- -- 00",
  m52300bsp: "-- -- 00 20 40 04 -- 40 40 -- 04 40 20 20 7F 7F 7F 02 00",
  la76850: "BF 10 40 20 90 80 38 00 00 00 00 30 00 40 40 C0 40 00 00 00 42 00 40 00 00 04 00 00 00 20 14 80",
  // These datasheets have none. The levels are nominal, in standby and blanked.
  tda8376: "03 C0 20 1F 1F 1F 1F 1F 1F 1F 1F 1F 20 20 20 80 A0 20 20 00",
  tda8366: "03 C0 20 1F 1F 1F 1F 1F 1F 1F 1F 1F 20 20 20 80 A0 20 20 20",
};

export function initialWrites(chip: ChipName): [subAddress: number, value: number][] {
  return INITIAL_TABLES[chip]
    .split(" ")
    .flatMap((byte, subAddress) => (byte === "--" ? [] : [[subAddress, parseInt(byte, 16)]]));
}
