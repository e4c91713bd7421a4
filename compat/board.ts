import type { ChipOpener } from "../chips/catalogue/processors.js";
import { Board as CurrentBoard } from "../modules/board/board.js";
import type { Profile } from "../modules/board/profile.js";
import type { Hardware } from "../modules/hardware/ports.js";
import { openChip } from "./chips.js";
import { standIn } from "./stand-in.js";

export { readProfile } from "../junglectl/link/profile.js";
export * from "../modules/board/read-profile.js";

export class Board extends CurrentBoard {
  constructor(
    hardware: Hardware,
    profile: Profile,
    chipOpener: ChipOpener = (bus) => openChip(profile.chip, bus, profile.fields),
  ) {
    // A program that works the switches of its own board renews no leave.
    super(hardware, profile, chipOpener, false);
  }
}
standIn(Board);
