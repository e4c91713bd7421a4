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
  /**
   * Sends `count` registers of `image`, a sub-address and a value to each transaction: those that `order` lists from
   * `from` on, going round at its end. It stops at the first failure.
   */
  writeRegisters?(
    address: number,
    image: Uint8Array,
    order: Uint8Array,
    from: number,
    count: number,
  ): boolean;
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

export interface SpiOptions {
  readonly clock: number;
  readonly dataOut: number;
  readonly dataIn?: number;
  /** Active low. */
  readonly select: number;
  readonly hz: number;
}

export interface SpiDevice {
  /** One chip-select frame in mode 0. It blocks, and replaces `bytes` with what came back. */
  transfer(bytes: Uint8Array): void;
  close(): void;
}

/**
 * Takes the marks and spaces of one frame, as `IrFramer` cuts them: a mark first and last, and at most 128 entries
 * (a longer frame is dropped). They are valid only during the call.
 */
export type IrListener = (timingsUs: Uint16Array) => void;

export interface IrReceiver {
  close(): void;
}

export interface InputPin {
  isHigh(): boolean;
  /** Looks every 25 ms without the script, and calls once, at that level. It replaces an earlier watch. */
  whenAt?(high: boolean, listener: () => void): void;
  close(): void;
}

export interface OutputPin {
  write(high: boolean): void;
  /** Lets the pin float, as it does at power-on. */
  close(): void;
}

export interface AnalogInput {
  /** One noisy conversion. Trustworthy from 150 to 2450 mV. */
  readMv(): number;
  /** As `InputPin.whenAt`, for a reading out of this range. */
  whenOutside?(leastMv: number, mostMv: number, listener: () => void): void;
  /** Converts back to back, `readsEach` times for each rounded mean. Returns how many microseconds that took. */
  readBurst?(intoMv: Uint16Array, readsEach: number): number;
  close(): void;
}

/** PWM into a filter. It opens at 0. */
export interface AnalogOutput {
  /** `fraction` of full scale, 0 to 1. */
  write(fraction: number): void;
  close(): void;
}

/** A partition of NOR flash, where a write only clears bits. Calls block, and throw on failure. */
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

/** It starts at 115200 baud. */
export interface SerialLine {
  /** While the firmware is busy, the UART's 128-byte FIFO and `bufferBytes` more hold what arrives. */
  listen(listener: SerialListener, bufferBytes?: number): void;
  /** Never blocks. Returns how many bytes from the front were taken. */
  write(bytes: Uint8Array): number;
  /** First waits for the bytes that `write` has taken, 128 at most, to leave. */
  setBaud(baud: number): void;
}

/** ESP-IDF's `esp_ota_img_states_t`. A slot that the bootloader has no record of is "undefined". */
export type SlotState = "new" | "pending" | "valid" | "invalid" | "aborted" | "undefined";

/** The two firmware slots and the bootloader's record of them. Calls block, and throw if the flash fails. */
export interface AppSlots {
  /** Whether the bootloader gives up an image that restarts before it is confirmed. */
  readonly bootloaderRollsBack: boolean;
  readonly running: Pick<Flash, "read">;
  readonly idle: Flash;
  stateOf(slot: "running" | "idle"): SlotState;
  /** Drops the bootloader's record of the idle slot, which is about to be overwritten. */
  forgetIdle(): void;
  /** Makes the idle slot boot next, on trial. False if the image there does not verify. */
  activateIdle(): boolean;
  confirmRunning(): void;
  /** Makes the idle slot boot next, for good. False if it holds nothing to go back to. */
  rejectRunning(): boolean;
}

export interface Sha256 {
  update(bytes: Uint8Array): void;
  /** Ends the hash. */
  digest(): Uint8Array;
}

/** Expands a raw deflate stream at the reader's pace. */
export interface Inflater {
  /** Offers the next piece, once `read` has returned 0. `bytes` must stay as they are until it does so again. */
  push(bytes: Uint8Array): void;
  /** Returns how many bytes it gave: 0 if it needs more or the stream has ended, -1 if the stream is damaged. */
  read(into: Uint8Array): number;
  close(): void;
}

/** Work on every byte of a record or an update, which is too slow in a script. One hash and one inflater at a time. */
export interface Codecs {
  /** zlib's CRC. Pass an earlier result as `previous` to continue it. */
  crc32(bytes: Uint8Array, previous?: number): number;
  /** XMODEM's CRC. */
  crc16(bytes: Uint8Array): number;
  /** Null if there is none to be had, as with `openInflater`. */
  openSha256(): Sha256 | null;
  openInflater(): Inflater | null;
}

export interface GuardedLine {
  readonly pin: number;
  readonly activeLow: boolean;
}

export interface GuardInput extends GuardedLine {
  /** Active time adds up to this. Quiet time drains it, at half the rate. */
  readonly debounceMs: number;
  /** It is ignored for this long after `arm`. */
  readonly startGraceMs: number;
}

/** The inputs must be open for as long as the guard is. An output is dropped only while it is open, and never if PWM. */
export interface GuardPlan {
  /** Up to four, known by their places. */
  readonly inputs: readonly (GuardInput | undefined)[];
  readonly outputs: readonly GuardedLine[];
}

/** Why the guard latched: the place of an input, or a leave that ran out. */
export type GuardVerdict = number | "stall";

/**
 * Drops the outputs with no help from the script, even during a flash erase: on a confirmed input, 250 ms after the
 * last `renew`, and at once on a crash. The first two latch it until `disarm`.
 */
export interface Guard {
  /** Starts the watch and the first leave. It does nothing while armed or latched. */
  arm(): void;
  renew(): void;
  /** Takes an input for quiet for a while. */
  excuse(input: number, forMs: number): void;
  /** Drives an output. Unless it is armed, it switches none on. */
  write(pin: number, high: boolean): void;
  /** Drops the outputs and ends the watch. Returns why it had latched, if it had. */
  disarm(): GuardVerdict | undefined;
  /** Drops the outputs too. */
  close(): void;
}

export type ResetReason = "power" | "software" | "crash" | "watchdog" | "brownout";

export interface System {
  readonly resetReason: ResetReason;
  /** The error that stopped the script before this start, if that was the cause. */
  readonly lastWords?: string;
  /** Why the guard latched before this start, if the script did not live to hear of it. */
  readonly guardVerdict?: GuardVerdict;
  /** Once fed, the controller restarts if it goes unfed for two seconds. */
  feedWatchdog(): void;
  /** Restarts the controller; every pin floats until it is opened again. */
  restart(): void;
}

export interface Hardware {
  readonly clock: Clock;
  /** The settings partition. */
  readonly flash: Flash;
  readonly slots: AppSlots;
  readonly codecs: Codecs;
  readonly serial: SerialLine;
  readonly system: System;
  openI2c(options: I2cOptions): I2cBus;
  openSpi(options: SpiOptions): SpiDevice;
  /** `pin` is the output of a demodulating receiver, low during a mark. */
  openIrReceiver(pin: number, onFrame: IrListener): IrReceiver;
  openInput(pin: number): InputPin;
  /** The pin never shows the other level while it opens. */
  openOutput(pin: number, high: boolean): OutputPin;
  openAnalogInput(pin: number): AnalogInput;
  openAnalogOutput(pin: number): AnalogOutput;
  /**
   * One at a time. `onLatch` is called in a turn of its own, and perhaps after `disarm` has taken the verdict.
   * Without this port the script watches the inputs itself.
   */
  openGuard?(plan: GuardPlan, onLatch: () => void): Guard;
}
