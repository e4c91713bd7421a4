const WATCH_TYPES = { write: 2, read: 3, access: 4 };
const MOST_BYTES_A_PACKET = 1024;

function packet(body) {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum += body.charCodeAt(at);
  return `$${body}#${(sum & 0xff).toString(16).padStart(2, "0")}`;
}

/**
 * A client of QEMU's debugger port, in GDB's remote protocol. A round trip is what costs time, so what needs no
 * answer waits, and leaves with the next request that does.
 */
export class Debugger {
  #socket;
  #unsent = "";
  #received = "";
  /** Who gets each reply, in order. Null stands for a request that must be answered with "OK". */
  #waiting = [];

  constructor(socket) {
    this.#socket = socket;
    socket.setEncoding("latin1");
    socket.on("data", (text) => this.#receive(text));
    socket.on("close", () => this.#fail(new Error("the emulator has gone away")));
    // Only in this mode does a write reach a peripheral's register.
    this.#tell("Qqemu.PhyMemMode:1");
  }

  watch({ kind, address, bytes = 4 }) {
    this.#tell(`Z${WATCH_TYPES[kind]},${address.toString(16)},${bytes.toString(16)}`);
  }

  write(address, bytes) {
    this.#tell(`M${address.toString(16)},${bytes.length.toString(16)}:${Buffer.from(bytes).toString("hex")}`);
  }

  writeWord(address, value) {
    this.write(address, new Uint8Array(Uint32Array.of(value).buffer));
  }

  async read(address, length) {
    const pieces = [];
    for (let at = 0; at < length; at += MOST_BYTES_A_PACKET) {
      const count = Math.min(MOST_BYTES_A_PACKET, length - at);
      pieces.push(this.#ask(`m${(address + at).toString(16)},${count.toString(16)}`));
    }
    return Buffer.from((await Promise.all(pieces)).join(""), "hex");
  }

  async readWord(address) {
    return (await this.read(address, 4)).readUInt32LE();
  }

  /** As the stopped processor sees it, through its cache. */
  readCode(address, length) {
    this.#tell("Qqemu.PhyMemMode:0");
    const code = this.read(address, length);
    this.#tell("Qqemu.PhyMemMode:1");
    return code;
  }

  /** Only so does a write reach the ROM. */
  writeCode(address, bytes) {
    this.#tell("Qqemu.PhyMemMode:0");
    this.write(address, bytes);
    this.#tell("Qqemu.PhyMemMode:1");
  }

  async readRegisters() {
    return Buffer.from(await this.#ask("g"), "hex");
  }

  /** From the first register on, as many as are given. */
  writeRegisters(registers) {
    this.#tell(`G${registers.toString("hex")}`);
  }

  /** Lets the processors run until one of them is about to touch what is watched. */
  async run() {
    const reply = await this.#ask("c");
    if (!reply.includes("watch:")) throw new Error(`the emulator has stopped with ${reply}`);
  }

  #tell(body) {
    this.#unsent += packet(body);
    this.#waiting.push(null);
  }

  #ask(body) {
    if (this.#socket.destroyed) return Promise.reject(new Error("the emulator has gone away"));
    this.#unsent += packet(body);
    queueMicrotask(() => {
      if (this.#unsent) this.#socket.write(this.#unsent, "latin1");
      this.#unsent = "";
    });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #receive(text) {
    this.#received += text;
    for (let end; (end = this.#received.indexOf("#")) >= 0 && this.#received.length >= end + 3;) {
      const body = this.#received.slice(this.#received.indexOf("$") + 1, end);
      this.#received = this.#received.slice(end + 3);
      const waiter = this.#waiting.shift();
      if (waiter) waiter.resolve(body);
      else if (body !== "OK") this.#fail(new Error(`the debugger port has answered "${body}"`));
    }
  }

  #fail(error) {
    for (const waiter of this.#waiting.splice(0)) waiter?.reject(error);
    this.#socket.destroy();
  }
}
