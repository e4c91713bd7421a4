/** What the set makes of a recorded press. */
import { FRAME_GAP_US, IrFramer } from "../../modules/hardware/ir-framer.js";
import { codeText } from "../../modules/remote/code-text.js";
import { IrDecoder } from "../../modules/remote/decoder.js";
import { isPattern, matchesPattern, toPattern } from "../../modules/remote/pattern.js";
import { type IrCode, isStartFrame } from "../../modules/remote/protocols.js";

/** A key's code as the set stores it. One that is a pattern comes with the frame that it was made of. */
export interface Press {
  readonly code: string;
  readonly frameUs?: readonly number[];
}

const decoder = new IrDecoder();

/** Cuts a recording into frames as the set does. */
function forEachFrame(timingsUs: readonly number[], visit: (frameUs: ArrayLike<number>) => void): void {
  const framer = new IrFramer(visit);
  for (let at = 0; at < timingsUs.length; at += 2) framer.take(timingsUs[at - 1] ?? 0, timingsUs[at]);
  // A recording that ends in a short space broke off within a frame.
  if (timingsUs.length % 2 === 1 || timingsUs.at(-1)! >= FRAME_GAP_US) framer.end();
}

/** The first frame that decodes. A start frame names no key. */
export function decodePress(timingsUs: readonly number[]): IrCode | null {
  let found: IrCode | null = null;
  forEachFrame(timingsUs, (frameUs) => {
    const code = found ?? decoder.decode(frameUs);
    if (code && !isStartFrame(code)) found = code;
  });
  return found;
}

/** By its code, or else by the pattern of its first longest frame: a shorter one is a repeat, or was cut. */
export function pressOf(timingsUs: readonly number[]): Press | null {
  let known: Press | null = null;
  let longest: Required<Press> | null = null;
  forEachFrame(timingsUs, (frameUs) => {
    const code = decoder.decode(frameUs);
    if (code) {
      if (code.protocol !== "NEC-repeat" && !isStartFrame(code)) known ??= { code: codeText(code) };
    } else if (frameUs.length > (longest?.frameUs.length ?? 0)) {
      const pattern = toPattern(frameUs);
      if (pattern && isPattern(pattern) && matchesPattern(pattern, frameUs))
        longest = { code: pattern, frameUs: Array.from(frameUs) };
    }
  });
  return known ?? longest;
}

/** Whether the set could take one for the other. */
export function areAlike(a: Press, b: Press): boolean {
  if (!a.frameUs || !b.frameUs) return a.code === b.code;
  return matchesPattern(a.code, b.frameUs) || matchesPattern(b.code, a.frameUs);
}
