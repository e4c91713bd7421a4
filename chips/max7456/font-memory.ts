import { crc32 } from "../../modules/hardware/crc32.js";
import { freezeGenerators } from "../../modules/support/freeze.js";
import type { Work } from "../../modules/support/tasks.js";
import { GLYPH_COUNT, glyphCode, isLit } from "./font.js";
import type { RegisterPort } from "./port.js";
import { FONT_COMMAND, REGISTER, STATUS } from "./registers.js";

/** 12 by 18 pixels at two bits each. */
const GLYPH_BYTES = 54;
const BYTES_PER_LINE = 3;
const BYTES_PER_TURN = 9;
const WHITE = 0b10;
const TRANSPARENT_BYTE = 0x55;
/** A store is said to take 12 ms; that is unconfirmed. */
const STORE_POLL_MS = 4;
const STORE_POLLS = 25;
/** Never shown. It holds the font's checksum, so that a start need not read every glyph. */
const SEAL_CODE = 0xfe;

/** Each dot is two pixels each way, which keeps interlace from making it flicker. */
function glyphByte(glyph: number, index: number): number {
  const row = (Math.floor(index / BYTES_PER_LINE) - 1) >> 1;
  let byte = 0;
  for (let pixel = 0; pixel < 4; pixel++) {
    const column = (4 * (index % BYTES_PER_LINE) + pixel - 1) >> 1;
    byte = (byte << 2) | (isLit(glyph, column, row) ? WHITE : 0);
  }
  return byte;
}

function fontChecksum(): number {
  let checksum = 0;
  for (let glyph = 0; glyph < GLYPH_COUNT; glyph++) {
    const bytes = Uint8Array.from({ length: GLYPH_BYTES }, (_, index) => glyphByte(glyph, index));
    checksum = crc32(bytes, checksum ^ glyphCode(glyph));
  }
  return checksum;
}

/** Worked out when the firmware is linked. */
const CHECKSUM = fontChecksum();

type GlyphBytes = (index: number) => number;

function* holds(port: RegisterPort, code: number, byteAt: GlyphBytes): Work<boolean> {
  port.write(REGISTER.fontGlyph, code);
  port.write(REGISTER.fontCommand, FONT_COMMAND.recall);
  for (let index = 0; index < GLYPH_BYTES; index++) {
    if (index % BYTES_PER_TURN === 0) yield 0;
    port.write(REGISTER.fontByte, index);
    if (port.read(REGISTER.fontDataOut) !== byteAt(index)) return false;
  }
  return true;
}

function* store(port: RegisterPort, code: number, byteAt: GlyphBytes): Work<boolean> {
  if (yield* holds(port, code, byteAt)) return true;
  for (let index = 0; index < GLYPH_BYTES; index++) {
    if (index % BYTES_PER_TURN === 0) yield 0;
    port.write(REGISTER.fontByte, index);
    port.write(REGISTER.fontDataIn, byteAt(index));
  }
  port.write(REGISTER.fontCommand, FONT_COMMAND.store);
  for (let poll = 0; poll < STORE_POLLS; poll++) {
    yield STORE_POLL_MS;
    if (!(port.read(REGISTER.status) & STATUS.fontBusy)) return true;
  }
  return false;
}

/** Writes the glyphs that differ, with the display off. Returns whether the chip now has the font. */
export function* installFont(port: RegisterPort): Work<boolean> {
  const seal: GlyphBytes = (index) => (CHECKSUM >>> (8 * (index % 4))) & 0xff;
  const transparent: GlyphBytes = () => TRANSPARENT_BYTE;
  if (yield* holds(port, SEAL_CODE, seal)) return true;
  // Another font's seal must not outlive a power cut half-way through.
  if (!(yield* store(port, SEAL_CODE, transparent)) || !(yield* store(port, 0, transparent))) return false;
  for (let glyph = 0; glyph < GLYPH_COUNT; glyph++) {
    if (!(yield* store(port, glyphCode(glyph), (index) => glyphByte(glyph, index)))) return false;
  }
  return (yield* store(port, SEAL_CODE, seal)) && (yield* holds(port, SEAL_CODE, seal));
}

freezeGenerators(holds, store, installFont);
