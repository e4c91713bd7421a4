/** The loops of bursts.c. */
import { requireBytes, requireWritableBytes } from "./buffers.js";

function byteAt(bytes, index) {
  if (!(index >= 0 && index < requireBytes(bytes).length)) throw new RangeError("out of range");
  return bytes[index];
}

/** Returns false at the first `write` that does. */
export function writeRegisters(write, image, order, from, count) {
  for (let at = from; at < from + count; at++) {
    const register = byteAt(order, at % order.length);
    if (write(Uint8Array.of(register, byteAt(image, register))) === false) return false;
  }
  return true;
}

export function readBurst(read, microseconds, into, readsEach, fullScaleMv, topCount) {
  const { buffer, byteOffset, byteLength } = requireWritableBytes(into);
  const startUs = microseconds();
  for (let at = 0; at + 2 <= byteLength; at += 2) {
    let sumMv = 0;
    for (let left = readsEach; left > 0; left--) {
      const count = read();
      if (count === undefined) throw new Error("the ADC conversion failed");
      sumMv += Math.ceil((count * fullScaleMv) / topCount);
    }
    new DataView(buffer, byteOffset).setUint16(at, Math.round(sumMv / readsEach), true);
  }
  return microseconds() - startUs;
}
