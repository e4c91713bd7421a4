/**
 * Records all that passes between the firmware and its ports, so that replayer.ts can run the firmware
 * under XS with no simulator in the heap. The firmware is deterministic, so order alone identifies a call.
 */
import { Television } from "../../modules/television.js";

const encode = (value) =>
  ArrayBuffer.isView(value)
    ? { [value instanceof Uint16Array ? "Uint16Array" : "Uint8Array"]: [...value] }
    : value;

export class Recorder {
  /** Each is [callback, its arguments, the port calls that it made, the time that those blocked]. */
  turns = [];
  /** What the set is doing, for the report. */
  activity = "";
  #calls = null;
  #callbacks = 0;
  #erasingMs = 0;
  #nowMs;

  /** Stands in for starting the firmware. */
  firmware = (hardware) => {
    this.#nowMs = () => hardware.clock.nowMs();
    this.#callbacks = 0;
    this.#turn("boot", () => new Television(this.#port(hardware)).start())();
  };

  take() {
    return this.turns.splice(0);
  }

  #turn(id, callback) {
    return (...args) => {
      const turn = [id, args.map(encode), (this.#calls = []), 0, this.activity];
      const nowMs = this.#nowMs;
      const startMs = nowMs();
      this.#erasingMs = 0;
      this.turns.push(turn);
      try {
        callback(...args);
      } finally {
        if (turn[2].at(-1)?.[0] !== "restart") turn[3] = nowMs() - startMs - this.#erasingMs;
      }
    };
  }

  #port(target) {
    return new Proxy(
      {},
      {
        get: (_, name) =>
          typeof target[name] === "function"
            ? (...args) => this.#call(target, name, args)
            : this.#note([name], target[name]),
      },
    );
  }

  #call(target, name, args) {
    const call = [name, null, null];
    const isListener = (arg) => typeof arg?.onReceive === "function";
    const hook = (callback) => this.#turn(this.#callbacks++, callback);
    const passed = args.map((arg) => {
      if (isListener(arg))
        return { onReceive: hook((bytes) => arg.onReceive(bytes)), onWritable: hook(() => arg.onWritable()) };
      return typeof arg === "function" ? hook(arg) : arg;
    });
    const buffer = name === "read" || name === "transfer" ? args.find(ArrayBuffer.isView) : undefined;
    const startMs = name === "eraseSector" ? this.#nowMs() : 0;
    if (name === "restart") this.#calls.push(call);
    const result = target[name](...passed);
    if (name === "eraseSector") this.#erasingMs += this.#nowMs() - startMs;
    if (buffer) call[2] = [...buffer];
    return name === "restart" ? result : this.#note(call, result);
  }

  #note(call, value) {
    const isPort = typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
    call[1] = isPort ? { port: true } : (encode(value) ?? null);
    this.#calls.push(call);
    return isPort ? this.#port(value) : value;
  }
}
