/** Moddable SDK 8.2.3 on an ESP32, with the habits of its sources that the ports have to work around. */
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import sinon from "sinon";
import { EVENT } from "../../modules/esp32/events.js";
import { Esp32Hardware } from "../../modules/esp32/hardware.js";
import type {
  AnalogOptions,
  DigitalClass,
  I2cDeviceOptions,
  Partition,
  Sdk,
  SdkSpiOptions,
} from "../../modules/esp32/sdk.js";
import { requireBytes, requireWritableBytes } from "./buffers.js";
import { readBurst, writeRegisters } from "./fake-bursts.js";
import { FakeCapture } from "./fake-capture.js";
import { FakeEvents } from "./fake-events.js";
import { FakeTimers } from "./fake-timers.js";

export type PadState = "floating" | "pulled-up" | "low" | "high" | "released" | "adc" | "pwm" | "i2c" | "spi";

const ABSENT_PINS = [24, 28, 29, 30, 31];
const FIFO_BYTES = 128;
const SECTOR_BYTES = 4096;

export const CONSOLE = Object.freeze({ port: 0, transmitPin: 1, receivePin: 3 });

export class FakeEsp32 {
  readonly timers = new FakeTimers();
  flashPins = [6, 7, 8, 9, 10, 11];
  /** Every state a pad has been put in, in order. */
  readonly history: { pin: number; state: PadState; atUs: number }[] = [];
  readonly claimed = new Set<number>();
  /** Whether something outside holds the pin low. */
  isHeldLow: (pin: number) => boolean = () => false;
  adcMv: number | undefined = 0;
  /** Of a period, by pin. */
  readonly pwmFractions = new Map<number, number>();
  /** What each chip on the bus has been sent, by address. A read returns the address. */
  readonly chips = new Map<number, number[][]>();
  readonly i2cDevices = new Set<I2cDeviceOptions>();
  readonly settings = new Uint8Array(128 * 1024).fill(0xff);
  readonly slots = { running: new Uint8Array(8192), nextota: new Uint8Array(8192) };
  readonly #listeners = new Map();
  readonly events = new FakeEvents((event) => this.timers.set(() => this.#listeners.get(event)(), 0, 0));
  readonly uart = new FakeUart(this.events);
  readonly capture = new FakeCapture(this.events);
  onSpiTransfer: (bytes: Uint8Array) => void = () => {};

  readonly natives = {
    resetCode: sinon.stub<[], number>().returns(1),
    wasRunning: sinon.stub().returns(false),
    lastWords: sinon.stub().returns(""),
    trapAborts: sinon.spy(),
    restart: sinon.stub<[], void>(),
    feedWatchdog: sinon.spy(),
    wakeOn: (event, listener) => {
      this.#listeners.set(event, listener);
      this.events.await(event);
    },
    watchPin: (io, least, most, everyMs, listener) => {
      const look = () => {
        const value = io.read() | 0;
        if (value < (least | 0) || value > (most | 0)) listener();
      };
      return this.timers.set(look, everyMs, everyMs);
    },
    writeRegisters: (device, ...rest) => void writeRegisters((pair) => device.write(pair), ...rest),
    readBurst: (io, ...rest) =>
      readBurst(
        () => io.read(),
        () => this.timers.microseconds,
        ...rest,
      ),
    takeKeptVerdict: sinon.stub().returns(-1),
    resetGuard: sinon.stub(),
    watchInput: sinon.stub(),
    holdOutput: sinon.stub(),
    armGuard: sinon.stub(),
    renewGuard: sinon.stub(),
    excuseInput: sinon.stub(),
    writeGuarded: sinon.stub(),
    disarmGuard: sinon.stub(),
    ...this.uart.natives,
    ...this.capture.natives,
    bootloaderVersion: sinon.stub().returns(1),
    slotState: sinon.stub(),
    forgetIdleSlot: sinon.stub(),
    activateIdleSlot: sinon.stub(),
    confirmRunningSlot: sinon.stub(),
    rejectRunningSlot: sinon.stub(),
    crc32: sinon.stub(),
    crc16: sinon.stub(),
    openInflater: sinon.stub().returns(true),
    inflate: sinon.stub(),
    closeInflater: sinon.stub(),
    isPinFree: (pin: number) => !ABSENT_PINS.includes(pin) && !this.flashPins.includes(pin),
    floatPin: (pin: number) => {
      assert.ok(this.natives.isPinFree(pin), `floating GPIO ${pin} crashes the chip`);
      this.setPad(pin, "floating");
    },
  };

  open(console: { port: number; transmitPin: number; receivePin: number } = CONSOLE): Esp32Hardware {
    const sdk: Sdk = {
      I2C: i2cClass(this),
      Digital: digitalClass(this),
      Analog: analogClass(this),
      PWM: pwmClass(this),
      SPI: spiClass(this),
      Digest: FakeDigest,
      flash: { open: ({ path }) => openPartition(this, path) },
      Timer: this.timers,
      Time: this.timers,
      natives: this.natives,
    };
    return new Esp32Hardware(sdk, console);
  }

  states(pin: number): PadState[] {
    return this.history.filter((entry) => entry.pin === pin).map(({ state }) => state);
  }

  pad(pin: number): PadState | undefined {
    return this.states(pin).at(-1);
  }

  setPad(pin: number, state: PadState): void {
    this.history.push({ pin, state, atUs: this.timers.nowUs });
  }

  claim(pin: number): void {
    if (this.claimed.has(pin)) throw new Error("in use");
    this.claimed.add(pin);
  }
}

function digitalClass(chip: FakeEsp32): DigitalClass {
  return class Digital {
    static readonly Input = 0;
    static readonly InputPullUp = 1;
    static readonly Output = 8;
    static readonly OutputOpenDrain = 9;
    readonly #pin: number;
    readonly #mode: number;

    constructor({ pin, mode, initialValue = 0 }: { pin: number; mode: number; initialValue?: 0 | 1 }) {
      this.#pin = pin;
      this.#mode = mode;
      if (this.#isOutput && pin >= 34) throw new RangeError("input only");
      assert.notEqual(chip.pad(pin), "adc", "a pad switched to the ADC ignores GPIO");
      chip.claim(pin);
      if (this.#isOutput) this.write(initialValue);
      else chip.setPad(pin, mode === Digital.Input ? "floating" : "pulled-up");
    }

    get #isOutput(): boolean {
      return this.#mode >= Digital.Output;
    }

    read(): 0 | 1 {
      if (this.#isOutput) throw new Error("can't read output");
      return chip.isHeldLow(this.#pin) ? 0 : 1;
    }

    write(level: 0 | 1): void {
      if (!this.#isOutput) throw new Error("can't write input");
      chip.setPad(this.#pin, !level ? "low" : this.#mode === Digital.Output ? "high" : "released");
    }

    close(): void {
      chip.claimed.delete(this.#pin);
      chip.setPad(this.#pin, "pulled-up");
    }
  };
}

function analogClass(chip: FakeEsp32): Sdk["Analog"] {
  const fullScalesMv: Record<number, number> = { 0: 950, 2.5: 1250, 6: 1750, 12: 2450 };
  return class {
    readonly resolution = 12;

    constructor(readonly options: AnalogOptions) {
      if (!fullScalesMv[options.esp32.attenuation]) throw new RangeError("bad attenuation");
      chip.claim(options.pin);
      chip.setPad(options.pin, "adc");
    }

    read(): number | undefined {
      if (chip.adcMv === undefined) return undefined;
      const { attenuation, calibrated } = this.options.esp32;
      assert.ok(calibrated, "raw counts differ from chip to chip");
      return Math.min(4095, Math.trunc((chip.adcMv * 4095) / fullScalesMv[attenuation]));
    }

    close(): void {
      chip.claimed.delete(this.options.pin);
    }
  };
}

function pwmClass(chip: FakeEsp32): Sdk["PWM"] {
  return class {
    constructor(readonly options: { pin: number; hz: number; resolution: number }) {
      if (options.hz * 2 ** options.resolution > 80e6) throw new Error("configure ledc timer failed");
      chip.claim(options.pin);
      chip.setPad(options.pin, "pwm");
      this.write(0);
    }

    write(duty: number): void {
      const steps = 2 ** this.options.resolution;
      if (duty < 0 || duty >= steps) throw new RangeError("invalid value");
      chip.pwmFractions.set(this.options.pin, duty === steps - 1 ? 1 : Math.trunc(duty) / steps);
    }

    close(): void {
      chip.claimed.delete(this.options.pin);
      chip.setPad(this.options.pin, "low");
    }
  };
}

function i2cClass(chip: FakeEsp32): Sdk["I2C"] {
  return class {
    constructor(readonly options: I2cDeviceOptions) {
      const { data, clock, address } = options;
      const neighbours = this.#neighbours();
      if (address < 0 || address > 127) throw new RangeError("invalid address");
      if (neighbours.some((other) => other.address === address)) throw new RangeError("duplicate address");
      if (data >= 34 || clock >= 34) throw new RangeError("unusable pins");
      for (const pin of neighbours.length ? [] : [data, clock]) {
        chip.claim(pin);
        chip.setPad(pin, "i2c");
      }
      chip.i2cDevices.add(options);
    }

    #neighbours(): I2cDeviceOptions[] {
      return [...chip.i2cDevices].filter(
        ({ data, clock }) => data === this.options.data && clock === this.options.clock,
      );
    }

    #target(): number[][] | undefined {
      if (!chip.i2cDevices.has(this.options)) throw new SyntaxError("invalid data");
      return chip.chips.get(this.options.address);
    }

    write(bytes: Uint8Array): 1 | undefined {
      requireBytes(bytes);
      const target = this.#target();
      if (bytes.length === 0) return target ? undefined : 1;
      if (!target) throw new Error("write failed");
      target.push([...bytes]);
    }

    read(into: Uint8Array): number {
      requireWritableBytes(into);
      if (!this.#target()) throw new Error("read failed");
      return into.fill(this.options.address).length;
    }

    close(): void {
      chip.i2cDevices.delete(this.options);
      for (const pin of this.#neighbours().length ? [] : [this.options.data, this.options.clock]) {
        chip.claimed.delete(pin);
        chip.setPad(pin, "pulled-up");
      }
    }
  };
}

/** ESP-IDF's driver. */
class FakeUart {
  opened?: number[];
  baud = 0;
  readonly buffered: number[] = [];
  readonly transmitFifo: number[] = [];

  constructor(readonly events: FakeEvents) {}

  receive(bytes: number[]): void {
    this.buffered.push(...bytes);
    this.events.raise(EVENT.serial);
  }

  readonly natives = {
    openUart: (...options: number[]) => {
      assert.equal(this.opened, undefined, "the driver is installed already");
      assert.ok(options[4] > FIFO_BYTES, "the buffer must be larger than the FIFO");
      this.opened = options;
      this.baud = options[3];
    },
    readUart: (_port: number, into: Uint8Array) => {
      this.events.clear(EVENT.serial);
      const bytes = this.buffered.splice(0, requireWritableBytes(into).length);
      into.set(bytes);
      return bytes.length;
    },
    writeUart: (_port: number, bytes: Uint8Array) => {
      const taken = requireBytes(bytes).subarray(0, FIFO_BYTES - this.transmitFifo.length);
      this.transmitFifo.push(...taken);
      return taken.length;
    },
    setUartBaud: (_port: number, baud: number) => void (this.baud = baud),
  };
}

function spiClass(chip: FakeEsp32): Sdk["SPI"] {
  return class {
    readonly #pins: number[];

    constructor(options: SdkSpiOptions) {
      if ("in" in options && options.in === undefined) throw new RangeError("invalid pin");
      if (options.hz > 40e6) throw new RangeError("invalid hz");
      this.#pins = [options.clock, options.out, options.in].filter((pin) => pin !== undefined);
      for (const pin of this.#pins) {
        chip.claim(pin);
        chip.setPad(pin, "spi");
      }
    }

    transfer(bytes: Uint8Array): void {
      chip.onSpiTransfer(requireWritableBytes(bytes));
    }

    close(): void {
      for (const pin of this.#pins) chip.claimed.delete(pin);
    }
  };
}

class FakeDigest {
  readonly #hash = createHash("sha256");

  write(bytes: Uint8Array): void {
    this.#hash.update(requireBytes(bytes));
  }

  close(): ArrayBuffer {
    return Uint8Array.from(this.#hash.digest()).buffer;
  }
}

function openPartition(chip: FakeEsp32, path: string): Partition {
  const contents: Uint8Array = { settings: chip.settings, ...chip.slots }[path];
  if (!contents) throw new Error("can't find partition");

  function span(offset: number, length: number, verb: string): Uint8Array {
    if (offset < 0 || length < 0 || offset + length > contents.length) throw new Error(`${verb} failed`);
    return contents.subarray(offset, offset + length);
  }

  return {
    status: () => ({ size: contents.length, blockLength: SECTOR_BYTES }),
    read(into, offset) {
      requireWritableBytes(into).set(span(offset, into.length, "read"));
      return into.length;
    },
    write(bytes, offset) {
      const cells = span(offset, requireBytes(bytes).length, "write");
      bytes.forEach((byte, index) => (cells[index] &= byte));
    },
    eraseBlock: (start, end) =>
      void span(start * SECTOR_BYTES, (end - start) * SECTOR_BYTES, "erase").fill(0xff),
  };
}
