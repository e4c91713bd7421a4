import type { SpiDevice } from "../../modules/hardware/ports.js";
import { type DisplayOffsets, Max7456 } from "../max7456/driver.js";
import type { TextDisplay } from "../text-display.js";

/** The character generators. The two have the same registers. */
export const DISPLAY_NAMES: readonly string[] = Object.freeze(["max7456", "at7456e"]);

export function openDisplay(spi: SpiDevice, offsets: DisplayOffsets): TextDisplay {
  return new Max7456(spi, offsets);
}
