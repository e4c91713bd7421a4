import { Adc as Converter } from "../../../simulator/adc.js";
import { clamp } from "../../../simulator/arithmetic.js";
import { REFERENCE_MV } from "../emulator/memories.js";

/** By each unit's register: its channels' pins, and ESP-IDF's line through its counts at 12 dB. */
const UNITS = new Map([
  [0x3ff48854, { pins: [36, 37, 38, 39, 32, 33, 34, 35], scale: 196_602, offsetMv: 142 }],
  [0x3ff48894, { pins: [4, 0, 2, 15, 13, 12, 14, 27, 25, 26], scale: 197_170, offsetMv: 128 }],
]);
const RESULT = 0x1ffff;
const DONE = 1 << 16;
const START = 1 << 17;
const TOP_COUNT = 4095;

/** The two converters, with the simulator's noise and bends. A conversion is done as soon as it starts. */
export class Adc {
  watches = [...UNITS.keys()].map((address) => ({ kind: "access", address }));
  #pins;
  #converter;
  #registers = new Map();

  constructor(pins, seed) {
    this.#pins = pins;
    this.#converter = new Converter(seed);
  }

  read(address) {
    return this.#registers.get(address) ?? 0;
  }

  write(address, value) {
    const old = this.read(address);
    const result = value & START & ~old ? DONE | this.#convert(UNITS.get(address), value) : old & RESULT;
    this.#registers.set(address, ((value & ~RESULT) | result) >>> 0);
  }

  #convert({ pins, scale, offsetMv }, register) {
    const channel = Math.log2((register >>> 19) & 0xfff);
    const mv = this.#converter.convertMv(this.#pins.senseMv(pins[channel]));
    return clamp(Math.round(((mv - offsetMv) * 65_536 * 4096) / (scale * REFERENCE_MV)), 0, TOP_COUNT);
  }
}
