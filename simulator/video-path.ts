import type { IfStage } from "./if-stage.js";
import { Random } from "./random.js";
import { type FieldHz, fieldPeriodMs, isSameVideo, type VideoSignal } from "./signal.js";
import type { Timeline } from "./timeline.js";

export type ExternalInput = "av" | "yc";
export type VideoInput = "tuner" | ExternalInput;

const SYNC_MS = 20;
const WEAK_SYNC_MS = 40;
const WEAK_UNDER_DBUV = 45;
const NO_SYNC_UNDER_DBUV = 30;
const FALSE_LOCK_PROBABILITY = 0.02;
const FIELDS_TO_COUNT_RATE = 4;

/** The input switch, the sync separator and the 50/60 counter. */
export class VideoPath {
  /** Called while the old picture is still the current one. */
  beforeChange: () => void = () => {};
  /** Called whenever the line must look for sync afresh. */
  onLockLoss: () => void = () => {};
  readonly #time: Timeline;
  readonly #ifStage: IfStage;
  readonly #slowdown: number;
  readonly #falseLocks: Random;
  readonly #sources: Record<ExternalInput, VideoSignal | null> = { av: null, yc: null };
  #input: VideoInput = "tuner";
  #swappedFor: ExternalInput | null = null;
  #generatedHz: FieldHz | null = null;
  #generatedSinceMs = 0;
  #freeRunning = false;
  #readyAtMs = Infinity;
  #signal: VideoSignal | null = null;
  #levelDbuv = 0;
  #tunerMuted = false;
  #videoAtMs = Infinity;
  #syncAtMs = Infinity;
  #oldFieldHz: FieldHz = 50;

  constructor(time: Timeline, ifStage: IfStage, seed: number, slowdown: number) {
    this.#time = time;
    this.#ifStage = ifStage;
    this.#slowdown = slowdown;
    this.#falseLocks = new Random(seed, "false lock");
    ifStage.onVideoChange = (atMs) => {
      if (this.#mainSource === "tuner") this.#restart(atMs);
    };
  }

  get input(): VideoInput {
    return this.#input;
  }

  /** Whether the picture comes by the composite path, where the character generator sits. */
  get isComposite(): boolean {
    return this.#input !== "yc";
  }

  /** The picture that the sync separator has locked to, if any. */
  get lockedSignal(): VideoSignal | null {
    return this.hasSync ? this.#signal : null;
  }

  /** Infinite on an external input, which has no noise. */
  get levelDbuv(): number {
    return this.#levelDbuv;
  }

  get syncAtMs(): number {
    this.#ifStage.followDrift();
    return this.#syncAtMs;
  }

  get hasSync(): boolean {
    return this.#time.nowMs >= this.syncAtMs;
  }

  /** To a source, or to the character generator. */
  get isLineLocked(): boolean {
    return this.#followsGenerator || this.hasSync;
  }

  /** Whether there is sync to be had, even if the line runs free. */
  get hasVideo(): boolean {
    this.#ifStage.followDrift();
    return this.#time.nowMs >= this.#videoAtMs || (this.#generatedHz !== null && this.isComposite);
  }

  get fieldHz(): FieldHz {
    return this.fieldHzAt(this.#time.nowMs);
  }

  /** The 50/60 flag at a time since the picture last changed. */
  fieldHzAt(atMs: number): FieldHz {
    return this.countedHzAt(atMs) ?? this.#oldFieldHz;
  }

  /** Undefined until enough fields have been counted. */
  countedHzAt(atMs: number): FieldHz | undefined {
    this.#ifStage.followDrift();
    const sourceHz = this.#signal?.fieldHz;
    if (sourceHz && atMs >= this.#syncAtMs + this.#countMs(sourceHz)) return sourceHz;
    const generatedHz = this.#followsGenerator ? this.#generatedHz! : undefined;
    const generatedForMs = Math.min(atMs, this.#syncAtMs) - this.#generatedSinceMs;
    return generatedHz && generatedForMs >= this.#countMs(generatedHz) ? generatedHz : undefined;
  }

  isConnected(input: ExternalInput): boolean {
    return this.#sources[input] !== null;
  }

  /** What one read of a lock bit or pin says. The character generator's own sync is as good as a station's. */
  sampleLock(): boolean {
    return this.#followsGenerator || this.sampleSourceLock();
  }

  /** One look at the source itself: noise sometimes passes for sync. */
  sampleSourceLock(): boolean {
    if (this.hasSync) return true;
    return this.#readyAtMs !== Infinity && this.#falseLocks.chance(FALSE_LOCK_PROBABILITY);
  }

  powerUp(readyAtMs: number, fieldHz: FieldHz): void {
    this.#readyAtMs = readyAtMs;
    this.#restart(this.#time.nowMs);
    this.#oldFieldHz = fieldHz;
  }

  powerDown(): void {
    this.#readyAtMs = Infinity;
    this.#restart(this.#time.nowMs);
  }

  /** A free-running line oscillator locks to nothing. */
  select(input: VideoInput, freeRunning: boolean): void {
    if (input === this.#input && freeRunning === this.#freeRunning) return;
    this.#ifStage.followDrift();
    this.#input = input;
    this.#freeRunning = freeRunning;
    this.#restart(this.#time.nowMs);
  }

  muteTuner(muted: boolean): void {
    if (muted === this.#tunerMuted) return;
    this.#ifStage.followDrift();
    this.#tunerMuted = muted;
    if (this.#mainSource === "tuner") this.#restart(this.#time.nowMs);
  }

  connect(input: ExternalInput, signal: VideoSignal | null): void {
    if (isSameVideo(signal, this.#sources[input])) return;
    this.#sources[input] = signal;
    if (input === this.#mainSource) this.#restart(this.#time.nowMs);
  }

  /** The rate at which the character generator makes sync while the source has none. */
  generateSync(fieldHz: FieldHz | null): void {
    if (fieldHz === this.#generatedHz) return;
    this.beforeChange();
    this.#oldFieldHz = this.fieldHz;
    this.#generatedHz = fieldHz;
    this.#generatedSinceMs = this.#time.nowMs;
    if (!this.hasSync) this.onLockLoss();
  }

  /** Puts the inset's source in place of the selected one, or with null takes it out again. */
  swapFor(input: ExternalInput | null): void {
    if (input === this.#swappedFor) return;
    this.#ifStage.followDrift();
    this.#swappedFor = input;
    this.#restart(this.#time.nowMs);
  }

  get #mainSource(): VideoInput {
    return this.#swappedFor ?? this.#input;
  }

  get #followsGenerator(): boolean {
    return this.#generatedHz !== null && this.isComposite && !this.#freeRunning;
  }

  #countMs(fieldHz: FieldHz): number {
    return FIELDS_TO_COUNT_RATE * fieldPeriodMs(fieldHz) * this.#slowdown;
  }

  #restart(atMs: number): void {
    this.beforeChange();
    this.#oldFieldHz = this.fieldHzAt(atMs);
    if (atMs >= this.#syncAtMs) this.#generatedSinceMs = atMs;
    let videoFromMs = Math.max(atMs, this.#readyAtMs);
    const source = this.#mainSource;
    if (source === "tuner") {
      const carrier = this.#ifStage.carrier;
      this.#signal = carrier?.isPicture && !this.#tunerMuted ? carrier.station : null;
      this.#levelDbuv = carrier?.station.levelDbuv ?? 0;
      videoFromMs = Math.max(videoFromMs, this.#ifStage.lockedAtMs);
    } else {
      this.#signal = this.#sources[source];
      this.#levelDbuv = Infinity;
    }
    const isUsable = this.#signal !== null && this.#levelDbuv >= NO_SYNC_UNDER_DBUV;
    const delayMs = this.#levelDbuv < WEAK_UNDER_DBUV ? WEAK_SYNC_MS : SYNC_MS;
    this.#videoAtMs = isUsable ? videoFromMs + delayMs * this.#slowdown : Infinity;
    this.#syncAtMs = this.#freeRunning ? Infinity : this.#videoAtMs;
    this.onLockLoss();
  }
}
