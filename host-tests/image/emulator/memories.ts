import { readFileSync } from "node:fs";
import { readPartitions } from "../../../scripts/firmware/partitions.js";
import { FILES } from "../tools.js";

const FLASH_BYTES = 4 * 1024 * 1024;
const EFUSE_WORDS = 31;
/** The ADC's reference, as the factory has measured it: one step of 7 mV over 1100. */
export const REFERENCE_MV = 1107;

/** After the first flash that docs/firmware.md describes. */
export function freshFlash({ app = readFileSync(FILES.app), settings = [] }) {
  const flash = Buffer.alloc(FLASH_BYTES, 0xff);
  const { otadata, ota_0: slot, settings: settingsPartition } = readPartitions();
  readFileSync(FILES.bootloader).copy(flash, 0x1000);
  readFileSync(FILES.table).copy(flash, 0x8000);
  readFileSync(FILES.bootRecord).copy(flash, otadata.offset);
  app.copy(flash, slot.offset);
  flash.set(settings, settingsPartition.offset);
  return flash;
}

/** Of a revision 3 chip, as it leaves the factory. */
export function freshEfuses() {
  const words = new Uint32Array(EFUSE_WORDS);
  words[3] = 1 << 15;
  words[4] = 1 << 8;
  words[5] = 1 << 20;
  return Buffer.from(words.buffer);
}
