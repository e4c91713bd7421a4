/** Places in the debugger's list of registers, which starts with the program counter and the 64 address registers. */
const REGISTER = { pc: 0, loopBegin: 65, loopEnd: 66, loopCount: 67, windowBase: 69 };
const WIDE_ACCESSES = {
  0: { isWrite: false, bytes: 1 }, // l8ui
  1: { isWrite: false, bytes: 2 }, // l16ui
  2: { isWrite: false, bytes: 4 }, // l32i
  6: { isWrite: true, bytes: 4 }, // s32i
};

/** An Xtensa load or store. A peripheral's register can be written only whole. */
export function decodeAccess(code) {
  const opcode = code[0] & 0xf;
  const operands = { data: code[0] >> 4, base: code[1] & 0xf };
  const high = code[1] >> 4;
  if (opcode === 8 || opcode === 9) {
    return { ...operands, isWrite: opcode === 9, bytes: 4, offset: 4 * high, length: 2 };
  }
  const wide = opcode === 2 && WIDE_ACCESSES[high];
  if (!wide) throw new Error(`a peripheral is touched by the instruction ${code.toString("hex")}`);
  return { ...operands, ...wide, offset: wide.bytes * code[2], length: 3 };
}

/** The processor, stopped before an access that is to be carried out in its place. */
export class StoppedProcessor {
  #registers;

  constructor(registers) {
    this.#registers = registers;
  }

  get pc() {
    return this.#get(REGISTER.pc);
  }

  addressOf({ base, offset }) {
    return (this.#get(this.#windowed(base)) + offset) >>> 0;
  }

  storedBy({ data }) {
    return this.#get(this.#windowed(data));
  }

  load(access, word) {
    const shifted = word >>> (8 * (this.addressOf(access) % 4));
    this.#set(this.#windowed(access.data), shifted % 2 ** (8 * access.bytes));
  }

  /** Steps over the access, and returns the registers to write back. */
  after({ length }) {
    const next = this.pc + length;
    const loopsBack = next === this.#get(REGISTER.loopEnd) && this.#get(REGISTER.loopCount) > 0;
    if (loopsBack) this.#set(REGISTER.loopCount, this.#get(REGISTER.loopCount) - 1);
    this.#set(REGISTER.pc, loopsBack ? this.#get(REGISTER.loopBegin) : next);
    return this.#registers.subarray(0, 4 * (REGISTER.loopCount + 1));
  }

  #windowed(number) {
    return 1 + ((4 * this.#get(REGISTER.windowBase) + number) % 64);
  }

  #get(index) {
    return this.#registers.readUInt32LE(4 * index);
  }

  #set(index, value) {
    this.#registers.writeUInt32LE(value, 4 * index);
  }
}
