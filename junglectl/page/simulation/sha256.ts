/** SHA-256 of FIPS 180-4. The firmware's port is synchronous, and a browser's own hash is not. */
import type { Sha256 } from "../../../modules/hardware/ports.js";

const BLOCK_BYTES = 64;
const LENGTH_BYTES = 8;

const PRIMES: number[] = [];
for (let candidate = 2; PRIMES.length < 64; candidate++) {
  if (PRIMES.every((prime) => candidate % prime !== 0)) PRIMES.push(candidate);
}
const fractionBits = (root: number): number => (root % 1) * 2 ** 32;
const INITIAL = Int32Array.from(PRIMES.slice(0, 8), (prime) => fractionBits(Math.sqrt(prime)));
const ROUND_CONSTANTS = Int32Array.from(PRIMES, (prime) => fractionBits(Math.cbrt(prime)));

const turn = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

function compress(state: Int32Array, block: DataView): void {
  const words = new Int32Array(64);
  let [a, b, c, d, e, f, g, h] = state;
  for (let round = 0; round < 64; round++) {
    if (round < 16) words[round] = block.getInt32(4 * round);
    else {
      const early = words[round - 15];
      const late = words[round - 2];
      words[round] =
        words[round - 16] +
        (turn(early, 7) ^ turn(early, 18) ^ (early >>> 3)) +
        words[round - 7] +
        (turn(late, 17) ^ turn(late, 19) ^ (late >>> 10));
    }
    const first =
      h +
      (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25)) +
      ((e & f) ^ (~e & g)) +
      ROUND_CONSTANTS[round] +
      words[round];
    const second = (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    [a, b, c, d, e, f, g, h] = [(first + second) | 0, a, b, c, (d + first) | 0, e, f, g];
  }
  [a, b, c, d, e, f, g, h].forEach((word, index) => (state[index] += word));
}

export function createSha256(): Sha256 {
  const state = INITIAL.slice();
  const block = new DataView(new ArrayBuffer(BLOCK_BYTES));
  let lengthBytes = 0;
  function add(byte: number): void {
    block.setUint8(lengthBytes++ % BLOCK_BYTES, byte);
    if (lengthBytes % BLOCK_BYTES === 0) compress(state, block);
  }
  return {
    update: (bytes) => bytes.forEach(add),
    digest() {
      const lengthBits = BigInt(8 * lengthBytes);
      add(0x80);
      while (lengthBytes % BLOCK_BYTES !== BLOCK_BYTES - LENGTH_BYTES) add(0);
      block.setBigUint64(BLOCK_BYTES - LENGTH_BYTES, lengthBits);
      compress(state, block);
      return Uint8Array.from({ length: 32 }, (_, at) => state[at >> 2] >>> (24 - 8 * (at & 3)));
    },
  };
}
