const GPIO = 0x3ff44000;
export const STRAPPING = GPIO + 0x38;
const GPIO_BYTES = 0x5d0;
const PINS = Array.from({ length: 40 }, (_, pin) => pin);
/** Each has a register for pins 0 to 31 and one for the rest, each followed by one that sets bits and one that clears. */
const BANKS = { out: 0x04, enable: 0x20, status: 0x44 };
const BANK_BYTES = 12;
const INPUTS = [0x3c, 0x40];
/** What is pending for the second processor and the first, by bank, and the pin's bit that lets it through. */
const PENDING = { 0x60: [0, 13], 0x68: [0, 15], 0x74: [1, 13], 0x7c: [1, 15] };
const PIN_SETUP = 0x88;
const OPEN_DRAIN = 1 << 2;
const INPUT_ROUTES = 0x130;
const OUTPUT_ROUTES = 0x530;
const PLAIN_OUTPUT = 0x100;

const IO_MUX = 0x3ff49000;
// prettier-ignore
const PAD_OFFSETS = [
  0x44, 0x88, 0x40, 0x84, 0x48, 0x6c, 0x60, 0x64, 0x68, 0x54, 0x58, 0x5c, 0x34, 0x38, 0x30, 0x3c, 0x4c, 0x50, 0x70, 0x74,
  0x78, 0x7c, 0x80, 0x8c, 0x90, 0x24, 0x28, 0x2c, -4, -4, -4, -4, 0x1c, 0x20, 0x14, 0x18, 0x04, 0x08, 0x0c, 0x10,
];
const PAD_INPUT_ENABLED = 1 << 9;
const GPIO_FUNCTION = 2;
/** Ample for the interrupt to stamp an edge with its time. */
const STAMPING_US = 1000;

/** The pads, the matrix that routes signals to them, and their interrupt, by the ESP32's reference manual. */
export class Gpio {
  watches = [
    { kind: "access", address: GPIO, bytes: GPIO_BYTES },
    { kind: "access", address: IO_MUX, bytes: 0x94 },
  ];
  interruptSource = 22;
  /** The share of the time that each of the other peripherals' output signals is high, where that matters. */
  signals = new Map();
  #set;
  #clock;
  #debug;
  #registers = new Map();
  #sclHigh = true;
  #infrared = { edgesUs: [], high: true, lastEdgeUs: -Infinity };
  #raisedAtUs = Infinity;

  constructor(set, clock, debug) {
    this.#set = set;
    this.#clock = clock;
    this.#debug = debug;
  }

  reset() {
    this.#registers.clear();
    this.drivePins();
  }

  /** Marks and spaces on the receiver's pin, starting a moment from now. */
  playInfrared(timingsUs) {
    let atUs = Math.max(this.#clock.nowUs, this.#infrared.edgesUs.at(-1) ?? 0) + 30_000;
    const edgesUs = [atUs, ...timingsUs.map((us) => (atUs += us))];
    this.#infrared.edgesUs.push(...edgesUs.slice(0, edgesUs.length & ~1));
    return atUs / 1000;
  }

  get dueUs() {
    return this.#infrared.edgesUs[0] ?? Infinity;
  }

  /** It lasts beyond the last edge, which a coarse tick would have stamped too late for the frame to be read. */
  get isTimingInfrared() {
    return this.dueUs < Infinity || this.#clock.nowUs < this.#infrared.lastEdgeUs + STAMPING_US;
  }

  get interruptAtUs() {
    return Math.min(this.#raisedAtUs, this.#interrupts(this.#set.chassis.pins.ir) ? this.dueUs : Infinity);
  }

  /** The receiver's next edge. Types 1 to 3 interrupt on a rising one, a falling one, or both. */
  finish() {
    const pin = this.#set.chassis.pins.ir;
    const atUs = (this.#infrared.lastEdgeUs = this.#infrared.edgesUs.shift());
    const high = (this.#infrared.high = !this.#infrared.high);
    const type = (this.#get(PIN_SETUP + 4 * pin) >> 7) & 7;
    if (!this.#listens(pin) || type > 3 || !(type & (high ? 1 : 2))) return;
    const status = BANKS.status + BANK_BYTES * (pin >> 5);
    this.#registers.set(GPIO + status, this.#get(status) | (1 << pin));
    if (this.#interrupts(pin)) this.#raisedAtUs = Math.min(this.#raisedAtUs, atUs);
  }

  /** The pin that carries an output signal of another peripheral. */
  pinCarrying(signal) {
    return PINS.find((pin) => this.#isGpio(pin) && this.#outputRoute(pin) === signal);
  }

  /** The pin that an input signal of another peripheral is taken from. */
  pinFeeding(signal) {
    const route = this.#get(INPUT_ROUTES + 4 * signal);
    return route & 0x80 && this.#listens(route & 0x3f) ? route & 0x3f : undefined;
  }

  /** The display's select, if it is driven low. */
  selectedPin() {
    const select = this.#set.chassis.osd?.select;
    return this.#driven(select) === 0 ? select : undefined;
  }

  read(address) {
    const offset = address - GPIO;
    if (address === STRAPPING) return this.#debug.readWord(address);
    if (INPUTS.includes(offset)) return this.#bits(INPUTS.indexOf(offset), (pin) => this.#sensesHigh(pin));
    if (PENDING[offset]) return this.#pending(...PENDING[offset]);
    return this.#get(offset) >>> 0;
  }

  write(address, value) {
    const offset = address - GPIO;
    const bank = Object.values(BANKS).find((first) => offset >= first && offset < first + 2 * BANK_BYTES);
    const action = bank === undefined ? 0 : (offset - bank) % BANK_BYTES;
    const old = this.#get(offset - action);
    this.#registers.set(address - action, action === 0 ? value : action === 4 ? old | value : old & ~value);
    if (!Object.values(PENDING).some((line) => this.#pending(...line))) this.#raisedAtUs = Infinity;
    else this.#raisedAtUs = Math.min(this.#raisedAtUs, this.#clock.nowUs);
    this.drivePins();
  }

  drivePins() {
    const { pins, bus, chassis } = this.#set;
    for (const pin of PINS) pins.drive(pin, this.#driven(pin) ?? 0);
    const sclHigh = this.#driven(chassis.pins.scl) !== 0;
    if (sclHigh && !this.#sclHigh) bus.pulseClock();
    this.#sclHigh = sclHigh;
  }

  /** Undefined if the pin floats. */
  #driven(pin) {
    if (!this.#isGpio(pin) || !this.#bit(BANKS.enable, pin)) return undefined;
    const route = this.#outputRoute(pin);
    const level = route === PLAIN_OUTPUT ? this.#bit(BANKS.out, pin) : this.signals.get(route);
    return level === 1 && this.#get(PIN_SETUP + 4 * pin) & OPEN_DRAIN ? undefined : level;
  }

  #sensesHigh(pin) {
    const { pins, bus, chassis } = this.#set;
    if (!this.#listens(pin)) return false;
    if (pin === chassis.pins.sda && bus.isSdaStuck) return false;
    const driven = this.#driven(pin);
    if (driven !== undefined) return driven === 1;
    if (pin === chassis.pins.ir) return this.#infrared.high;
    return pin === chassis.pins.sda || pin === chassis.pins.scl || pins.sensesHigh(pin);
  }

  #pending(bank, enableBit) {
    const status = this.#get(BANKS.status + BANK_BYTES * bank);
    return (
      status && (status & this.#bits(bank, (pin) => this.#get(PIN_SETUP + 4 * pin) & (1 << enableBit))) >>> 0
    );
  }

  #interrupts(pin) {
    const setup = this.#get(PIN_SETUP + 4 * pin);
    return this.#listens(pin) && (setup >> 7) & 7 && (setup >> 13) & 0x1f;
  }

  #pad(pin) {
    return this.#registers.get(IO_MUX + PAD_OFFSETS[pin]) ?? 0;
  }

  #isGpio(pin) {
    return ((this.#pad(pin) >> 12) & 7) === GPIO_FUNCTION;
  }

  #listens(pin) {
    return this.#pad(pin) & PAD_INPUT_ENABLED;
  }

  #outputRoute(pin) {
    return this.#get(OUTPUT_ROUTES + 4 * pin) & 0x1ff;
  }

  #get(offset) {
    const isOutputRoute = offset >= OUTPUT_ROUTES && offset < GPIO_BYTES;
    return this.#registers.get(GPIO + offset) ?? (isOutputRoute ? PLAIN_OUTPUT : 0);
  }

  #bit(first, pin) {
    return (this.#get(first + BANK_BYTES * (pin >> 5)) >>> pin) & 1;
  }

  #bits(bank, isSet) {
    return PINS.reduce((bits, pin) => (pin >> 5 === bank && isSet(pin) ? bits | (1 << pin) : bits), 0) >>> 0;
  }
}
