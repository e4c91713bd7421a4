import { crc16 } from "../modules/hardware/crc16.js";
import { crc32 } from "../modules/hardware/crc32.js";
import type { Codecs, Inflater, Sha256 } from "../modules/hardware/ports.js";

/** What the simulator borrows from its host's libraries. */
export interface HostCodecs {
  createSha256(): Sha256;
  /** Returns a function that takes pieces of a raw deflate stream, and throws if it is damaged. */
  createInflate?(onOutput: (bytes: Uint8Array) => void): (piece: Uint8Array) => void;
}

/** Holds back what the host's library gives all at once. */
function pacedInflater(createInflate: NonNullable<HostCodecs["createInflate"]>): Inflater {
  const waiting: Uint8Array[] = [];
  const inflate = createInflate((bytes) => bytes.length > 0 && waiting.push(bytes.slice()));
  let damaged = false;
  return {
    push(bytes) {
      try {
        if (!damaged) inflate(bytes.slice());
      } catch {
        damaged = true;
      }
    },
    read(into) {
      const next = waiting.shift();
      if (!next) return damaged ? -1 : 0;
      into.set(next.subarray(0, into.length));
      if (next.length > into.length) waiting.unshift(next.subarray(into.length));
      return Math.min(next.length, into.length);
    },
    close: () => void waiting.splice(0),
  };
}

export function simulatedCodecs(host: HostCodecs | undefined): Codecs {
  return {
    crc32,
    crc16,
    openSha256: () => host?.createSha256() ?? null,
    openInflater: () => (host?.createInflate ? pacedInflater(host.createInflate) : null),
  };
}
