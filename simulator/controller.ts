import type {
  AnalogInput,
  AnalogOutput,
  AppSlots,
  Codecs,
  Flash,
  GuardVerdict,
  Hardware,
  I2cBus,
  I2cOptions,
  InputPin,
  IrListener,
  IrReceiver,
  OutputPin,
  ResetReason,
  SerialLine,
  SpiDevice,
  SpiOptions,
  Timer,
} from "../modules/hardware/ports.js";
import type { Adc } from "./adc.js";
import type { Bootloader } from "./bootloader.js";
import type { SimulatedFlash } from "./flash.js";
import type { SimulatedGuard } from "./guard.js";
import type { BusMaster, SimulatedBus } from "./i2c-bus.js";
import type { SimulatedInfrared } from "./infrared.js";
import type { Pins, PinUse } from "./pins.js";
import type { Random } from "./random.js";
import type { SimulatedSerial } from "./serial.js";
import { type SimulatedSpi, transferMs } from "./spi.js";
import type { Alarm, Timeline } from "./timeline.js";

const WATCHDOG_MS = 2000;
const PIN_WATCH_MS = 25;
const MAX_TIMER_LATENESS_MS = 1;
/** One tick of the clock, so that rounding never makes a timer seem early. */
const MIN_TIMER_LATENESS_MS = 0.001;

/** What outlives a restart. */
export interface ControllerSurroundings {
  readonly time: Timeline;
  readonly pins: Pins;
  readonly bus: SimulatedBus;
  readonly spi: SimulatedSpi;
  readonly ir: SimulatedInfrared;
  readonly adc: Adc;
  readonly bootloader: Bootloader;
  readonly codecs: Codecs;
  readonly flash: SimulatedFlash;
  readonly serial: SimulatedSerial;
  /** Without it the firmware gets no such port. */
  readonly guard?: SimulatedGuard;
  readonly timerLateness: Random;
  onCrash(error: unknown): void;
  onReset(reason: ResetReason): void;
}

interface PinClaim {
  /** False once the controller has stopped. Throws if the firmware has closed the port. */
  isLive(): boolean;
  close(): void;
}

interface PinWatch {
  start(isDue: () => boolean, listener: () => void): void;
  stop(then: () => void): void;
}

/** One life of the ESP32, from a reset to the next. After `stop` its ports no longer touch the set. */
export class Controller {
  readonly hardware: Hardware;
  readonly #around: ControllerSurroundings;
  readonly #watchdog: Alarm;
  #startedAtMs = 0;
  #alive = true;
  #inFirmware = false;

  constructor(
    around: ControllerSurroundings,
    resetReason: ResetReason,
    lastWords?: string,
    guardVerdict?: GuardVerdict,
  ) {
    const { time, guard } = around;
    this.#around = around;
    this.#watchdog = time.createInterrupt(() => this.#reset("watchdog"));
    this.hardware = {
      clock: {
        nowMs: () => Math.round((time.nowMs - this.#startedAtMs) * 1000) / 1000,
        createTimer: (callback) => this.#createTimer(callback),
      },
      flash: this.#flashPort(() => around.flash),
      slots: this.#slotsPort(),
      codecs: around.codecs,
      serial: this.#serialPort(),
      system: {
        resetReason,
        lastWords,
        guardVerdict,
        feedWatchdog: () => {
          if (this.#alive) time.arm(this.#watchdog, time.nowMs + WATCHDOG_MS);
        },
        restart: () => this.#reset("software"),
      },
      openI2c: (options) => this.#openI2c(options),
      openSpi: (options) => this.#openSpi(options),
      openIrReceiver: (pin, onFrame) => this.#openIrReceiver(pin, onFrame),
      openInput: (pin) => this.#openInput(pin),
      openOutput: (pin, high) => this.#openOutput(pin, high),
      openAnalogInput: (pin) => this.#openAnalogInput(pin),
      openAnalogOutput: (pin) => this.#openAnalogOutput(pin),
      openGuard:
        guard &&
        ((plan, onLatch) =>
          guard.open(
            plan,
            () => this.run(onLatch),
            () => this.#alive,
          )),
    };
  }

  /** Runs the bootloader, and `startMs` later the firmware, whose first act is to float the pins. */
  boot(firmware: (hardware: Hardware) => void, startMs = 0): void {
    this.run(() => {
      this.#around.bootloader.boot();
      this.block(startMs);
      this.#around.pins.floatAll();
      this.#startedAtMs = this.#around.time.nowMs;
      firmware(this.hardware);
    });
  }

  /** Calls into the firmware. What it throws after the controller has stopped never happened. */
  run(callback: () => void): void {
    if (!this.#alive) return;
    this.#inFirmware = true;
    try {
      callback();
    } catch (error) {
      if (this.#alive) this.#around.onCrash(error);
    } finally {
      this.#inFirmware = false;
    }
  }

  /** Spends time in a port call. If the controller is reset meanwhile, the call never returns. */
  block(ms: number): void {
    const { time, serial } = this.#around;
    const wasRunning = this.#alive && this.#inFirmware;
    const leftMs = Math.max(0, this.#watchdog.dueMs - time.nowMs);
    if (wasRunning && ms >= leftMs) time.passTo(this.#watchdog.dueMs);
    else serial.passBlocked(ms);
    if (wasRunning && !this.#alive) throw new Error("the controller has been reset");
  }

  /** The script goes round a loop for ever, until the watchdog bites. */
  hang(): void {
    const { time } = this.#around;
    if (!this.#alive) return;
    // The SDK's own entry in the task watchdog covers the time before the firmware first feeds it.
    time.passTo(Math.min(this.#watchdog.dueMs, time.nowMs + WATCHDOG_MS));
    this.#reset("watchdog");
  }

  stop(): void {
    this.#alive = false;
    this.#around.time.disarm(this.#watchdog);
  }

  #reset(reason: ResetReason): void {
    if (this.#alive) this.#around.onReset(reason);
  }

  #createTimer(callback: () => void): Timer {
    const { time, timerLateness } = this.#around;
    const alarm = time.createAlarm(() => this.run(callback));
    return {
      start: (delayMs) => {
        if (!this.#alive) return;
        if (Number.isNaN(delayMs)) throw new RangeError("a timer's delay is not a number");
        const latenessMs = timerLateness.between(MIN_TIMER_LATENESS_MS, MAX_TIMER_LATENESS_MS);
        time.arm(alarm, time.nowMs + Math.max(0, delayMs) + latenessMs);
      },
      stop: () => time.disarm(alarm),
    };
  }

  #whileAlive<Part>(part: Part): Part {
    if (!this.#alive) throw new Error("the controller has stopped");
    return part;
  }

  #flashPort(partition: () => Flash): Flash {
    const liveFlash = (): Flash => this.#whileAlive(partition());
    return {
      sizeBytes: partition().sizeBytes,
      sectorBytes: partition().sectorBytes,
      read: (offset, into) => liveFlash().read(offset, into),
      write: (offset, bytes) => liveFlash().write(offset, bytes),
      eraseSector: (sector) => liveFlash().eraseSector(sector),
    };
  }

  #slotsPort(): AppSlots {
    const { bootloader } = this.#around;
    const live = (): AppSlots => this.#whileAlive(bootloader);
    return {
      bootloaderRollsBack: bootloader.bootloaderRollsBack,
      running: this.#flashPort(() => bootloader.running),
      idle: this.#flashPort(() => bootloader.idle),
      stateOf: (slot) => live().stateOf(slot),
      forgetIdle: () => live().forgetIdle(),
      activateIdle: () => live().activateIdle(),
      confirmRunning: () => live().confirmRunning(),
      rejectRunning: () => live().rejectRunning(),
    };
  }

  #serialPort(): SerialLine {
    const { serial } = this.#around;
    return {
      listen: (listener, bufferBytes = 0) => {
        if (!this.#alive) return;
        serial.attachUart(
          {
            onReceive: (bytes) => this.run(() => listener.onReceive(bytes)),
            onWritable: () => this.run(() => listener.onWritable()),
          },
          bufferBytes,
        );
      },
      write: (bytes) => (this.#alive ? serial.writeFromUart(bytes) : bytes.length),
      setBaud: (baud) => {
        if (this.#alive) this.block(serial.setUartBaud(baud));
      },
    };
  }

  #claim(use: PinUse, ...numbers: number[]): PinClaim {
    const { pins } = this.#around;
    if (this.#alive) pins.open(use, ...numbers);
    let open = true;
    return {
      isLive: () => {
        if (!open) throw new Error(`pin ${numbers[0]} is used after it was closed`);
        return this.#alive;
      },
      close: () => {
        if (open && this.#alive) numbers.forEach((pin) => pins.close(pin));
        open = false;
      },
    };
  }

  #openI2c(options: I2cOptions): I2cBus {
    if (!(options.hz > 0 && options.timeoutMs >= 0))
      throw new RangeError("I²C needs a clock rate and a timeout");
    const { bus } = this.#around;
    const { isLive, close } = this.#claim("output", options.sda, options.scl);
    const master: BusMaster = { ...options, block: (ms) => this.block(ms) };
    const write: I2cBus["write"] = (address, bytes) =>
      isLive() && bus.transfer(master, address, false, bytes);
    return {
      write,
      writeRegisters(address, image, order, from, count) {
        for (let at = from; at < from + count; at++) {
          const register = order[at % order.length];
          if (!write(address, Uint8Array.of(register, image[register]))) return false;
        }
        return true;
      },
      read: (address, into) => isLive() && bus.transfer(master, address, true, into),
      recover: () => isLive() && bus.recover(master),
      close,
    };
  }

  #openSpi(options: SpiOptions): SpiDevice {
    if (!(options.hz > 0)) throw new RangeError("SPI needs a clock rate");
    const outputs = this.#claim("output", options.clock, options.dataOut, options.select);
    let input: PinClaim | undefined;
    try {
      if (options.dataIn !== undefined) input = this.#claim("input", options.dataIn);
    } catch (error) {
      outputs.close();
      throw error;
    }
    if (outputs.isLive()) this.#around.pins.drive(options.select, 1);
    return {
      transfer: (bytes) => {
        this.block(transferMs(bytes.length, options.hz));
        if (outputs.isLive()) this.#around.spi.transfer(options, bytes);
      },
      close: () => {
        outputs.close();
        input?.close();
      },
    };
  }

  #openIrReceiver(pin: number, onFrame: IrListener): IrReceiver {
    const claim = this.#claim("input", pin);
    const listener: IrListener = (timingsUs) => this.run(() => onFrame(timingsUs));
    const stopListening = this.#alive ? this.#around.ir.listen(pin, listener) : undefined;
    return {
      close: () => {
        stopListening?.();
        claim.close();
      },
    };
  }

  /** C looks at a pin between the script's turns, and so not during a blocking call. */
  #createWatch(): PinWatch {
    const { time } = this.#around;
    let look = (): void => {};
    const alarm = time.createAlarm(() => look());
    return {
      start: (isDue, listener) => {
        look = () => {
          if (!this.#alive) return;
          time.arm(alarm, time.nowMs + PIN_WATCH_MS);
          if (!isDue()) return;
          time.disarm(alarm);
          this.run(listener);
        };
        time.arm(alarm, time.nowMs + PIN_WATCH_MS);
      },
      stop(then) {
        time.disarm(alarm);
        then();
      },
    };
  }

  #openInput(pin: number): InputPin {
    const { isLive, close } = this.#claim("input", pin);
    const isHigh = (): boolean => isLive() && this.#around.pins.sensesHigh(pin);
    const watch = this.#createWatch();
    return {
      isHigh,
      whenAt: (high, listener) => watch.start(() => isHigh() === high, listener),
      close: () => watch.stop(close),
    };
  }

  #openOutput(pin: number, initiallyHigh: boolean): OutputPin {
    const { isLive, close } = this.#claim("output", pin);
    const write = (high: boolean): void => {
      if (isLive()) this.#around.pins.drive(pin, high ? 1 : 0);
    };
    write(initiallyHigh);
    return { write, close };
  }

  #openAnalogInput(pin: number): AnalogInput {
    const { adc, pins } = this.#around;
    const { isLive, close } = this.#claim("analog input", pin);
    const readMv = (): number => {
      // A stopped controller takes the time too, or a loop that samples until a deadline would never end.
      this.block(adc.conversionMs);
      return isLive() ? adc.convertMv(pins.senseMv(pin)) : 0;
    };
    const readBurst = (intoMv: Uint16Array, readsEach: number): number => {
      for (let index = 0; index < intoMv.length; index++) {
        let sumMv = 0;
        for (let read = 0; read < readsEach; read++) sumMv += readMv();
        intoMv[index] = Math.round(sumMv / readsEach);
      }
      return Math.round(1000 * adc.conversionMs * readsEach * intoMv.length);
    };
    const watch = this.#createWatch();
    return {
      readMv,
      readBurst,
      whenOutside: (leastMv, mostMv, listener) =>
        watch.start(() => {
          const mv = readMv();
          return mv < leastMv || mv > mostMv;
        }, listener),
      close: () => watch.stop(close),
    };
  }

  #openAnalogOutput(pin: number): AnalogOutput {
    const { isLive, close } = this.#claim("output", pin);
    const write = (fraction: number): void => {
      if (!(fraction >= 0 && fraction <= 1))
        throw new RangeError(`${fraction} is not a fraction of full scale`);
      if (isLive()) this.#around.pins.drive(pin, fraction);
    };
    return { write, close };
  }
}
