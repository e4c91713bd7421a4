import type { Fitted } from "../fitting/fitting.js";
import type { Codecs, Hardware } from "../hardware/ports.js";
import type { Settings } from "../settings/settings.js";
import { toAscii } from "../support/text.js";

export interface SelfCheckParts {
  readonly console: { answersItself(): boolean };
  readonly fitting: Fitted<unknown>;
  readonly hardware: Pick<Hardware, "codecs">;
  readonly settings: Settings;
}

/** The old firmware has repaired the settings and saved its log, so anything worse is the new one's misreading. */
export function readsSettings({ settings: { health } }: Pick<SelfCheckParts, "settings">): boolean {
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
export function selfCheck(parts: SelfCheckParts, boardWasOpen: boolean): string | null {
  if (!readsSettings(parts)) return "it cannot read the settings";
  if (boardWasOpen && !parts.fitting.current) return "it cannot use the board profile";
  if (!parts.console.answersItself()) return "its console does not answer";
  return codecsWork(parts.hardware.codecs) ? null : "it could not check another update";
}
