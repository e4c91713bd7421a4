import { deepFreeze } from "../../modules/support/freeze.js";
import { type ControlRow, defineControls, type Driver } from "../driver.js";
import {
  composeFamily,
  decodeFamily,
  FAMILY_ABILITIES,
  FAMILY_CONTROLS,
  FAMILY_DRIVER,
  FAMILY_SEQUENCE,
  familyGeometry,
  HEIGHT_CONTROLS,
} from "../tda83-family.js";
import { MAP, MAP_A } from "./map.js";

const SECOND_RGB = deepFreeze<ControlRow<"rgbInsert2">>({
  name: "rgb-insert-2",
  kind: "alignment",
  field: "rgbInsert2",
});

const PLAIN = deepFreeze<Driver>({
  ...FAMILY_DRIVER,
  name: "tda8376",
  map: MAP,
  abilities: { ...FAMILY_ABILITIES, reportsAft: false, geometry: familyGeometry(0.2), inferredLayout: false },
  controls: [...FAMILY_CONTROLS, ...HEIGHT_CONTROLS, ...defineControls(MAP, [SECOND_RGB])],
  sequence: {
    ...FAMILY_SEQUENCE,
    echo: { field: "crystals", status: "crystalsEcho" },
    variant: { status: "isVersionA", value: 0 },
  },
  compose: composeFamily,
  decode: decodeFamily,
});

const VERSION_A = deepFreeze<Driver>({
  ...PLAIN,
  variant: "tda8376a",
  map: MAP_A,
  abilities: { ...PLAIN.abilities, geometry: familyGeometry(0.35) },
  controls: [
    ...FAMILY_CONTROLS,
    ...defineControls(MAP_A, [
      {
        name: "widescreen",
        kind: "option",
        field: "vZoom",
        forces: 0,
        resizes: true,
        meaning: "1 compresses the height to 75% for a 16:9 picture, whatever v-zoom is",
      },
      { name: "v-zoom", kind: "option", field: "vZoom", resizes: true },
      SECOND_RGB,
    ]),
  ],
  sequence: { ...PLAIN.sequence!, variant: { status: "isVersionA", value: 1 } },
});

export const TDA8376 = deepFreeze<Driver>({ ...PLAIN, variants: [VERSION_A] });
