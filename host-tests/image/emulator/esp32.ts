import { setTimeout as sleep } from "node:timers/promises";
import { Adc } from "../peripherals/adc.js";
import { Gpio, STRAPPING } from "../peripherals/gpio.js";
import { I2c } from "../peripherals/i2c.js";
import { Pwm } from "../peripherals/pwm.js";
import { SlowFlash } from "../peripherals/slow-flash.js";
import { Spi } from "../peripherals/spi.js";
import { decodeAccess, StoppedProcessor } from "./access.js";
import { Debugger } from "./debugger.js";
import { shortCuts } from "./short-cuts.js";
import { EmulatorClock, InterruptLine, SPARE_TIMERS, TICK_US } from "./timers.js";

const RESET_STATE = 0x3ff48034;
/** Causes that reset a processor and leave the pins as they are. */
const PROCESSOR_RESETS = [11, 12, 13];
/** The computer's end of the serial line runs in real time, so the emulator may not get further ahead than this. */
const MOST_LEAD_MS = 20;

/**
 * An emulated ESP32 in a simulated set, from one power-on to the next. QEMU has no pins, ADC or devices on its
 * buses. So the debugger stops each access to those peripherals' registers, and models of them carry it out.
 */
export class Esp32 {
  /** The cause of each reset, as the ROM numbers them. The first is the power-on. */
  resets = [];
  stops = 0;
  #set;
  #debug;
  #clock;
  #startMs;
  #timed;
  #lines;
  #watches;
  #accesses = new Map();
  #waiters = new Set();
  #firstInstruction;
  #lead = { ms: 0, emulatedUs: 0, realMs: performance.now() };

  constructor(qemu, set, { seed, eraseMs }) {
    const debug = (this.#debug = new Debugger(qemu.debugSocket));
    const clock = (this.#clock = new EmulatorClock(debug));
    this.#set = set;
    this.#startMs = set.nowMs;
    const gpio = (this.gpio = new Gpio(set, clock, debug));
    this.#timed = [gpio, new I2c(set.bus, gpio, clock, debug), new Spi(set.spi, gpio, clock, debug)];
    this.#lines = this.#timed.map(
      (part, index) =>
        new InterruptLine(debug, SPARE_TIMERS[index], part.interruptSource, () => part.interruptAtUs),
    );
    const parts = [
      ...this.#timed,
      ...this.#lines,
      new Adc(set.pins, seed),
      new Pwm(gpio),
      ...shortCuts(debug),
    ];
    // Only where it is asked for, as it stops every access to the flash.
    if (eraseMs) parts.push((this.flash = new SlowFlash(clock, debug, eraseMs)));
    this.#watches = parts.flatMap((part) => part.watches.map((watch) => ({ bytes: 4, ...watch, part })));
    for (const watch of this.#watches) debug.watch(watch);
  }

  get nowMs() {
    return this.#clock.nowUs / 1000;
  }

  /** Ends only by throwing, as it does when the emulator is killed. */
  async run() {
    try {
      for (;;) {
        await this.#debug.run();
        await this.#serveStop();
        for (const waiter of this.#waiters) await waiter.look();
        for (const line of this.#lines) await line.follow(this.#clock.nowUs);
        this.#clock.leash(
          TICK_US[this.gpio.isTimingInfrared ? "infrared" : this.#set.supplyOn ? "on" : "standby"],
        );
        await this.#keepToRealTime();
      }
    } catch (error) {
      for (const waiter of this.#waiters) waiter.reject(error);
      this.#waiters.add = ({ reject }) => reject(error);
      throw error;
    }
  }

  /** Calls `look` with the debugger at each stop, until it gives something other than undefined. */
  atStop(look) {
    return new Promise((resolve, reject) => {
      const waiter = {
        reject,
        look: async () => {
          const result = await look(this.#debug);
          if (result === undefined) return;
          this.#waiters.delete(waiter);
          resolve(result);
        },
      };
      this.#waiters.add(waiter);
    });
  }

  async #serveStop() {
    const debug = this.#debug;
    const [registers, ticks] = await Promise.all([debug.readRegisters(), this.#clock.look()]);
    const processor = new StoppedProcessor(registers);
    const { pc } = processor;
    this.stops++;
    if (!this.#accesses.has(pc)) this.#accesses.set(pc, decodeAccess(await debug.readCode(pc, 3)));
    const access = this.#accesses.get(pc);
    const address = processor.addressOf(access) & ~3;
    const { part } = this.#watches.find(
      (watch) => address >= watch.address && address < watch.address + watch.bytes,
    );
    // The ROM's first look at the strapping pins tells of a reset.
    if (address === STRAPPING && pc === (this.#firstInstruction ??= pc)) await this.#restart();
    else if (!part.isBeforeTime) this.#clock.accept(ticks);
    this.#catchUp();
    if (access.isWrite) await part.write(address, processor.storedBy(access));
    else processor.load(access, await part.read(address));
    debug.writeRegisters(processor.after(access));
  }

  async #restart() {
    const cause = (await this.#debug.readWord(RESET_STATE)) & 0x3f;
    this.resets.push(cause);
    this.#accesses.clear();
    this.#clock.start();
    for (const { part } of this.#watches) {
      if (part !== this.gpio || !PROCESSOR_RESETS.includes(cause)) part.reset?.();
    }
  }

  /** Moves the set on to the emulator's time, by way of whatever the peripherals have finished meanwhile. */
  #catchUp() {
    const advanceTo = (us) => this.#set.advance(Math.max(0, this.#startMs + us / 1000 - this.#set.nowMs));
    const { nowUs } = this.#clock;
    for (const part of this.#timed) {
      while (part.dueUs <= nowUs) {
        advanceTo(part.dueUs);
        part.finish();
      }
    }
    advanceTo(nowUs);
  }

  async #keepToRealTime() {
    const now = { emulatedUs: this.#clock.nowUs, realMs: performance.now() };
    const gainedMs = (now.emulatedUs - this.#lead.emulatedUs) / 1000 - (now.realMs - this.#lead.realMs);
    this.#lead = { ...now, ms: Math.max(0, this.#lead.ms + gainedMs) };
    if (this.#lead.ms > MOST_LEAD_MS) await sleep(this.#lead.ms);
  }
}
