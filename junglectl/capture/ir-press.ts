import { FRAME_GAP_US, IrFramer } from "../../modules/hardware/ir-framer.js";
import { IrDecoder } from "../../modules/remote/decoder.js";
import { type IrCode, isStartFrame } from "../../modules/remote/protocols.js";

const decoder = new IrDecoder();

/** Cuts a recording into frames as the set does, and gives the first that decodes. A start frame names no key. */
export function decodePress(timingsUs: readonly number[]): IrCode | null {
  let found: IrCode | null = null;
  const framer = new IrFramer((frameUs) => {
    const code = found ?? decoder.decode(frameUs);
    if (code && !isStartFrame(code)) found = code;
  });
  for (let at = 0; at < timingsUs.length && !found; at += 2)
    framer.take(timingsUs[at - 1] ?? 0, timingsUs[at]);
  // A recording that ends in a short space broke off within a frame.
  if (timingsUs.length % 2 === 1 || timingsUs.at(-1)! >= FRAME_GAP_US) framer.end();
  return found;
}
