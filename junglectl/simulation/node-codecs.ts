import { createHash } from "node:crypto";
import type { HostCodecs } from "../../simulator/codecs.js";
import { createInflate } from "./inflate.js";

/** What the ESP32 has in its ROM and its SDK. */
export const NODE_CODECS: HostCodecs = { createSha256: () => createHash("sha256"), createInflate };
