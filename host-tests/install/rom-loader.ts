/** The loader in an ESP32's ROM, and the stub that it is sent, as Espressif documents their serial protocol. */
import { createHash } from "node:crypto";
import { inflateSync } from "node:zlib";

const OP = {
  memBegin: 5,
  memEnd: 6,
  memData: 7,
  sync: 8,
  writeReg: 9,
  readReg: 10,
  baud: 15,
  begin: 16,
  data: 17,
  end: 18,
  md5: 19,
  erase: 0xd0,
};
const MAGIC_REGISTER = 0x40001000;
const UART_DIVIDER = 0x3ff40014;
const SPI = { command: 0x3ff42000, data: 0x3ff42080 };
const SECTOR_BYTES = 4096;
const INVALID_MESSAGE = 5;
export const MAGICS = { esp32: 0x00f01d83, esp32s2: 0x000007c6 };

export class RomLoader {
  /** It hears nothing until it has been reset with GPIO0 low. */
  isListening = false;
  hasRestarted = false;
  /** A cell that no longer takes a zero. */
  stuckAt;
  onData = () => {};
  #registers;
  #isStub = false;
  #packet = [];
  #writing;
  #isInReset = false;

  constructor({ magic = MAGICS.esp32, flashMegabytes = 4, crystalMHz = 40 } = {}) {
    this.flash = Buffer.alloc(flashMegabytes << 20, 0x5a);
    this.#registers = new Map([
      [MAGIC_REGISTER, magic],
      [UART_DIVIDER, Math.round((crystalMHz * 1e6) / 115200)],
    ]);
  }

  /** A development board holds EN low on RTS alone, and GPIO0 low on DTR alone. */
  setLines(dtr, rts) {
    const wasInReset = this.#isInReset;
    this.#isInReset = rts && !dtr;
    if (!wasInReset || this.#isInReset) return;
    this.#isStub = false;
    this.isListening = dtr && !rts;
    this.hasRestarted = !this.isListening;
    this.onData(
      Buffer.from(
        `rst:0x1 (POWERON_RESET),boot:${this.isListening ? "0x3\r\nwaiting for download" : "0x13"}\r\n`,
      ),
    );
  }

  receive(bytes) {
    for (const byte of this.isListening ? bytes : []) {
      if (byte !== 0xc0) this.#packet.push(byte);
      else if (this.#packet.length > 0) this.#obey(unescaped(this.#packet.splice(0)));
    }
  }

  #send(bytes) {
    const escaped = [...bytes].flatMap((byte) => ({ 0xc0: [0xdb, 0xdc], 0xdb: [0xdb, 0xdd] })[byte] ?? byte);
    this.onData(Buffer.from([0xc0, ...escaped, 0xc0]));
  }

  #reply(op, { value = 0, data = [], error = 0 } = {}) {
    const body = [...data, Number(error > 0), error, ...(this.#isStub ? [] : [0, 0])];
    const head = Buffer.from([1, op, body.length, 0, 0, 0, 0, 0]);
    head.writeUInt32LE(value, 4);
    this.#send([...head, ...body]);
  }

  #obey(packet) {
    const op = packet[1];
    const word = (index) => packet.readUInt32LE(8 + 4 * index);
    const payload = packet.subarray(24);
    const isKnown = Object.values(OP).includes(op) && (this.#isStub || op !== OP.erase);
    const isDamaged =
      [OP.memData, OP.data].includes(op) && payload.reduce((sum, byte) => sum ^ byte, 0xef) !== packet[4];
    if (!isKnown || isDamaged) return this.#reply(op, { error: INVALID_MESSAGE });
    if (op === OP.readReg) return this.#reply(op, { value: this.#registers.get(word(0)) ?? 0 });
    if (op === OP.md5)
      return this.#reply(op, {
        data: createHash("md5")
          .update(this.flash.subarray(word(0), word(0) + word(1)))
          .digest(),
      });
    if (op === OP.writeReg && word(0) === SPI.command)
      this.#registers.set(SPI.data, (Math.log2(this.flash.length) << 16) | 0x40ef);
    else if (op === OP.writeReg) this.#registers.set(word(0), word(1));
    else if (op === OP.erase) this.flash.fill(0xff);
    else if (op === OP.begin) this.#writing = { at: word(3), pieces: [] };
    else if (op === OP.data) this.#writing.pieces.push(payload);
    else if (op === OP.end) this.#program(this.#writing.at, inflateSync(Buffer.concat(this.#writing.pieces)));
    for (let copy = 0; copy < (op === OP.sync ? 8 : 1); copy++)
      this.#reply(op, { value: op === OP.sync ? 0x20120707 : 0 });
    if (op !== OP.memEnd) return;
    this.#isStub = true;
    this.#send(Buffer.from("OHAI"));
  }

  #program(at, bytes) {
    this.flash.fill(0xff, at, at + SECTOR_BYTES * Math.ceil(bytes.length / SECTOR_BYTES)).set(bytes, at);
    if (this.stuckAt) this.flash[this.stuckAt] = 0xff;
  }
}

function unescaped(bytes) {
  return Buffer.from(
    bytes.flatMap((byte, at) =>
      byte === 0xdb ? [] : bytes[at - 1] === 0xdb ? (byte === 0xdc ? 0xc0 : 0xdb) : byte,
    ),
  );
}
