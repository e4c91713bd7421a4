import { wrongUse } from "../../modules/support/refusal.js";
import { GLITCH_WIDTHS_MS, I2cDecoder } from "./i2c-decoder.js";
import type { LevelSink, Waveform } from "./waveform.js";

const MAX_ACTIVE_CHANNELS = 32;
const TRANSFERS_TO_BE_SURE = 5000;

/** One guess at the clock, the data and the width of a glitch, and how well it decodes. */
export class Trial {
  readonly scl: number;
  readonly sda: number;
  readonly glitchMs: number;
  readonly decoder: I2cDecoder;
  readonly addresses = new Set<number>();
  transfers = 0;
  untidy = 0;

  constructor(scl: number, sda: number, glitchMs: number) {
    this.scl = scl;
    this.sda = sda;
    this.glitchMs = glitchMs;
    this.decoder = new I2cDecoder(glitchMs, ({ address, bytes }) => {
      if (this.decoder.isEndingUntidily) return void this.untidy++;
      // Any slow signal beside a clock reads as all zeros or all ones.
      if ((address === 0 || address === 0x7f) && bytes.every((byte) => byte === 0)) return;
      this.transfers++;
      this.addresses.add(address);
    });
  }
}

interface Channel {
  level: number;
  changedAtMs: number;
  readonly trials: Trial[];
}

/** Tries every pairing at once. Most channels never change, so a pair joins only when both have. */
class Survey implements LevelSink {
  readonly trials: Trial[] = [];

  readonly #clocks: ReadonlySet<number>;
  readonly #datas: ReadonlySet<number>;
  readonly #glitchWidthsMs: readonly number[];
  readonly #channels: (Channel | undefined)[] = [];
  readonly #active = new Set<number>();
  readonly #candidates: ReadonlySet<number>;

  constructor(clocks: readonly number[], datas: readonly number[], timed: boolean) {
    this.#clocks = new Set(clocks);
    this.#datas = new Set(datas);
    this.#candidates = new Set([...clocks, ...datas]);
    this.#glitchWidthsMs = timed ? GLITCH_WIDTHS_MS : [0];
  }

  /** With more than two channels, a second bus may yet wake up. */
  get done(): boolean {
    return this.#candidates.size <= 2 && this.trials.some((trial) => trial.transfers >= TRANSFERS_TO_BE_SURE);
  }

  level(index: number, level: number, timeMs: number): void {
    if (!this.#candidates.has(index)) return;
    const channel = (this.#channels[index] ??= { level, changedAtMs: timeMs, trials: [] });
    if (channel.level === level) return;
    if (!this.#active.has(index)) this.#activate(index);
    channel.level = level;
    channel.changedAtMs = timeMs;
    for (const trial of channel.trials) trial.decoder.set(trial.scl === index, level, timeMs);
  }

  #activate(index: number): void {
    if (this.#active.size === MAX_ACTIVE_CHANNELS)
      throw wrongUse(`more than ${MAX_ACTIVE_CHANNELS} channels change; name the bus with --scl and --sda`);
    for (const other of this.#active) {
      if (this.#clocks.has(index) && this.#datas.has(other)) this.#pair(index, other, true);
      if (this.#clocks.has(other) && this.#datas.has(index)) this.#pair(index, other, false);
    }
    this.#active.add(index);
  }

  #pair(woken: number, other: number, wokenIsClock: boolean): void {
    const first = this.#channels[other]!;
    const second = this.#channels[woken]!;
    for (const glitchMs of this.#glitchWidthsMs) {
      const trial = wokenIsClock ? new Trial(woken, other, glitchMs) : new Trial(other, woken, glitchMs);
      // The other channel's last edge may have been the first start condition.
      trial.decoder.set(wokenIsClock, second.level, first.changedAtMs);
      trial.decoder.set(!wokenIsClock, first.level ^ 1, first.changedAtMs);
      trial.decoder.set(!wokenIsClock, first.level, first.changedAtMs);
      for (const list of [this.trials, first.trials, second.trials]) list.push(trial);
    }
  }
}

/** The best trial of each pair of channels that carries any transfer, busiest first. */
export async function surveyBuses(
  waveform: Waveform,
  clocks: readonly number[],
  datas: readonly number[],
): Promise<Trial[]> {
  const survey = new Survey(clocks, datas, waveform.timed);
  await waveform.play(survey);
  for (const trial of survey.trials) trial.decoder.finish();
  const ranked = survey.trials
    .filter((trial) => trial.transfers > 0)
    .sort((a, b) => b.transfers - a.transfers || a.decoder.damaged - b.decoder.damaged);
  return ranked.filter(
    (trial) => ranked.find(({ scl, sda }) => scl === trial.scl && sda === trial.sda) === trial,
  );
}
