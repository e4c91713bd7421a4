import { idleLevelOf, PIN_FIELDS } from "../../modules/board/strapping.js";
import { readProfile } from "../link/profile.js";

/** It must be low for the ROM's loader, and does not matter to a normal start. */
const LOADER_PIN = 2;

/** Pins that the chip has, but not every module that carries it. */
const MODULE_PINS = [
  { pins: [16, 17], problem: "is taken by the memory of a WROVER or a PICO-D4; use a WROOM, or another pin" },
  { pins: [37, 38], problem: "is not brought out on a WROOM or a WROVER" },
];

function warningsAt(path: string, key: string, value: unknown): string[] {
  if (typeof value === "object" && value !== null) {
    return Object.entries(value).flatMap(([name, child]) =>
      warningsAt(Array.isArray(value) ? `${path}[${name}]` : path ? `${path}.${name}` : name, name, child),
    );
  }
  const found =
    PIN_FIELDS.some((name) => name === key) && MODULE_PINS.find(({ pins }) => pins.includes(value as number));
  return found ? [`${path}: GPIO${value} ${found.problem}`] : [];
}

/** What is valid in a profile and may still not work. Each names its field, as an error does. */
export function profileWarnings(profile: unknown): string[] {
  const idle = idleLevelOf(readProfile(profile, "flash"), LOADER_PIN);
  const blocksLoader = idle && idle.level !== "low";
  return [
    ...warningsAt("", "", profile),
    ...(blocksLoader
      ? [
          `${idle.path}: GPIO${LOADER_PIN} can be high at a reset, which keeps esptool out until the line is unplugged`,
        ]
      : []),
  ];
}
