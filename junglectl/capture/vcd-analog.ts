/** libsigrok 0.5 prints the values of analog channels as plain lines, wherever they fall in a VCD. */
const READING =
  /^ *[-+]?(?:\d{1,20}(?:[.,]\d{1,30})?(?:e[-+]?\d{1,3})?|inf|nan)(?: +[^\s\d$#!"][^\d$#!"]{0,40})? *$/i;
const FRAME_MARK = /^\s*FRAME-(?:BEGIN|END)\s*$/i;

/** The name of the analog channel whose value the line is, "" for the mark of a frame, or else undefined. */
export function analogNameIn(text: string): string | undefined {
  const colon = text.lastIndexOf(":");
  if (colon < 0) return text.length > "FRAME-".length && FRAME_MARK.test(text) ? "" : undefined;
  const name = text.slice(0, colon).trim();
  return name !== "" && !/^(\$|#\d+\s)/.test(name) && READING.test(text.slice(colon + 1)) ? name : undefined;
}
