import { referenceProfile } from "../../junglectl/simulation/reference-boards.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { markdownTable } from "./markdown.js";

type Direction = "in" | "out" | "both";

interface WiredPin {
  readonly pin: number;
  readonly field: string;
  readonly direction: Direction;
  readonly part: string;
  readonly text: string;
}

/** By a pin's place in the profile: which way its signal runs, the part at the other end, and what it is. */
const SIGNALS: Readonly<Record<string, [Direction, part: string, text: string]>> = {
  "bus.sda": ["both", "I2C bus", "SDA, through a level shifter"],
  "bus.scl": ["both", "I2C bus", "SCL, through a level shifter"],
  "power.supply": ["out", "Power", "main supply relay, with a resistor that holds it off"],
  "power.lineDrive": ["out", "Power", "line drive gate, with a resistor that holds it off"],
  "power.degauss": ["out", "Power", "degaussing relay, with a resistor that holds it off"],
  "power.soundOn": ["out", "Audio", "amplifier enable"],
  "power.led": ["out", "Front panel", "standby LED"],
  "inputs.select": ["out", "Video", "input switch"],
  "tuner.aft": ["in", "Signal processor", "AFT voltage, halved"],
  sync: ["in", "Signal processor", "sync detector, divided to 3.3 V"],
  yoke: ["in", "Deflection", "vertical yoke current, 1.4 V about 1.3 V"],
  "protection.xray": ["in", "Protection", "X-ray fault"],
  "protection.verticalFailure": ["in", "Protection", "vertical failure"],
  "protection.beamCurrent": ["in", "Protection", "beam over-current"],
  "protection.supplyFailure": ["in", "Protection", "supply failure"],
  "pip.syncDetect": ["in", "M51285BFP", "SYNC DET"],
  "pip.killer": ["in", "M51285BFP", "KILLER OUT"],
  "pip.ntscMode": ["out", "M51285BFP", "holds the mode pin at 5 V for NTSC"],
  "pip.crystal443": ["out", "M51285BFP", "selects the 4.43 MHz crystal"],
  "pip.freeRun": ["out", "M51285BFP", "free run"],
  "pip.killerLevel": ["out", "M51285BFP", "killer level, as filtered PWM"],
  "pip.enable": ["out", "M51285BFP", "enables the video switch"],
  "pip.frame": ["out", "M51285BFP", "enables the frame pulse"],
  ir: ["in", "Front panel", "infrared receiver"],
  "keys.ladder": ["in", "Front panel", "key ladder, pulled up to 3.3 V"],
  "keys.buttons.power": ["in", "Front panel", "power key, with a pull-up"],
  "keys.buttons.menu": ["in", "Front panel", "menu key, with a pull-up"],
  "keys.buttons.volume-down": ["in", "Front panel", "volume down key, with a pull-up"],
  "keys.buttons.volume-up": ["in", "Front panel", "volume up key, with a pull-up"],
  "keys.buttons.programme-down": ["in", "Front panel", "programme down key, with a pull-up"],
  "keys.buttons.programme-up": ["in", "Front panel", "programme up key, with a pull-up"],
  "display.clock": ["out", "MAX7456", "SPI clock"],
  "display.dataOut": ["out", "MAX7456", "SPI data to the display"],
  "display.dataIn": ["in", "MAX7456", "SPI data from the display, divided to 3.3 V"],
  "display.select": ["out", "MAX7456", "chip select (active low)"],
};
/** What a chip asks of the circuit around it. */
const CAUTIONS: Readonly<Partial<Record<string, string>>> = {
  m52779sp:
    "**H STOP holds the line output, pin 13, high**, not low. The firmware sets it at every start and stop. A driver stage " +
    "that conducts on a high input then stays on, so check that yours is coupled through a capacitor or is safe that way.",
  m52727sp:
    "**Never raise the deflection supply alone.** The datasheet warns that the line pulse then has the wrong width. " +
    "`power.supply` must switch all of the chip's supplies together, with none of them fed from standby.",
  tda8376:
    "The chip reports X-rays and a vertical failure in its status, so `protection.xray` may be left out. " +
    "Wire it if the chassis has such a signal, because the guard can then act on it while the script hangs.",
};
const PIN_FIELDS = ["pin", "sda", "scl", "clock", "dataOut", "dataIn", "select"];
const NEEDS_WROOM =
  "This board needs a WROOM module: a WROVER or a PICO-D4 keeps GPIO16 and 17 for its memory.";
const ARROWS = { in: "<--", out: "-->", both: "<->" };

function pinsOf(value: JsonObject, path: readonly string[] = []): WiredPin[] {
  return Object.entries(value).flatMap(([key, child]) => {
    if (typeof child === "object")
      return pinsOf(child as JsonObject, Array.isArray(value) ? path : [...path, key]);
    if (!PIN_FIELDS.includes(key)) return [];
    const field = (key === "pin" ? path : [...path, key]).join(".");
    if (!SIGNALS[field]) throw new Error(`describe ${field} in the table of signals`);
    const [direction, part, text] = SIGNALS[field];
    return [
      { pin: child as number, field, direction, part, text: value.activeLow ? `${text} (active low)` : text },
    ];
  });
}

function diagram(pins: readonly WiredPin[]): string {
  const lines = [...new Set(pins.map(({ part }) => part))].flatMap((part) => [
    `|        |     +-- ${part}`,
    ...pins
      .filter((line) => line.part === part)
      .map(
        ({ pin, direction, field }) =>
          `| GPIO${String(pin).padEnd(2)} | ${ARROWS[direction]} |   ${field.split(".").at(-1)}`,
      ),
  ]);
  return ["```", "+- ESP32 +", "| TX, RX | <-> isolator <-> computer", ...lines, "+--------+", "```"].join(
    "\n",
  );
}

export function wiringPage(chips: readonly string[]): string {
  const sections = chips.flatMap((chip) => {
    const pins = pinsOf(referenceProfile(chip));
    const rows = pins
      .toSorted((left, right) => left.pin - right.pin)
      .map(({ pin, direction, field, part, text }) => [pin, direction, `\`${field}\``, `${part}: ${text}`]);
    return [
      `## ${chip.toUpperCase()}`,
      ...(pins.some(({ pin }) => pin === 16 || pin === 17) ? [NEEDS_WROOM] : []),
      ...(CAUTIONS[chip] ? [CAUTIONS[chip]] : []),
      diagram(pins),
      markdownTable(["GPIO", "Way", "Profile field", "Signal"], rows),
    ];
  });
  const lead =
    "`npm run docs` writes this page from the profiles in `boards/`. None of these boards has been built. " +
    "Read [the fitting guide](fitting.md) before wiring anything.";
  return ["# Reference boards", lead, ...sections].join("\n\n");
}
