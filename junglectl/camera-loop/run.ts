/** Feeds an alignment with photos until it is done or given up. */
import { Refusal } from "../../modules/support/refusal.js";
import type { Grid } from "../photo/figures.js";
import type { CameraAlignment, CameraResult } from "./alignment.js";
import { describeRound } from "./describe.js";
import type { PhotoSource } from "./photo-sources.js";
import { PhotoUnusable } from "./screen.js";

/** On an error the values that were being tried are still on the screen: the caller takes them back. */
export async function runAlignment(
  alignment: CameraAlignment,
  source: PhotoSource,
  grid: Grid,
  say: (text: string) => void,
  signal: AbortSignal = new AbortController().signal,
): Promise<CameraResult> {
  const tell = (isGood: boolean, text: string): void => {
    say(text);
    source.tell?.({ isGood, text });
  };
  let refusal: string | undefined;
  for (let shot; (shot = await source.next(signal)) && !signal.aborted;) {
    try {
      if (shot === "keep") return await alignment.save();
      const figures = await shot(alignment.knowing(grid)).catch(({ message }: Error) =>
        Promise.reject(new PhotoUnusable(message)),
      );
      if (signal.aborted) break;
      const isDone = await alignment.take(figures, grid);
      refusal = undefined;
      const result = isDone && !signal.aborted && (await alignment.save());
      tell(true, describeRound(alignment.rounds, isDone));
      if (result) return result;
    } catch (error) {
      if (!(error instanceof PhotoUnusable)) throw error;
      refusal = error.message;
      tell(false, `Not used: ${refusal}`);
    }
  }
  if (refusal && !signal.aborted && alignment.rounds.length === 0)
    throw new Refusal("no photo could be used", "usage");
  throw new Refusal("the alignment was given up");
}
