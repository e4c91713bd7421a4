/** The drawings of the interface circuits. */
import {
  amplifier,
  barrier,
  box,
  capacitor,
  coil,
  diode,
  drawing,
  ground,
  junction,
  label,
  mosfet,
  npn,
  pushSwitch,
  resistor,
  supply,
  terminal,
  wire,
} from "./drawing.js";
import { DIVIDER, GATE, ohms, RELAY, SHIFTER, YOKE } from "./values.js";

const WIDTH = 700;

// prettier-ignore
export const drawShifter = (title: string): string => drawing(title, WIDTH, 180, [
  wire([130, 130], [270, 130]), terminal([130, 130], "ESP32\nSDA or SCL", "left"),
  supply([190, 40], "3.3 V"), resistor([190, 40], [190, 130], `R1\n${ohms(SHIFTER.pullUpOhms)}`), junction([190, 130]),
  supply([300, 40], "3.3 V"), wire([300, 40], [300, 90]), mosfet([300, 130], "Q1 BSS138"),
  wire([330, 130], [460, 130]), junction([410, 130]),
  supply([410, 40], "the set's switched 5 V"), resistor([410, 40], [410, 130], `R2\n${ohms(SHIFTER.pullUpOhms)}`),
  resistor([460, 130], [570, 130], `R3 ${ohms(SHIFTER.seriesOhms)}`), terminal([570, 130], "signal processor\nSDA or SCL", "right"),
]);

// prettier-ignore
export const drawRelay = (title: string): string => drawing(title, WIDTH, 260, [
  wire([130, 170], [220, 170]), terminal([130, 170], "ESP32\noutput", "left"), junction([180, 170]),
  resistor([180, 170], [180, 245], `R2\n${ohms(RELAY.holdOffOhms)}`), ground([180, 245]),
  resistor([220, 170], [330, 170], `R1 ${ohms(RELAY.baseOhms)}`), npn([330, 170], "Q1\nBC337-25"),
  wire([360, 200], [360, 245]), ground([360, 245]),
  supply([360, 30], "5 or 12 V, as the coil needs"), wire([360, 30], [360, 50]), junction([360, 50]),
  diode([360, 125], [360, 50], "D1\n1N4004"), wire([360, 125], [360, 140]), junction([360, 125]),
  wire([360, 50], [470, 50]), wire([360, 125], [470, 125]),
  coil([470, 50], [470, 125], `K1, the relay's coil\n${RELAY.coilMa} mA at most`),
]);

// prettier-ignore
export const drawGate = (title: string): string => drawing(title, WIDTH, 260, [
  wire([90, 180], [160, 180]), terminal([90, 180], "ESP32\noutput", "left"), junction([130, 180]),
  resistor([130, 180], [130, 245], `R2\n${ohms(RELAY.holdOffOhms)}`), ground([130, 245]),
  resistor([160, 180], [260, 180], `R1 ${ohms(GATE.baseOhms)}`), npn([260, 180], "Q1\nBC547B"),
  wire([290, 210], [290, 245]), ground([290, 245]),
  supply([290, 40], "the line oscillator's supply"), resistor([290, 40], [290, 130], `R3\n${ohms(GATE.biasOhms)}`),
  wire([290, 150], [290, 130], [420, 130]), junction([290, 130]), npn([420, 130], "Q2\nBC547B"),
  wire([450, 160], [450, 245]), ground([450, 245]),
  wire([450, 100], [450, 70], [530, 70]), terminal([530, 70], "base of the line driver,\nbehind the set's own\nseries resistor", "right"),
]);

// prettier-ignore
export const drawDivider = (title: string): string => drawing(title, WIDTH, 230, [
  resistor([100, 130], [200, 130], "R1, by the table"), terminal([100, 130], "the set's\nsignal", "left"),
  wire([200, 130], [630, 130]), terminal([630, 130], "ESP32\ninput", "right"),
  ...[215, 300, 390, 490].map((x) => junction([x, 130])),
  resistor([215, 130], [215, 210], `R2\n${ohms(DIVIDER.bottomOhms)}`), ground([215, 210]),
  capacitor([300, 130], [300, 210], `C1\n${DIVIDER.filterNf} nF`), ground([300, 210]),
  supply([390, 50], "3.3 V"), diode([390, 130], [390, 50], "D1a"),
  diode([390, 210], [390, 130], "D1b\nBAT54S"), ground([390, 210]),
  supply([490, 24], "3.3 V"), pushSwitch([490, 24], [490, 70], "S1, test"),
  resistor([490, 70], [490, 130], `R3\n${ohms(DIVIDER.testOhms)}`),
]);

// prettier-ignore
export const drawYoke = (title: string): string => drawing(title, WIDTH, 320, [
  label([60, 22], "vertical stage", "middle"), coil([60, 30], [60, 125], "yoke"), junction([60, 125]),
  resistor([60, 125], [60, 215], "the set's\nsampling\nresistor"), ground([60, 215]),
  wire([60, 125], [110, 125]), resistor([110, 125], [220, 125], `R1 ${ohms(YOKE.ranges[0].inputOhms)}`),
  wire([220, 125], [360, 125]), junction([230, 125]),
  supply([230, 40], "3.3 V"), resistor([230, 40], [230, 125], `R2\n${ohms(YOKE.offsetOhms)}`),
  capacitor([230, 125], [230, 215], `C1\n${YOKE.inputNf} nF`), ground([230, 215]),
  amplifier([360, 140]), label([385, 70], "U1 MCP6001, on 3.3 V,\nwith 100 nF across it", "middle"),
  wire([360, 155], [335, 155], [335, 225]), junction([335, 225]),
  resistor([335, 225], [335, 305], `R3\n${ohms(YOKE.groundOhms)}`), ground([335, 305]),
  resistor([335, 225], [450, 225], `R4 ${ohms(YOKE.ranges[0].feedbackOhms)}`), wire([450, 225], [450, 140]),
  wire([420, 140], [460, 140]), junction([450, 140]), resistor([460, 140], [560, 140], `R5 ${ohms(YOKE.outputOhms)}`),
  junction([560, 140]), capacitor([560, 140], [560, 225], `C2\n${YOKE.outputNf} nF`), ground([560, 225]),
  wire([560, 140], [620, 140]), terminal([620, 140], "ESP32\nanalog\ninput", "right"),
]);

const ISOLATOR_ROWS = [
  ["ESP32 3.3 V", "VCC1", "VCC2", "adapter 3.3 V"],
  ["ESP32 RX, GPIO3", "OUTA", "INA", "adapter TX"],
  ["ESP32 TX, GPIO1", "INB", "OUTB", "adapter RX"],
  ["ESP32 ground", "GND1", "GND2", "adapter ground"],
];

// prettier-ignore
export const drawIsolator = (title: string): string => drawing(title, WIDTH, 270, [
  label([330, 24], "Inside the set: may be live", "end"), label([370, 24], "Outside: the computer's side"),
  barrier([350, 10], [350, 262]), box([270, 45], 160, 185), label([270, 250], "U1 ISO7721DW", "middle"),
  ...ISOLATOR_ROWS.flatMap(([inside, left, right, outside], row) => {
    const y = 70 + 45 * row;
    return [
      wire([140, y], [270, y]), terminal([140, y], inside, "left"), label([277, y + 4], left),
      wire([430, y], [560, y]), terminal([560, y], outside, "right"), label([423, y + 4], right, "end"),
    ];
  }),
  ...[[175, "C1"] as const, [465, "C2"] as const].flatMap(([x, name]) => [
    junction([x, 70]), junction([x, 205]), wire([x, 70], [x, 115]), wire([x, 160], [x, 205]),
    capacitor([x, 115], [x, 160], `${name}\n100 nF`),
  ]),
]);
