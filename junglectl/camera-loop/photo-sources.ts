/** Where `junglectl align camera` gets its photos. */
import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { Refusal } from "../../modules/support/refusal.js";
import { measurePhotoFile } from "../commands/measure.js";
import { pathAsTyped } from "../files/typed-path.js";
import { decodePhoto } from "../photo/decode.js";
import type { Grid, PictureFigures } from "../photo/figures.js";
import { measurePixels } from "../photo/measure.js";
import type { PhoneDoor } from "../server/phone-door.js";
import type { Verdict } from "../server/protocol.js";
import type { TubeCamera } from "../simulation/camera/tube-camera.js";
import { Prompter } from "../terminal/prompter.js";

/** Measures one photo. Whatever it throws is that photo's fault. */
export type Shot = (grid: Grid) => Promise<PictureFigures>;

export interface PhotoSource {
  /** Null when there are no more, or the owner has given up. "keep" is their wish to save what there is. */
  next(signal: AbortSignal): Promise<Shot | "keep" | null>;
  /** Hears what became of the last photo. */
  tell?(verdict: Verdict): void;
  close?(): void;
}

const MAX_SIMULATED_SHOTS = 16;

/** The files in order, and then those that the owner names at a prompt. */
export function namedPhotos(paths: readonly string[]): PhotoSource {
  const left = [...paths];
  let prompter: Prompter | undefined;
  const shotOf =
    (path: string): Shot =>
    async (grid) =>
      (await measurePhotoFile(path, grid)).figures;
  return {
    async next(signal) {
      if (left.length > 0) return shotOf(left.shift()!);
      const aborted = once(signal, "abort").then(() => null);
      prompter ??= new Prompter();
      for (;;) {
        const typed = await Promise.race([prompter.ask('A new photo\'s file, "keep" or "cancel":'), aborted]);
        if (typed === null || /^(cancel|quit|q)$/i.test(typed)) return null;
        if (typed !== "") return /^keep$/i.test(typed) ? "keep" : shotOf(pathAsTyped(typed));
      }
    },
    close: () => prompter?.close(),
  };
}

/** `door` is open. */
export function phonePhotos(door: PhoneDoor): PhotoSource {
  const expiry = AbortSignal.timeout(door.code!.expiresAtMs - Date.now());
  return {
    async next(signal) {
      const photo = await door.inbox.next(AbortSignal.any([signal, expiry]));
      if (!photo && expiry.aborted) throw new Refusal("the phone's code has expired");
      return photo && (async (grid) => measurePixels(await decodePhoto(photo), grid).figures);
    },
    tell: (verdict) => door.inbox.answer(verdict),
  };
}

export function simulatedPhotos(camera: TubeCamera): PhotoSource {
  return {
    async next() {
      // Nothing else in a simulated alignment waits, and Ctrl-C needs a turn.
      await setImmediate();
      return camera.shots < MAX_SIMULATED_SHOTS
        ? async (grid) => measurePixels(camera.take(grid), grid).figures
        : null;
    },
  };
}
