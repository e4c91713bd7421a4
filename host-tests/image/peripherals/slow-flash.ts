const COMMAND = 0x3ff42000;
const FIRST_DATA = 0x3ff42080;
const USER_OPCODE = 0x3ff42024;
/** The controller has an erase of its own, and sends any other opcode as the user's. */
const RUN = { sectorErase: 1 << 24, userOpcode: 1 << 18 };
const SECTOR_ERASE_OPCODE = 0x20;
const WRITE_IN_PROGRESS = 1;

/** Makes QEMU's flash chip stay busy after an erase. The driver then polls its status, with the cache off. */
export class SlowFlash {
  watches = [
    { kind: "write", address: COMMAND },
    { kind: "read", address: FIRST_DATA },
  ];
  #clock;
  #debug;
  #eraseMs;
  #busyUntilUs = 0;

  constructor(clock, debug, eraseMs) {
    this.#clock = clock;
    this.#debug = debug;
    this.#eraseMs = eraseMs;
  }

  get isErasing() {
    return this.#clock.nowUs < this.#busyUntilUs;
  }

  async read(address) {
    return ((await this.#debug.readWord(address)) | (this.isErasing ? WRITE_IN_PROGRESS : 0)) >>> 0;
  }

  async write(address, value) {
    const opcode = value & RUN.userOpcode && (await this.#debug.readWord(USER_OPCODE)) & 0xff;
    this.#debug.writeWord(address, value);
    if (value & RUN.sectorErase || opcode === SECTOR_ERASE_OPCODE)
      this.#busyUntilUs = this.#clock.nowUs + 1000 * this.#eraseMs;
  }
}
