import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { PRODUCT } from "../../modules/update/identity.js";
import { addressIn } from "../../scripts/firmware/sizes.js";
import { stampImage } from "../../scripts/firmware/stamp.js";
import { FILES } from "./tools.js";

const HASH_BYTES = 32;
/** Of XS's byte code in SDK 8.2.3. */
const OPCODE = { add: 1, branch: 22, duplicate: 66, string: 201 };

export function addressOf(symbol) {
  return addressIn(FILES.symbols, symbol);
}

const pointerTo = (native) => Buffer.from(Uint32Array.of(addressOf(`jungle_${native}`)).buffer);
const pushString = (text) => Buffer.from([OPCODE.string, text.length + 1, ...Buffer.from(text), 0]);
const loop = (...body) => [...body, OPCODE.branch, -body.length - 2];

/** The script's every call of this C function throws, as it reaches another. */
export const failingNative = (name) => [pointerTo(name), pointerTo("inflate")];

/** The script loops for ever where it would have used this text. */
export const endlessLoopAt = (text) => [pushString(text), Buffer.from(loop())];

/** There it doubles a string until the heap is exhausted. */
export const endlessGrowthAt = (text) => [
  pushString(text),
  Buffer.from([...pushString("x"), ...loop(OPCODE.duplicate, OPCODE.add)]),
];

/** The built image under another version, with the faults above written into it. */
export function variant(version, ...faults) {
  const image = readFileSync(FILES.app);
  const hashAt = image.length - HASH_BYTES;
  for (const [from, to] of faults) {
    assert.ok(
      image.includes(from) && to.length <= from.length,
      `the image has no place for the fault at ${from}`,
    );
    for (let at; (at = image.indexOf(from)) >= 0;) {
      to.copy(image, at);
      to.forEach((byte, index) => (image[hashAt - 1] ^= from[index] ^ byte));
    }
  }
  createHash("sha256").update(image.subarray(0, hashAt)).digest().copy(image, hashAt);
  return stampImage(image, { name: PRODUCT, version });
}
