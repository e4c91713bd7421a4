import { renderUnicodeCompact } from "uqr";
import type { PhoneCode } from "../server/protocol.js";

const QUIET_CELLS = 2;
const WHITE_ON_BLACK = "\x1b[97;40m";
const PLAIN = "\x1b[0m";

/** The colours are set, since a scanner needs dark on light whatever the terminal's theme. */
export function showPhoneCode({ url, expiresAtMs }: PhoneCode): void {
  const lines = renderUnicodeCompact(url, { border: QUIET_CELLS }).split("\n");
  const code = process.stderr.isTTY ? lines.map((line) => WHITE_ON_BLACK + line + PLAIN) : lines;
  const minutes = Math.round((expiresAtMs - Date.now()) / 60_000);
  process.stderr.write(
    `${code.join("\n")}\nScan that with the phone, or open ${url} on it. It lasts ${minutes} min.\n`,
  );
}
