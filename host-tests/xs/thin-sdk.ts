/**
 * The SDK as modules/esp32 uses it, with all its work left to one function. Under Node that reaches the simulator
 * and is recorded; under XS it answers from the recording. Every result is a number.
 */
import manifest from "../../manifest.json" with { type: "json" };
import { Esp32Hardware } from "../../modules/esp32/hardware.js";
import { Television } from "../../modules/television.js";

const NATIVES_GIVING_NUMBERS = [
  ...["resetCode", "trapAborts", "restart", "feedWatchdog", "floatPin"],
  ...["takeKeptVerdict", "resetGuard", "watchInput", "holdOutput", "armGuard", "renewGuard", "excuseInput"],
  ...["writeGuarded", "disarmGuard"],
  ...["openUart", "readUart", "writeUart", "setUartBaud", "openCapture", "readCapture", "closeCapture"],
  ...["bootloaderVersion", "slotState", "forgetIdleSlot", "confirmRunningSlot"],
  ...["crc32", "crc16", "inflate", "closeInflater"],
];
const NATIVES_GIVING_FLAGS = [
  "wasRunning",
  "isPinFree",
  "activateIdleSlot",
  "rejectRunningSlot",
  "openInflater",
];

/** In place of a timer's number, for the turn that an event gives the script. */
export const turnOfEvent = (event) => -1 - event;

export const DIGITAL_MODE = { Input: 0, InputPullUp: 1, Output: 8, OutputOpenDrain: 9 };

export function thinSdk(call, lastWords = "") {
  const timers = new Map();

  class Port {
    read() {
      return call("readPin", this.id);
    }
    write(value) {
      call("writePin", this.id, value);
    }
    close() {
      call("close", this.id);
    }
  }

  class Digital extends Port {
    constructor({ pin, mode, initialValue }) {
      super();
      this.id = call("openDigital", pin, mode, initialValue);
    }
  }

  class Analog extends Port {
    constructor({ pin }) {
      super();
      this.id = call("openAnalog", pin);
    }
    get resolution() {
      return 12;
    }
  }

  class PWM extends Port {
    constructor({ pin, resolution }) {
      super();
      this.id = call("openPwm", pin, resolution);
    }
  }

  class I2C extends Port {
    constructor(options) {
      super();
      this.id = call("openI2c", options.address, options);
    }
    read(into) {
      if (!call("readI2c", this.id, into)) throw new Error("read failed");
    }
    write(bytes) {
      if (!call("writeI2c", this.id, bytes)) throw new Error("write failed");
    }
  }

  class SPI extends Port {
    constructor(options) {
      super();
      this.id = call("openSpi", options.port, options);
    }
    transfer(bytes) {
      call("transfer", this.id, bytes);
    }
  }

  class Digest {
    constructor() {
      call("openDigest");
    }
    write(bytes) {
      call("writeDigest", bytes);
    }
    close() {
      const digest = new Uint8Array(32);
      call("closeDigest", digest);
      return digest.buffer;
    }
  }

  class Partition {
    constructor(path) {
      this.id = call("openPartition", path);
    }
    status() {
      return { size: call("partitionBytes", this.id), blockLength: call("sectorBytes", this.id) };
    }
    read(into, offset) {
      call("readFlash", this.id, into, offset);
    }
    write(bytes, offset) {
      call("writeFlash", this.id, bytes, offset);
    }
    eraseBlock(sector) {
      call("eraseFlash", this.id, sector);
    }
  }

  const natives = Object.fromEntries([
    ...NATIVES_GIVING_NUMBERS.map((name) => [name, (a, b, c, d, e) => call(name, a, b, c, d, e)]),
    ...NATIVES_GIVING_FLAGS.map((name) => [name, (a) => call(name, a) === 1]),
    ["lastWords", () => lastWords],
    [
      "writeRegisters",
      (device, image, order, from, count) => {
        if (!call("writeRegisters", device.id, image, order, from, count)) throw new Error("write failed");
      },
    ],
    [
      "readBurst",
      (io, into, reads, fullScaleMv, top) => call("readBurst", io.id, into, reads, fullScaleMv, top),
    ],
    ["wakeOn", (event, listener) => timers.set(turnOfEvent(event), listener) && call("wakeOn", event)],
    [
      "watchPin",
      (io, least, most, everyMs, listener) => {
        const id = call("watchPin", io.id, least, most, everyMs);
        timers.set(id, listener);
        return id;
      },
    ],
  ]);

  const sdk = {
    Digital: Object.assign(Digital, DIGITAL_MODE),
    ...{ Analog, PWM, I2C, SPI, Digest, natives },
    flash: { open: ({ path }) => new Partition(path) },
    Time: {
      get microseconds() {
        return call("microseconds");
      },
    },
    Timer: {
      set(callback, delayMs) {
        const id = call("setTimer", delayMs);
        timers.set(id, callback);
        return id;
      },
      schedule: (id, delayMs) => call("scheduleTimer", id, delayMs),
      clear: (id) => timers.delete(id) && call("clearTimer", id),
    },
  };

  /** On the device every turn of the event loop but the first is a timer's or an event's. Timers count from 1. */
  return (timerId) =>
    timerId === 0 ? Television.boot(new Esp32Hardware(sdk, manifest.config.console)) : timers.get(timerId)();
}
