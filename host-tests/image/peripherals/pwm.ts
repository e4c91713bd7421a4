const LEDC = 0x3ff59000;
const CHANNEL = { setup: 0, duty: 8, start: 12, stride: 20, count: 16 };
const TIMERS = 0x140;
const OUTPUT_ENABLED = 1 << 2;
const START = 2 ** 31;
const FIRST_SIGNAL = 71;

/** The LED controller. A pin that it drives shows the mean of its pulses, as it does behind its filter. */
export class Pwm {
  watches = [{ kind: "access", address: LEDC, bytes: 0x194 }];
  #gpio;
  #registers = new Map();

  constructor(gpio) {
    this.#gpio = gpio;
  }

  read(address) {
    return this.#registers.get(address) ?? 0;
  }

  write(address, value) {
    const offset = address - LEDC;
    const channel = Math.floor(offset / CHANNEL.stride);
    const starts = channel < CHANNEL.count && offset % CHANNEL.stride === CHANNEL.start && value >= START;
    this.#registers.set(address, starts ? value - START : value);
    if (!starts) return;
    const first = LEDC + channel * CHANNEL.stride;
    const setup = this.read(first + CHANNEL.setup);
    // The second eight channels have four timers of their own.
    const bits = this.read(LEDC + TIMERS + 8 * (4 * (channel >> 3) + (setup & 3))) & 0x1f;
    const fraction = Math.min(1, (this.read(first + CHANNEL.duty) >> 4) / 2 ** bits);
    this.#gpio.signals.set(FIRST_SIGNAL + channel, setup & OUTPUT_ENABLED ? fraction : 0);
    this.#gpio.drivePins();
  }
}
