/** Each signal processor's end of the wiring. A pin that its datasheet does not give is left out, never guessed. */

export const PIN_NAMES = {
  sda: "SDA, the bus's data",
  scl: "SCL, the bus's clock",
  ground: "Ground",
  lineOut: "Line drive output",
  verticalOut: "Vertical output",
  videoOut: "Video outputs",
  sync: "Sync detector output",
  aft: "AFT output",
  xray: "X-ray protection input",
  fastBlanking: "Fast blanking input",
};

export type PinName = keyof typeof PIN_NAMES;

export interface ChipPins {
  /** Which package the numbers are for, and how sure they are. */
  readonly source: string;
  readonly pins: Readonly<Partial<Record<PinName, string>>>;
  /** What the chip asks of the circuit around it. */
  readonly caution?: string;
}

const CRYSTAL_CAUTION =
  "The profile must say which colour crystals are fitted. The chip sets its line rate by them, and a wrong rate can " +
  "destroy the line output stage.";

export const CHIP_PINS: Readonly<Partial<Record<string, ChipPins>>> = {
  m52779sp: {
    source: "The numbers are from the datasheet's description of its 52 pins.",
    pins: {
      sda: "14",
      scl: "11",
      ground: "37",
      lineOut: "13",
      verticalOut: "18 and 19",
      videoOut: "21, 22 and 23",
      aft: "1",
      fastBlanking: "31",
    },
    caution:
      "H STOP holds the line output, pin 13, high and not low. The firmware sets it at every start and stop. A driver stage " +
      "that conducts on a high input then stays on, so check that yours is coupled through a capacitor or is safe that way.",
  },
  m52727sp: {
    source:
      "The numerals in the scanned datasheet are damaged, so these are counted along its list of 52 pins. Check them " +
      "against the set's diagram.",
    pins: {
      sda: "14",
      scl: "11",
      ground: "5",
      lineOut: "13",
      verticalOut: "18",
      videoOut: "21, 22 and 23",
      fastBlanking: "31",
    },
    caution:
      "Never raise the deflection supply alone. The datasheet warns that the line pulse then has the wrong width. The " +
      "main supply relay must switch all of the chip's supplies together, with none of them fed from standby.",
  },
  m52300bsp: {
    source: "The numbers are from the datasheet's description of its 52 pins.",
    pins: {
      sda: "49",
      scl: "50",
      ground: "9",
      lineOut: "1",
      verticalOut: "52",
      videoOut: "21, 22 and 23",
      sync: "3",
      xray: "2",
      fastBlanking: "30",
    },
    caution: "Pin 3 goes above 5 V when the line is locked, so measure it before you choose its divider.",
  },
  la76850: {
    source:
      "The numbers are from the datasheet's test conditions. The copy at hand has no pin diagram and does not number " +
      "SDA or SCL, so follow those two from the old controller.",
    pins: { lineOut: "22", verticalOut: "18", videoOut: "17", aft: "10" },
  },
  tda8376: {
    source:
      "The numbers are from the datasheet, for the 52-pin package. The 64-pin flat package has SDA on 14, SCL on 13 " +
      "and the line drive on 58, and its other pins differ too.",
    pins: {
      sda: "4",
      scl: "3",
      ground: "10",
      lineOut: "40",
      verticalOut: "47 and 48",
      videoOut: "19, 20 and 21",
      xray: "49",
      fastBlanking: "26",
    },
    caution: CRYSTAL_CAUTION,
  },
  tda8366: {
    source:
      "No pin list of this chip was at hand. Take every pin from the set's diagram, and do not borrow the TDA8376's.",
    pins: {},
    caution: CRYSTAL_CAUTION,
  },
};

export function chipPins(chip: string): ChipPins {
  return CHIP_PINS[chip] ?? { source: "Take this chip's pins from the set's diagram.", pins: {} };
}

/** As a place to put a wire or a probe: "pin 14", or where to look it up. */
export function placeOf(chip: string, name: PinName): string {
  const numbers = chipPins(chip).pins[name];
  return numbers ? `pin${numbers.includes(" ") ? "s" : ""} ${numbers}` : "see the set's diagram";
}
