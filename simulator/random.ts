function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** Seeded noise. Each part names its own stream, so drawing from one never changes another. */
export class Random {
  readonly #key: number;
  #drawn = 0;

  constructor(seed: number, stream: string) {
    let key = scramble(seed | 0);
    for (let i = 0; i < stream.length; i++) key = scramble(key + stream.charCodeAt(i));
    this.#key = key;
  }

  /** The stream's value at `index`, from 0 up to 1. It draws nothing, so it suits noise that depends on time. */
  at(index: number): number {
    return (scramble(this.#key ^ scramble(index | 0)) >>> 0) / 0x1_0000_0000;
  }

  next(): number {
    return this.at(this.#drawn++);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  within(limit: number): number {
    return this.between(-limit, limit);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  byte(): number {
    return Math.floor(this.next() * 256);
  }

  /** Close to normal, with unit variance: a sum of twelve bytes needs no logarithm, which engines round differently. */
  gaussian(): number {
    let sum = 0;
    for (let word = 0; word < 3; word++) {
      const bits = this.next() * 0x1_0000_0000;
      sum += (bits & 0xff) + ((bits >>> 8) & 0xff) + ((bits >>> 16) & 0xff) + (bits >>> 24);
    }
    return (sum - 12 * 127.5) / 256;
  }
}
