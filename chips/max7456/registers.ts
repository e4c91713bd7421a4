import { deepFreeze } from "../../modules/support/freeze.js";

/** Write addresses. A read sets bit 7. */
export const REGISTER = deepFreeze({
  videoMode: 0x00,
  horizontalOffset: 0x02,
  verticalOffset: 0x03,
  displayMode: 0x04,
  cellHigh: 0x05,
  cellLow: 0x06,
  cellGlyph: 0x07,
  fontCommand: 0x08,
  fontGlyph: 0x09,
  fontByte: 0x0a,
  fontDataIn: 0x0b,
  status: 0x20,
  fontDataOut: 0x40,
  blackLevel: 0x6c,
});

export const VIDEO_MODE = deepFreeze({ pal: 0x40, externalSync: 0x20, enable: 0x08, reset: 0x02 });
export const STATUS = deepFreeze({ pal: 0x01, syncLost: 0x04, fontBusy: 0x20, inReset: 0x40 });
/** The recall command is unconfirmed. */
export const FONT_COMMAND = deepFreeze({ store: 0xa0, recall: 0x50 });
/** In `blackLevel`, whose other bits are the factory's trim. Known from NuttX's driver, not from the data sheet. */
export const MANUAL_BLACK_LEVEL = 0x10;
export const CLEAR_DISPLAY = 0x04;
export const CENTRE = deepFreeze({ horizontal: 32, vertical: 16 });
