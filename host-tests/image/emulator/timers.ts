/**
 * The firmware leaves these timers unused. They give the test the emulator's time, and raise the
 * interrupts of the peripherals that the test plays.
 */
const [FRC1, FRC2] = [0x3ff47000, 0x3ff47020].map((at) => ({
  load: at,
  count: at + 4,
  control: at + 8,
  alarm: at + 16,
}));
const FRC_ENABLED = 0x80;
/** QEMU repeats an alarm only on a timer that stands still. */
const FRC_STOPPED_REPEATING = 0x40;
/** Undivided, as QEMU miscounts with a prescaler. */
const FRC_TICKS_PER_US = 80;

const GROUPS = [0x3ff5f000, 0x3ff60000];
const TIMER = { config: 0, alarmLow: 0x10, reload: 0x20, stride: 0x24 };
const GROUP = { interruptsEnabled: 0x98, clearInterrupts: 0xa4 };
/** Enabled, counting up in microseconds, with the alarm on. */
const ALARM_IN_US = (0xc0000000 | (80 << 13) | (1 << 10)) >>> 0;
const LEVEL_INTERRUPT = 1 << 11;

const ROUTES = [0x3ff00104, 0x3ff00218];
const NO_ROUTE = 6;

/** Spare timers by group and number, with their places in the interrupt matrix. */
export const SPARE_TIMERS = [
  { group: 0, number: 0, source: 14 },
  { group: 0, number: 1, source: 15 },
  { group: 1, number: 0, source: 18 },
];

/**
 * At each stop, QEMU takes the processor for idle and moves its clock on to the next timer that is due. So one always
 * is within a tick, and within `LEASH_US` after a stop, since a driver touches its registers in bursts. A short tick
 * is slow to emulate, so it goes by how much the timing matters.
 */
export const TICK_US = { infrared: 4, on: 50, standby: 250 };
const LEASH_US = 2;

export class EmulatorClock {
  /** Since the power came on. */
  nowUs = 0;
  #debug;
  #count = 0;
  #tickUs;

  constructor(debug) {
    this.#debug = debug;
  }

  /** After each reset. */
  start() {
    const debug = this.#debug;
    debug.writeWord(FRC2.control, FRC_ENABLED);
    debug.writeWord(FRC2.load, 0);
    this.#count = 0;
    debug.writeWord(FRC1.control, FRC_STOPPED_REPEATING);
    debug.writeWord(FRC1.load, 0);
    this.#tickUs = undefined;
  }

  /** Returns the step, which only `accept` makes count: across a reset it means nothing. */
  async look() {
    return ((await this.#debug.readWord(FRC2.count)) - this.#count) >>> 0;
  }

  accept(ticks) {
    this.#count = (this.#count + ticks) >>> 0;
    this.nowUs += ticks / FRC_TICKS_PER_US;
  }

  leash(tickUs) {
    if (tickUs !== this.#tickUs)
      this.#debug.writeWord(FRC1.alarm, (this.#tickUs = tickUs) * FRC_TICKS_PER_US);
    this.#debug.writeWord(FRC2.alarm, (this.#count + LEASH_US * FRC_TICKS_PER_US) >>> 0);
  }
}

/** A peripheral's interrupt, raised on time by a spare timer that is routed wherever the firmware routes the real one. */
export class InterruptLine {
  #debug;
  #timer;
  #source;
  #dueUs;
  #routes = [NO_ROUTE, NO_ROUTE];
  #armed = "";

  /** `dueUs` says from when on the line is high, or Infinity. */
  constructor(debug, timer, source, dueUs) {
    this.#debug = debug;
    this.#timer = timer;
    this.#source = source;
    this.#dueUs = dueUs;
  }

  get watches() {
    return ROUTES.map((routes) => ({ kind: "write", address: routes + 4 * this.#source }));
  }

  write(address, value) {
    this.#debug.writeWord(address, value);
    this.#routes[address < ROUTES[1] ? 0 : 1] = value;
  }

  reset() {
    this.#routes = [NO_ROUTE, NO_ROUTE];
    // So that `follow` disarms the timer, which a reset of the processor leaves running.
    this.#armed = undefined;
  }

  /** Brings the timer into line, before the processors run on. */
  async follow(nowUs) {
    const dueUs = this.#routes.every((route) => route === NO_ROUTE) ? Infinity : this.#dueUs();
    const wanted = dueUs === Infinity ? "" : `${dueUs} ${this.#routes}`;
    if (wanted === this.#armed) return;
    this.#armed = wanted;
    const debug = this.#debug;
    const { group, number, source } = this.#timer;
    const timer = GROUPS[group] + number * TIMER.stride;
    debug.writeWord(timer + TIMER.config, 0);
    debug.writeWord(GROUPS[group] + GROUP.clearInterrupts, 1 << number);
    // Clearing any interrupt of the group lowers this one's line as well, so it is routed only while it is armed.
    ROUTES.forEach((routes, cpu) =>
      debug.writeWord(routes + 4 * source, wanted ? this.#routes[cpu] : NO_ROUTE),
    );
    if (!wanted) return;
    const enabled = GROUPS[group] + GROUP.interruptsEnabled;
    debug.writeWord(enabled, (await debug.readWord(enabled)) | (1 << number));
    debug.writeWord(timer + TIMER.reload, 1);
    debug.writeWord(timer + TIMER.alarmLow, Math.max(1, Math.ceil(dueUs - nowUs) + 1));
    debug.writeWord(timer + TIMER.config, (ALARM_IN_US | LEVEL_INTERRUPT) >>> 0);
  }
}
