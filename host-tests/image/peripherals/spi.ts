const SPI2 = 0x3ff64000;
const REGISTER = {
  command: SPI2,
  clock: SPI2 + 0x18,
  bitsOut: SPI2 + 0x28,
  slave: SPI2 + 0x38,
  outLink: SPI2 + 0x104,
  inLink: SPI2 + 0x108,
};
const START = 1 << 18;
const DONE = 1 << 4;
const DONE_INTERRUPTS = 1 << 9;
const SIGNAL = { clock: 8, dataIn: 9, dataOut: 10 };
/** A link register holds 20 bits of its descriptor's address. */
const DESCRIPTORS = 0x3ff00000;
const CLOCK_MHZ = 80;

/** SPI2 with its DMA, on the simulated set's SPI pins. It plays what the SDK uses: one descriptor each way. */
export class Spi {
  watches = [
    ...[REGISTER.command, REGISTER.slave].map((address) => ({ kind: "access", address })),
    ...[REGISTER.clock, REGISTER.outLink, REGISTER.inLink].map((address) => ({ kind: "write", address })),
  ];
  interruptSource = 30;
  dueUs = Infinity;
  #spi;
  #gpio;
  #clock;
  #debug;
  #slave = 0;
  #bitUs = 0;
  #descriptors = new Map();
  #raisedAtUs = 0;

  constructor(spi, gpio, clock, debug) {
    this.#spi = spi;
    this.#gpio = gpio;
    this.#clock = clock;
    this.#debug = debug;
  }

  reset() {
    this.dueUs = Infinity;
    this.#slave = 0;
  }

  get interruptAtUs() {
    if (!(this.#slave & DONE_INTERRUPTS)) return Infinity;
    return this.#slave & DONE ? this.#raisedAtUs : this.dueUs;
  }

  read(address) {
    if (address === REGISTER.slave) return this.#slave;
    return this.dueUs < Infinity ? START : 0;
  }

  async write(address, value) {
    if (address === REGISTER.slave) this.#slave = value;
    else if (address === REGISTER.command) await (value & START && this.#start());
    else if (address === REGISTER.clock) {
      this.#bitUs = ((((value >> 18) & 0x1fff) + 1) * (((value >> 12) & 0x3f) + 1)) / CLOCK_MHZ;
    }
    // QEMU reads a link as 0, so the write that starts it has lost the address.
    else if (value & 0xfffff) this.#descriptors.set(address, DESCRIPTORS | (value & 0xfffff));
  }

  finish() {
    this.#raisedAtUs = this.dueUs;
    this.dueUs = Infinity;
    this.#slave |= DONE;
  }

  async #start() {
    const debug = this.#debug;
    const gpio = this.#gpio;
    const bufferOf = (link) => debug.readWord(this.#descriptors.get(link) + 4);
    const [lastBit, from, to] = await Promise.all([
      debug.readWord(REGISTER.bitsOut),
      bufferOf(REGISTER.outLink),
      bufferOf(REGISTER.inLink),
    ]);
    const bytes = await debug.read(from, (lastBit + 1) / 8);
    const pins = {
      clock: gpio.pinCarrying(SIGNAL.clock),
      dataOut: gpio.pinCarrying(SIGNAL.dataOut),
      dataIn: gpio.pinFeeding(SIGNAL.dataIn),
      select: gpio.selectedPin(),
    };
    this.#spi.transfer(pins, bytes);
    // DMA writes whole words, whatever follows the buffer.
    debug.write(to, Buffer.concat([bytes], 4 * Math.ceil(bytes.length / 4)));
    this.dueUs = this.#clock.nowUs + (lastBit + 1) * this.#bitUs;
  }
}
