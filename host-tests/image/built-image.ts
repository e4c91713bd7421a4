import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { PRODUCT } from "../../modules/update/identity.js";
import { addressIn } from "../../scripts/firmware/sizes.js";
import { stampImage } from "../../scripts/firmware/stamp.js";
import { FILES } from "./tools.js";

const HASH_BYTES = 32;

export function addressOf(symbol) {
  return addressIn(FILES.symbols, symbol);
}

/** The built image under another version. With `failingNative`, the script's every call of that throws, as it reaches another function. */
export function variant(version, { failingNative } = {}) {
  const image = readFileSync(FILES.app);
  if (failingNative) {
    const [from, to] = [failingNative, "inflate"].map((name) =>
      Buffer.from(Uint32Array.of(addressOf(`jungle_${name}`)).buffer),
    );
    const hashAt = image.length - HASH_BYTES;
    assert.ok(image.includes(from));
    for (let at; (at = image.indexOf(from)) >= 0;) {
      to.copy(image, at);
      for (let index = 0; index < 4; index++) image[hashAt - 1] ^= from[index] ^ to[index];
    }
    createHash("sha256").update(image.subarray(0, hashAt)).digest().copy(image, hashAt);
  }
  return stampImage(image, { name: PRODUCT, version });
}
