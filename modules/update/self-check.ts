import type { Codecs } from "../hardware/ports.js";
import { toAscii } from "../support/text.js";
import type { Television } from "../television.js";

/** The old firmware has repaired the settings and saved its log, so anything worse is the new one's misreading. */
export function readsSettings({ settings: { health } }: Television): boolean {
  return health === "sound" || health === "repairable";
}

/** Against the published check values of both. */
function codecsWork(codecs: Codecs): boolean {
  const hash = codecs.openSha256();
  hash?.update(toAscii("abc"));
  const digest = hash?.digest();
  return digest?.[0] === 0xba && digest[31] === 0xad && codecs.crc16(toAscii("123456789")) === 0x31c3;
}

/** Why this firmware must not stay, or null. Above all it must be able to take the next update. */
export function selfCheck(television: Television, boardWasOpen: boolean): string | null {
  if (!readsSettings(television)) return "it cannot read the settings";
  if (boardWasOpen && !television.receiver) return "it cannot use the board profile";
  if (!television.console.answersItself()) return "its console does not answer";
  return codecsWork(television.hardware.codecs) ? null : "it could not check another update";
}
