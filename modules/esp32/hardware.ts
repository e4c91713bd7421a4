import type {
  AnalogInput,
  AnalogOutput,
  AppSlots,
  Clock,
  Codecs,
  Flash,
  Guard,
  GuardPlan,
  Hardware,
  I2cBus,
  I2cOptions,
  InputPin,
  IrListener,
  IrReceiver,
  OutputPin,
  SerialLine,
  SpiDevice,
  SpiOptions,
  System,
} from "../hardware/ports.js";
import { Esp32AnalogInput } from "./analog-input.js";
import { Esp32AnalogOutput } from "./analog-output.js";
import { Esp32Clock } from "./clock.js";
import { Esp32Codecs } from "./codecs.js";
import { Esp32Input, Esp32Output } from "./digital.js";
import { Esp32Flash } from "./flash.js";
import { Esp32Guard } from "./guard.js";
import { Esp32I2c } from "./i2c.js";
import { Esp32IrReceiver } from "./infrared.js";
import { BoardPins } from "./pins.js";
import type { Sdk } from "./sdk.js";
import { type ConsoleConfig, Esp32Serial } from "./serial.js";
import { Esp32Slots } from "./slots.js";
import { Esp32Spi } from "./spi.js";
import { Esp32System } from "./system.js";

export class Esp32Hardware implements Hardware {
  readonly clock: Clock;
  readonly flash: Flash;
  readonly slots: AppSlots;
  readonly codecs: Codecs;
  readonly serial: SerialLine;
  readonly system: System;
  readonly #sdk: Sdk;
  readonly #pins: BoardPins;

  constructor(sdk: Sdk, console: ConsoleConfig) {
    this.#sdk = sdk;
    this.#pins = new BoardPins(sdk.natives, [console.transmitPin, console.receivePin]);
    // A crash or the watchdog resets only the processors: the pins are still as they were left.
    this.#pins.floatAll();
    this.system = new Esp32System(sdk.natives, this.#pins);
    this.clock = new Esp32Clock(sdk);
    this.flash = new Esp32Flash(sdk, "settings");
    this.slots = new Esp32Slots(sdk);
    this.codecs = new Esp32Codecs(sdk);
    this.serial = new Esp32Serial(sdk.natives, this.clock, console);
  }

  openI2c(options: I2cOptions): I2cBus {
    this.#pins.require(options.sda);
    this.#pins.require(options.scl);
    return new Esp32I2c(this.#sdk, options);
  }

  openSpi(options: SpiOptions): SpiDevice {
    const { clock, dataOut, dataIn, select } = options;
    for (const pin of [clock, dataOut, dataIn ?? dataOut, select]) this.#pins.require(pin);
    return new Esp32Spi(this.#sdk, options);
  }

  openIrReceiver(pin: number, onFrame: IrListener): IrReceiver {
    return new Esp32IrReceiver(this.#sdk, this.clock, this.#pins.require(pin), onFrame);
  }

  openInput(pin: number): InputPin {
    return new Esp32Input(this.#sdk, this.#pins.require(pin));
  }

  openOutput(pin: number, high: boolean): OutputPin {
    return new Esp32Output(this.#sdk, this.#pins.require(pin), high);
  }

  openAnalogInput(pin: number): AnalogInput {
    return new Esp32AnalogInput(this.#sdk, this.#pins.require(pin));
  }

  openAnalogOutput(pin: number): AnalogOutput {
    return new Esp32AnalogOutput(this.#sdk, this.#pins.require(pin));
  }

  openGuard(plan: GuardPlan, onLatch: () => void): Guard {
    return new Esp32Guard(this.#sdk.natives, plan, onLatch);
  }
}
