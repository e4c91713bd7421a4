/** Channels are numbered by their place in `Waveform.channels`. A level is 0 or 1, and may be repeated. */
export interface LevelSink {
  /** Set when the rest of the capture is not needed. */
  readonly done: boolean;
  level(channel: number, level: number, timeMs: number): void;
}

/** Sampled logic levels, whatever file they came in. */
export interface Waveform {
  /** Each channel's names. The first is the one to show. */
  readonly channels: readonly (readonly string[])[];
  /** False where the file states no unit of time, so that times only give the order. */
  readonly timed: boolean;
  play(sink: LevelSink): Promise<void>;
}
