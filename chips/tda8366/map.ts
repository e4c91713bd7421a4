import { deepFreeze } from "../../modules/support/freeze.js";
import { allInferred, inferred, type RegisterMap } from "../register-map.js";
import {
  FAMILY_ADDRESS,
  FAMILY_FIELDS,
  FAMILY_STATUS,
  FAMILY_TABLE,
  HEIGHT_FIELDS,
} from "../tda83-family.js";

// No datasheet was read. The bits are those of the I2C.LST in Ralf Brown's Interrupt List, which agrees with the TDA8376.
export const MAP = deepFreeze({
  address: FAMILY_ADDRESS,
  // The wide AFC window is the only one of known width, and the tuner's steps cannot jump over half of it.
  initial: [{ from: 0x00, bytes: [...FAMILY_TABLE, 0xa0, 0x20] }],
  fields: {
    ...allInferred({ ...FAMILY_FIELDS, ...HEIGHT_FIELDS }),
    nominalStart: inferred(0x0d, 7, 1, "SFM: 1 starts the line at its nominal rate, not its highest"),
    colourFreeRun: inferred(0x0e, 6, 1, "PHL: 1 lets the colour loop run free"),
    wideAfc: inferred(0x12, 7, 1, "AFW: 1 widens the AFC window to 240 kHz"),
    ifGainDown: inferred(0x12, 6, 1, "IFS: 1 lowers the IF's sensitivity"),
    positiveModulation: inferred(0x13, 7, 1, "MOD: 1 for positive vision modulation (system L)"),
    ifVideoOff: inferred(0x13, 6, 1, "VSW: 1 switches the IF's video off"),
    rfAgc: inferred(0x13, 0, 6, "RF AGC take-over point"),
  },
  statusBytes: 2,
  statusFields: {
    ...allInferred(FAMILY_STATUS),
    aft: inferred(1, 2, 2, "AFC window and side; which side is which is learned"),
  },
} satisfies RegisterMap);
