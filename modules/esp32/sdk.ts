/**
 * What the ports use of Moddable SDK 8.2.3 and of our own C, as their sources behave. The SDK's own typings lack
 * `close` on three of these classes, the I²C timeout and the ADC's options.
 *
 * C takes buffers only as views of single bytes, and throws on any other typed array.
 */

export interface I2cDevice {
  /** Throws on a missing acknowledge or a timeout. An empty write probes instead, and returns 1 on failure. */
  write(bytes: Uint8Array): 1 | undefined;
  read(into: Uint8Array): number;
  close(): void;
}

export interface I2cDeviceOptions {
  data: number;
  clock: number;
  hz: number;
  address: number;
  timeout: number;
}

export interface Digital {
  /** Throws on an output, even an open-drain one. */
  read(): 0 | 1;
  write(level: 0 | 1): void;
  /** Leaves the internal pull-up on. */
  close(): void;
}

export interface DigitalClass {
  new (options: { pin: number; mode: number; initialValue?: 0 | 1 }): Digital;
  readonly Input: number;
  readonly InputPullUp: number;
  readonly Output: number;
  readonly OutputOpenDrain: number;
}

export interface Analog {
  readonly resolution: number;
  /** Undefined if the conversion failed. */
  read(): number | undefined;
  /** Leaves the pad switched to the ADC. */
  close(): void;
}

export interface AnalogOptions {
  pin: number;
  esp32: { attenuation: number; calibrated: boolean };
}

export interface Pwm {
  write(duty: number): void;
  /** Leaves the pin driven. */
  close(): void;
}

export interface Spi {
  transfer(bytes: Uint8Array): void;
  close(): void;
}

/** An option counts as given even if it is undefined. */
export interface SdkSpiOptions {
  port: number;
  clock: number;
  out: number;
  in?: number;
  hz: number;
}

export interface Digest {
  write(bytes: Uint8Array): void;
  close(): ArrayBuffer;
}

export interface Partition {
  status(): { size: number; blockLength: number };
  read(into: Uint8Array, offset: number): number;
  write(bytes: Uint8Array, offset: number): void;
  eraseBlock(start: number, end: number): void;
}

export interface Timers {
  set(callback: () => void, delayMs: number, repeatMs: number): object;
  schedule(timer: object, delayMs: number, repeatMs: number): void;
  clear(timer: object | undefined): void;
}

export interface Readable {
  read(): number | undefined;
}

export interface Natives {
  /** An `esp_reset_reason_t`. */
  resetCode(): number;
  /** Whether `trapAborts` has been called since the power came on. */
  wasRunning(): boolean;
  /** Why XS stopped before this start, in ASCII, or "". `trapAborts` wipes it. */
  lastWords(): string;
  /** From now on, a restart that `restart` did not ask for counts as a panic, and leaves last words if it can. */
  trapAborts(): void;
  restart(): void;
  feedWatchdog(): void;
  /** Whether the pin exists and neither the flash chip nor an ESP-IDF driver holds it. */
  isPinFree(pin: number): boolean;
  /** Turns off the pin's driver and pulls, and switches its pad back to GPIO. */
  floatPin(pin: number): void;

  /**
   * Calls `listener` once, in a turn of its own, when an `EVENT` has come: also one that came before this call but
   * after the last `readUart` or `readCapture`. It replaces that event's earlier listener.
   */
  wakeOn(event: number, listener: () => void): void;
  /** Reads `io` again and again, and calls `listener` at each value out of range. Returns a timer, to be cleared. */
  watchPin(io: Readable, least: number, most: number, everyMs: number, listener: () => void): object;

  /** As the method of `I2cBus`, but it throws what the device's `write` throws. */
  writeRegisters(device: I2cDevice, image: Uint8Array, order: Uint8Array, from: number, count: number): void;
  /** As the method of `AnalogInput`, into 16-bit words. Each count is rounded up to millivolts. */
  readBurst(io: Analog, into: Uint8Array, readsEach: number, fullScaleMv: number, topCount: number): number;

  /** A verdict of guard-core.h that was not taken before the reset, or -1. After a power cut it is noise. */
  takeKeptVerdict(): number;
  /** Drops the guard's outputs, and leaves it with no pins. */
  resetGuard(): void;
  watchInput(input: number, pin: number, activeLow: boolean, debounceMs: number, graceMs: number): void;
  holdOutput(pin: number, activeLow: boolean): void;
  /** These are the methods of `Guard`. */
  armGuard(): void;
  renewGuard(): void;
  excuseInput(input: number, forMs: number): void;
  writeGuarded(pin: number, high: boolean): void;
  disarmGuard(): number;

  /** Installs ESP-IDF's driver, with a receive buffer that is filled even while the flash is busy. */
  openUart(port: number, transmitPin: number, receivePin: number, baud: number, bufferBytes: number): void;
  /** Neither waits. Both return how many bytes they moved; `writeUart` fills only the FIFO. */
  readUart(port: number, into: Uint8Array): number;
  writeUart(port: number, bytes: Uint8Array): number;
  /** First waits for the transmitter to finish. */
  setUartBaud(port: number, baud: number): void;

  /** Starts the one infrared capture, which keeps up to 256 edges, even while the flash is busy. */
  openCapture(pin: number): void;
  /**
   * The oldest edges as 32-bit words: `Time.microseconds` shifted up by one, and the new level. Returns how many, or
   * -1 where edges were lost because too many were waiting.
   */
  readCapture(into: Uint8Array): number;
  closeCapture(): void;

  /** The bootloader's `CONFIG_BOOTLOADER_PROJECT_VER`, or 0 if it has no description. */
  bootloaderVersion(): number;
  /** An `esp_ota_img_states_t`; -1 is undefined. */
  slotState(idle: boolean): number;
  forgetIdleSlot(): void;
  activateIdleSlot(): boolean;
  confirmRunningSlot(): void;
  rejectRunningSlot(): boolean;

  /** Takes and gives the CRC as a signed integer. */
  crc32(bytes: Uint8Array, previous: number): number;
  crc16(bytes: Uint8Array): number;
  /** Starts the one inflater afresh. False if it would leave too little memory. */
  openInflater(): boolean;
  /** Goes on through `input`, from its start if `isNew`. Returns as `Inflater.read` does. */
  inflate(input: Uint8Array, isNew: boolean, into: Uint8Array): number;
  closeInflater(): void;
}

export interface Sdk {
  readonly I2C: new (options: I2cDeviceOptions) => I2cDevice;
  readonly Digital: DigitalClass;
  readonly Analog: new (options: AnalogOptions) => Analog;
  readonly PWM: new (options: { pin: number; hz: number; resolution: number }) => Pwm;
  readonly SPI: new (options: SdkSpiOptions) => Spi;
  readonly Digest: new (kind: "SHA256") => Digest;
  readonly flash: { open(options: { path: string }): Partition };
  readonly Timer: Timers;
  /** A 64-bit count, as a double. */
  readonly Time: { readonly microseconds: number };
  readonly natives: Natives;
}
