/** The settings partition as text that a browser can keep. Most of it is blank, so it packs small. */
import { deflateSync, inflateSync } from "fflate";
import { fromAscii, toAscii } from "../../../modules/support/text.js";
import { SETTINGS_BYTES } from "../../../simulator/flash.js";

export function packFlash(bytes: Uint8Array): string {
  return btoa(fromAscii(deflateSync(bytes, { level: 1 })));
}

export function unpackFlash(text: string): Uint8Array | undefined {
  const bytes = inflateSync(toAscii(atob(text)));
  return bytes.length === SETTINGS_BYTES ? bytes : undefined;
}
