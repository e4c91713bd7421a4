/** The circuits between the ESP32 and a set: each one's drawing, how to build it, and the sums behind its values. */
import { drawDivider, drawGate, drawIsolator, drawRelay, drawShifter, drawYoke } from "./schematics.js";
import * as values from "./values.js";

const { DIVIDER, GATE, LADDER, RELAY, SHIFTER, YOKE, divided, ladderMv, ohms, parallel, yokeOutputV } =
  values;

export interface Circuit {
  readonly title: string;
  readonly draw?: (title: string) => string;
  readonly notes: readonly string[];
  readonly table?: { readonly headings: readonly string[]; readonly rows: readonly (readonly string[])[] };
}

export const NEVER_BUILT =
  "Every circuit and part value here is calculated, and none has been built. Check each against your set's service " +
  "manual, and try it on the bench before it goes into the set.";

const volts = (value: number): string => `${value.toFixed(2)} V`;

export const CIRCUITS = {
  "level-shifter": {
    title: "Level shifter",
    draw: drawShifter,
    notes: [
      "The set's I²C bus, the two wires SDA and SCL, works at 5 V, and the ESP32 takes 3.3 V. Build this once for each " +
        "wire. Leave R2 out if the set's own pull-up resistors are still on the bus. A tuner stays on the set's side.",
      `A part that pulls the line low sinks ${values.SHIFTER_SINK_MA.toFixed(1)} mA, where 3 mA is allowed. With ` +
        `${SHIFTER.busPf} pF on the bus the line rises in ${values.SHIFTER_RISE_US.toFixed(1)} µs, where 1 µs is allowed, ` +
        "so keep the wires short. In standby both sides read low, which the firmware expects.",
    ],
  },
  "relay-drive": {
    title: "Relay drive",
    draw: drawRelay,
    notes: [
      "Build one for the main supply, and one for the degaussing coil if it has a relay. Use the set's own relay, or one " +
        "whose contacts and insulation are rated for the mains. The coil's supply must be there in standby. R2 keeps " +
        "the relay off while the ESP32 resets, so never leave it out.",
      `Q1 gets at least ${values.RELAY_BASE_MA.toFixed(1)} mA, so a coil of ${RELAY.coilMa} mA needs a gain of only ` +
        `${Math.round(RELAY.coilMa / values.RELAY_BASE_MA)}. Against the ESP32's own pull-up, R2 holds the pin at ` +
        `${volts(values.RELAY_HELD_OFF_V)}, at which Q1 does not conduct.`,
    ],
  },
  "line-gate": {
    title: "Line drive gate",
    draw: drawGate,
    notes: [
      "The line drive makes the set's high voltage. Q2 shorts it to ground unless the ESP32 holds its pin high, so a " +
        "signal processor that wakes with random settings cannot light the tube. This suits an NPN driver that feeds a " +
        "driver transformer. Check on the set's diagram that the line output transistor is off while the driver is off.",
      `From ${GATE.supplyV} V or more, Q2 gets at least ${values.GATE_BIAS_MA.toFixed(1)} mA, so it can short ` +
        `${GATE.driveMa} mA of drive with a gain of ${Math.round(GATE.driveMa / values.GATE_BIAS_MA)}.`,
    ],
  },
  divider: {
    title: "Protection divider",
    draw: drawDivider,
    notes: [
      "Build one for each fault signal, and one without S1 and R3 for a sync detector. Take a signal that is either near " +
        "0 V or near a supply, such as the one that went to the old controller, and choose R1 by its high level. Leave " +
        "the set's own shutdown circuit connected.",
      "S1 fakes the fault for the bring-up checklist. Mount it where you can press it with an insulated stick. For a " +
        "signal that goes low on a fault, take S1 to ground in place of 3.3 V.",
      "The ESP32 needs 2.48 V to read high and stands 3.6 V, so each row still works with its signal 10% off.",
    ],
    table: {
      headings: ["Signal when high", "R1", "At the ESP32", "Load on the signal", "Time constant"],
      rows: DIVIDER.tops.map(({ signalV, topOhms }) => [
        `${signalV} V`,
        ohms(topOhms),
        volts(divided(signalV, topOhms, DIVIDER.bottomOhms)),
        `${Math.round((1e6 * signalV) / (topOhms + DIVIDER.bottomOhms))} µA`,
        `${(parallel(topOhms, DIVIDER.bottomOhms) * DIVIDER.filterNf * 1e-6).toFixed(2)} ms`,
      ]),
    },
  },
  "yoke-sensor": {
    title: "Yoke sensor",
    draw: drawYoke,
    notes: [
      "The yoke is the set of deflection coils on the tube's neck. Most vertical stages return its current to ground " +
        "through a resistor of about 1 Ω. This circuit lifts the ramp across that resistor into the range in which the " +
        "ESP32 measures truly, 0.15 to 2.45 V. Measure the ramp first, and choose R1 and R4 from the nearest row.",
      "Do not connect it to a bridge amplifier, where neither end of the resistor is at ground. If a capacitor is in " +
        "series with the yoke, the sensor sees the picture's height but not its position.",
    ],
    table: {
      headings: ["Ramp, peak to peak", "R1", "R4", "At the ESP32"],
      rows: YOKE.ranges.map((range) => [
        `${range.senseVpp} V`,
        ohms(range.inputOhms),
        ohms(range.feedbackOhms),
        [-1, 1].map((end) => volts(yokeOutputV(range, (end * range.senseVpp) / 2))).join(" to "),
      ]),
    },
  },
  "key-ladder": {
    title: "Key ladder",
    notes: [
      `All the front keys share one input. Pull it up to 3.3 V with ${ohms(LADDER.pullUpOhms)}, and let each key join it ` +
        "to ground through its own resistor.",
    ],
    table: {
      headings: ["Key", "Resistor", "At the ESP32"],
      rows: Object.entries(LADDER.keyOhms).map(([key, value]) => [key, ohms(value), `${ladderMv(value)} mV`]),
    },
  },
  "serial-link": {
    title: "Isolated serial link",
    draw: drawIsolator,
    notes: [
      "Some chassis are live, and then so are the ESP32 and its USB socket. Once the board is in the set, connect a " +
        "computer only through this link and a 3.3 V USB serial adapter. Never join the two grounds. Keep 8 mm free of " +
        "copper under U1, and close the inner side in so that nobody can touch it.",
      "Use the wide DW package, which is rated for reinforced insulation at 5 kV, and not the version marked F, whose " +
        "outputs rest low. Its delay of 11 ns is about 1% of a bit at 921600 baud. A development board's own USB chip " +
        "also drives RX: unless the board has a resistor in that line, cut it once the firmware is installed.",
    ],
  },
} satisfies Record<string, Circuit>;

export type CircuitName = keyof typeof CIRCUITS;
