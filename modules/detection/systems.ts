import { COLOUR_SYSTEMS, type ColourSystem, type FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import { deepFreeze } from "../support/freeze.js";

const LIKELIEST_FIRST: Readonly<Record<FieldHz, readonly ColourSystem[]>> = deepFreeze({
  50: ["PAL-4.43", "SECAM", "PAL-3.58", "NTSC-4.43", "NTSC-3.58"],
  60: ["NTSC-3.58", "PAL-4.43", "NTSC-4.43", "PAL-3.58", "SECAM"],
});

/** The systems that this board can decode and recognise, likeliest first at this field rate. */
export function decodableSystems({ chip, profile }: Board, fieldHz: FieldHz): ColourSystem[] {
  return LIKELIEST_FIRST[fieldHz].filter(
    (system) => chip.abilities.colourSystems.includes(system) && (system !== "SECAM" || profile.secamDecoder),
  );
}

/**
 * What to call a picture that no system fits. Without a SECAM decoder one at 50 Hz may yet be SECAM,
 * and without both crystals any may be in the other's colour.
 */
export function colourWhenNoneFits({ chip, profile }: Board, fieldHz: FieldHz | null): "none" | null {
  return chip.abilities.colourSystems.length === COLOUR_SYSTEMS.length &&
    (profile.secamDecoder || fieldHz === 60)
    ? "none"
    : null;
}
