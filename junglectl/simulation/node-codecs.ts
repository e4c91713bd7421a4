import { createHash } from "node:crypto";
import { Inflate } from "fflate";
import type { HostCodecs } from "../../simulator/codecs.js";

/** What the ESP32 has in its ROM and its SDK. Node's own zlib cannot inflate a stream synchronously. */
export const NODE_CODECS: HostCodecs = {
  createSha256: () => createHash("sha256"),
  createInflate(onOutput) {
    const stream = new Inflate(onOutput);
    return (piece) => stream.push(piece);
  },
};
