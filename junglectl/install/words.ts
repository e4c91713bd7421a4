import type { FlashResult } from "./flasher.js";

export const OUT_OF_THE_SET =
  "Take the board out of the television first, and disconnect every wire from it. The chassis may be live, and " +
  "while the board is being written nothing guards the tube.";

export function describeFlash({ version, chip, flashSize, erased }: FlashResult): string {
  const settings = erased ? "The settings are erased." : "Any settings that it had are kept.";
  return `Jungle ${version} is written and checked, on an ${chip} with ${flashSize} of flash. ${settings}`;
}
