import assert from "node:assert/strict";

const I2C = 0x3ff53000;
const REGISTER = {
  lowPeriod: I2C,
  control: I2C + 0x04,
  status: I2C + 0x08,
  timeout: I2C + 0x0c,
  received: I2C + 0x1c,
  clear: I2C + 0x24,
  enabled: I2C + 0x28,
  pending: I2C + 0x2c,
  commands: I2C + 0x58,
  /** The FIFO is written through its other address. */
  toSend: 0x6001301c,
};
const START = 1 << 5;
const REFUSE_BYTE = 1 << 10;
const BUS_BUSY = 1 << 4;
const OPCODE = { start: 0, write: 1, read: 2, stop: 3, end: 4 };
const EVENT = { end: 1 << 3, complete: 1 << 7, timeout: 1 << 8, noAcknowledge: 1 << 10 };
const SIGNAL = { scl: 29, sda: 30 };
const CLOCK_MHZ = 80;

/**
 * The first I²C controller, on the simulated bus. QEMU's own keeps the registers that only hold a value. A
 * transaction takes its time on the wire. A write reaches the device at its stop, and a read with its first byte.
 */
export class I2c {
  watches = [
    ...[REGISTER.control, REGISTER.clear, REGISTER.enabled, REGISTER.toSend].map((address) => ({
      kind: "write",
      address,
    })),
    ...[REGISTER.status, REGISTER.received, REGISTER.pending].map((address) => ({ kind: "read", address })),
  ];
  interruptSource = 49;
  dueUs = Infinity;
  #bus;
  #gpio;
  #clock;
  #debug;
  #toSend = [];
  #received = [];
  /** What has been clocked since the start condition. A long transaction comes in several runs of commands. */
  #transaction;
  #ending;
  #events = 0;
  #enabled = 0;
  #raisedAtUs = 0;

  constructor(bus, gpio, clock, debug) {
    this.#bus = bus;
    this.#gpio = gpio;
    this.#clock = clock;
    this.#debug = debug;
  }

  reset() {
    this.dueUs = Infinity;
    this.#toSend = [];
    this.#transaction = undefined;
    this.#events = this.#enabled = 0;
  }

  get interruptAtUs() {
    if (this.#events & this.#enabled) return this.#raisedAtUs;
    return this.#enabled ? this.dueUs : Infinity;
  }

  read(address) {
    if (address === REGISTER.pending) return this.#events & this.#enabled;
    if (address === REGISTER.received)
      return this.#received.shift() ?? assert.fail("the I²C FIFO is read while empty");
    return this.dueUs < Infinity ? BUS_BUSY : 0;
  }

  async write(address, value) {
    if (address === REGISTER.toSend) this.#toSend.push(value & 0xff);
    else if (address === REGISTER.clear) this.#events &= ~value;
    else if (address === REGISTER.enabled) this.#debug.writeWord(address, (this.#enabled = value));
    else if (value & START && this.dueUs === Infinity) await this.#start();
  }

  finish() {
    this.#raisedAtUs = this.dueUs;
    this.dueUs = Infinity;
    this.#events |= this.#ending();
  }

  async #start() {
    const debug = this.#debug;
    const [lowPeriod, timeout, commands] = await Promise.all([
      debug.readWord(REGISTER.lowPeriod),
      debug.readWord(REGISTER.timeout),
      debug.read(REGISTER.commands, 64),
    ]);
    const bitUs = (2 * (lowPeriod + 1)) / CLOCK_MHZ;
    let bits = 0;
    let opcode;
    for (let at = 0; opcode !== OPCODE.stop && opcode !== OPCODE.end; at += 4) {
      const command = commands.readUInt32LE(at);
      const count = command & 0xff;
      opcode = (command >> 11) & 7;
      if (opcode === OPCODE.start) this.#transaction = { sent: [], toRead: 0 };
      if (opcode === OPCODE.write) this.#transaction.sent.push(...this.#toSend.splice(0, count));
      // The driver reads all but the last byte, and then that one without acknowledging it.
      if (opcode === OPCODE.read) this.#transaction.toRead ||= count + (command & REFUSE_BYTE ? 0 : 1);
      bits += opcode === OPCODE.write || opcode === OPCODE.read ? 9 * count : 1;
    }
    const isStuck = this.#bus.isSdaStuck;
    this.dueUs = this.#clock.nowUs + (isStuck ? timeout / CLOCK_MHZ : bits * bitUs);
    this.#ending = () => this.#end(1e6 / bitUs, opcode === OPCODE.stop, isStuck);
  }

  #end(hz, isStop, isStuck) {
    const transaction = this.#transaction;
    if (transaction && (isStop || isStuck || transaction.toRead > 0)) {
      transaction.acknowledged ??= this.#transfer(transaction, hz);
    }
    const isRefused = transaction?.acknowledged === false;
    if (!isStop && !isStuck && !isRefused) return EVENT.end;
    this.#transaction = undefined;
    this.#toSend = [];
    return isStuck ? EVENT.timeout : isRefused ? EVENT.noAcknowledge : EVENT.complete;
  }

  #transfer({ sent: [first, ...sent], toRead }, hz) {
    const isRead = (first & 1) === 1;
    const bytes = isRead ? new Uint8Array(toRead) : Uint8Array.from(sent);
    const [sda, scl] = [SIGNAL.sda, SIGNAL.scl].map((signal) => {
      const pin = this.#gpio.pinCarrying(signal);
      return pin === this.#gpio.pinFeeding(signal) ? pin : undefined;
    });
    const acknowledged = this.#bus.transfer(
      { sda, scl, hz, timeoutMs: 0, block() {} },
      first >> 1,
      isRead,
      bytes,
    );
    this.#received = isRead && acknowledged ? [...bytes] : [];
    return acknowledged;
  }
}
