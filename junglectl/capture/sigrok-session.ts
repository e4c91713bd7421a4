/** sigrok's .sr files: a zip of metadata and raw samples. */
import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { parseMetadata, type SessionMetadata } from "./sigrok-metadata.js";
import { type CaptureSource, MAX_CAPTURE_BYTES } from "./source.js";
import type { LevelSink, Waveform } from "./waveform.js";
import { walkZip } from "./zip.js";

/** Almost three minutes of eight channels at 24 MHz. */
export const MAX_SAMPLE_BYTES = 2 ** 32;
export const MAX_METADATA_BYTES = 65536;
const MAX_PASSES = 1000;

export function checkSampleBytes(bytes: number): void {
  if (bytes > MAX_SAMPLE_BYTES)
    throw wrongUse(
      `the session unpacks to more than ${MAX_SAMPLE_BYTES / 2 ** 30} GiB; sample at 1 to 4 MHz`,
    );
}

class SampleReader {
  readonly #sink: LevelSink;
  readonly #sampleMs: number;
  readonly #channelOfBit: number[] = [];
  readonly #previous: Uint8Array;
  #offset = 0;

  constructor({ bytesPerSample, sampleRateHz, probes }: SessionMetadata, sink: LevelSink) {
    this.#sink = sink;
    this.#sampleMs = 1000 / (sampleRateHz ?? 1);
    this.#previous = new Uint8Array(bytesPerSample);
    probes.forEach(({ bit }, channel) => (this.#channelOfBit[bit] = channel));
  }

  read(bytes: Uint8Array): void {
    checkSampleBytes(this.#offset + bytes.length);
    const previous = this.#previous;
    const lanes = previous.length;
    let lane = this.#offset % lanes;
    // Every bit of the first sample is news.
    for (let index = 0; index < bytes.length && this.#offset + index < lanes; index++)
      previous[lane + index] = ~bytes[index];
    for (let index = 0; index < bytes.length; index++) {
      if (bytes[index] !== previous[lane]) this.#change(lane, bytes[index], this.#offset + index);
      if (++lane === lanes) lane = 0;
    }
    this.#offset += bytes.length;
  }

  #change(lane: number, byte: number, offset: number): void {
    const timeMs = Math.floor(offset / this.#previous.length) * this.#sampleMs;
    const changed = byte ^ this.#previous[lane];
    this.#previous[lane] = byte;
    for (let bit = 0; changed >> bit; bit++) {
      const channel = this.#channelOfBit[8 * lane + bit];
      if ((changed >> bit) & 1 && channel !== undefined) this.#sink.level(channel, (byte >> bit) & 1, timeMs);
    }
  }
}

async function readContents(source: CaptureSource): Promise<[SessionMetadata, Map<string, number>]> {
  const sizes = new Map<string, number>();
  const metadata: number[] = [];
  await walkZip(source, {
    done: false,
    entry(name, size = 0) {
      const isMetadata = name === "metadata" && !sizes.has(name);
      sizes.set(name, size);
      if (!isMetadata) return null;
      return (bytes) => {
        if (metadata.length + bytes.length > MAX_METADATA_BYTES)
          throw wrongUse("the session's metadata is too long");
        for (const byte of bytes) metadata.push(byte);
      };
    },
  });
  if (!sizes.has("metadata"))
    throw wrongUse(
      "this zip is not a sigrok session or a DSView capture; from a Saleae .sal file, export the I2C analyzer's table",
    );
  return [parseMetadata(Uint8Array.from(metadata)), sizes];
}

function partNames(stem: string, sizes: ReadonlyMap<string, number>): string[] {
  if (sizes.has(stem)) return [stem];
  const numbered = [...sizes.keys()].filter(
    (name) => name.startsWith(stem) && /^-\d+$/.test(name.slice(stem.length)),
  );
  const parts = Array.from({ length: Math.max(1, numbered.length) }, (_, index) => `${stem}-${index + 1}`);
  const missing = parts.find((name) => !sizes.has(name));
  if (missing) throw wrongUse(`the session lacks its samples in ${quote(missing)}`);
  return parts;
}

export async function openSession(source: CaptureSource): Promise<Waveform> {
  const [metadata, sizes] = await readContents(source);
  const parts = partNames(metadata.captureFile, sizes);
  checkSampleBytes(parts.reduce((sum, name) => sum + sizes.get(name)!, 0));
  return {
    channels: metadata.probes.map(({ name }) => [name]),
    timed: metadata.sampleRateHz !== null,
    async play(sink) {
      const reader = new SampleReader(metadata, sink);
      let next = 0;
      // A zip that was packed again may hold its parts in any order. Another pass costs no memory.
      for (let pass = 0; next < parts.length && !sink.done; pass++) {
        if (pass === MAX_PASSES || pass * source.size > 4 * MAX_CAPTURE_BYTES)
          throw wrongUse("the session's parts are too far out of order; save it again from sigrok");
        await walkZip(source, {
          get done() {
            return sink.done;
          },
          entry(name) {
            if (name !== parts[next]) return null;
            next++;
            return (bytes) => reader.read(bytes);
          },
        });
      }
    },
  };
}
