import type { Board } from "../board/board.js";
import type { Controls } from "../controls/controls.js";
import type { Watcher } from "../detection/watcher.js";
import type { Picture } from "../picture/picture.js";

export interface InsetParts {
  readonly board: Board;
  readonly controls: Controls;
  readonly picture: Picture;
  readonly jobs: { readonly running: string | null };
}

/** Keeps picture-in-picture in step with the main picture. Returns whether the two have changed places. */
export function followInset({ board, controls, picture, jobs }: InsetParts, watcher: Watcher): boolean {
  const { pip, profile } = board;
  if (!pip) return false;
  const isOn = controls.preference("pip") === "on" && !picture.knownState && !jobs.running;
  const swapped = isOn && controls.preference("pip-swap") === "on";
  const source = isOn && controls.preference("pip-source");
  pip.route(profile.pip!.sources?.findIndex(({ name }) => name === source) ?? -1, swapped);
  // Until the system is known the inset could come in the wrong colours, so it waits.
  const wanted = isOn && !picture.mode.blank && (watcher.identified || !watcher.locked);
  pip.update(wanted, wanted && controls.preference("pip-frame") === "on", {
    colour: watcher.colour,
    fieldHz: picture.mode.fieldHz,
    hasSync: watcher.hasFreshSync,
  });
  return swapped;
}

/** What the owner has just chosen belongs in the main picture. */
export function endSwap(controls: Controls): void {
  if (controls.preference("pip-swap") === "on") controls.set(controls.named("pip-swap"), 0, { fieldHz: 50 });
}
