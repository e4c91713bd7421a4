import { deepFreeze } from "../../modules/support/freeze.js";
import { documented, type RegisterMap } from "../register-map.js";
import {
  FAMILY_ADDRESS,
  FAMILY_FIELDS,
  FAMILY_STATUS,
  FAMILY_TABLE,
  HEIGHT_FIELDS,
} from "../tda83-family.js";

const FIELDS = deepFreeze({
  ...FAMILY_FIELDS,
  rgbInsert2: documented(0x11, 6, 1, "IE2: 1 obeys the fast blanking of the second RGB input"),
});

// The spare registers hold nothing, but the line does not start until they have been written.
export const MAP = deepFreeze({
  address: FAMILY_ADDRESS,
  initial: [{ from: 0x00, bytes: [...FAMILY_TABLE, 0x20, 0x00] }],
  fields: { ...FIELDS, ...HEIGHT_FIELDS },
  statusBytes: 2,
  statusFields: {
    ...FAMILY_STATUS,
    rgbActive2: documented(1, 5, 1, "IN2: 1 while the second fast blanking pin is high"),
    isVersionA: documented(1, 3, 1, "AFA: 1 on a TDA8376A"),
    crystalsEcho: documented(1, 0, 2, "SXA SXB: `crystals` as the chip has it"),
  },
} satisfies RegisterMap);

export const MAP_A = deepFreeze({
  ...MAP,
  initial: [{ from: 0x00, bytes: [...FAMILY_TABLE, 0x20, 0x00, 0x00, 0x00, 0x19] }],
  fields: { ...FIELDS, vZoom: documented(0x16, 0, 6, "height from 75 to 138%; 25 is nominal") },
} satisfies RegisterMap);
