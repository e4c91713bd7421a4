/** Everything the firmware knows of the world. The ESP32 and the simulator each provide one `Hardware`. */

export interface Timer {
  /** Arms the timer to fire once, replacing any earlier start. It may fire up to 1 ms late. */
  start(delayMs: number): void;
  stop(): void;
}

export interface Clock {
  /** Time since the controller started, with microsecond resolution. Never wraps. */
  nowMs(): number;
  /** A reusable timer, created stopped. It holds no resource while stopped. */
  createTimer(callback: () => void): Timer;
}

/** Transfers block, and return false on a missing acknowledge or a timeout. Addresses have 7 bits. */
export interface I2cBus {
  write(address: number, bytes: Uint8Array): boolean;
  read(address: number, into: Uint8Array): boolean;
  /** Sends nine clocks and a stop. Returns whether both lines are high afterwards. */
  recover(): boolean;
  close(): void;
}

export interface I2cOptions {
  readonly sda: number;
  readonly scl: number;
  readonly hz: number;
  readonly timeoutMs: number;
}

export interface InputPin {
  isHigh(): boolean;
  close(): void;
}

export interface OutputPin {
  write(high: boolean): void;
  /** Lets the pin float, as it does during a reset. */
  close(): void;
}

export interface AnalogInput {
  /** One noisy conversion. Trustworthy from 150 to 2450 mV. */
  readMv(): number;
  close(): void;
}

/** PWM into a filter. It opens at 0. */
export interface AnalogOutput {
  /** `fraction` of full scale, 0 to 1. */
  write(fraction: number): void;
  close(): void;
}

/** The settings partition: NOR flash, where a write only clears bits. Calls block, and throw on failure. */
export interface Flash {
  readonly sizeBytes: number;
  readonly sectorBytes: number;
  read(offset: number, into: Uint8Array): void;
  write(offset: number, bytes: Uint8Array): void;
  eraseSector(sector: number): void;
}

export interface SerialListener {
  /** `bytes` is valid only during the call. */
  onReceive(bytes: Uint8Array): void;
  /** There is room again after a write that was cut short. */
  onWritable(): void;
}

export interface SerialLine {
  listen(listener: SerialListener): void;
  /** Never blocks. Returns how many bytes from the front were taken. */
  write(bytes: Uint8Array): number;
}

export type ResetReason = "power" | "software" | "crash" | "watchdog" | "brownout";

export interface System {
  readonly resetReason: ResetReason;
  /** Once fed, the controller restarts if it goes unfed for two seconds. */
  feedWatchdog(): void;
  /** Restarts the controller; every pin floats until it is opened again. */
  restart(): void;
}

export interface Hardware {
  readonly clock: Clock;
  readonly flash: Flash;
  readonly serial: SerialLine;
  readonly system: System;
  openI2c(options: I2cOptions): I2cBus;
  openInput(pin: number): InputPin;
  /** The pin never shows the other level while it opens. */
  openOutput(pin: number, high: boolean): OutputPin;
  openAnalogInput(pin: number): AnalogInput;
  openAnalogOutput(pin: number): AnalogOutput;
}
