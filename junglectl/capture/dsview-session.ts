/** DSView's .dsl files: a zip of a header and, for each probe, numbered blocks of one bit a sample. */
import { type Refusal, wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { ByteCursor } from "./byte-cursor.js";
import { firstDevice, rateHz } from "./sigrok-metadata.js";
import { checkSampleBytes, MAX_METADATA_BYTES } from "./sigrok-session.js";
import type { CaptureSource } from "./source.js";
import type { LevelSink, Waveform } from "./waveform.js";
import { unpack, walkZip } from "./zip.js";
import { baseName, damagedZip, zipDirectory, type ZipEntry } from "./zip-directory.js";

/** The largest DSLogic has as many. */
const MAX_PROBES = 32;
const BLOCK_PATH = /(?:^|\/)L-(\d{1,4})\/(\d{1,9})$/;
const UNKNOWN = -1;

export async function isDsviewSession(source: CaptureSource): Promise<boolean> {
  const names = new Set((await zipDirectory(source)).map(baseName));
  return names.has("header") && !names.has("metadata");
}

function unreadable(cause: string): Refusal {
  return wrongUse(`this DSView file ${cause}; in DSView, export the logic channels of the bus as VCD`);
}

async function readHeader(source: CaptureSource): Promise<Map<string, string>> {
  const header: number[] = [];
  await walkZip(source, {
    done: false,
    entry(name, size = 0) {
      if (name !== "header" || header.length > 0) return null;
      if (size > MAX_METADATA_BYTES) throw unreadable("has too long a header");
      return (bytes) => header.push(...bytes);
    },
  });
  return firstDevice(Uint8Array.from(header));
}

/** By probe number, each probe's in order. */
function blocksOf(entries: readonly ZipEntry[], header: ReadonlyMap<string, string>): [number, ZipEntry[]][] {
  const found = new Map<number, Map<number, ZipEntry>>();
  for (const entry of entries) {
    const [probe, block] = BLOCK_PATH.exec(entry.path)?.slice(1).map(Number) ?? [];
    if (probe !== undefined)
      found.set(probe, (found.get(probe) ?? new Map<number, ZipEntry>()).set(block, entry));
  }
  if (found.size === 0) throw unreadable("has no samples of a logic probe");
  if (found.size > MAX_PROBES) throw unreadable(`has more than ${MAX_PROBES} probes`);
  const count = Math.max(
    Number(header.get("total blocks")) || 0,
    ...[...found.values()].map(({ size }) => size),
  );
  return [...found]
    .sort(([a], [b]) => a - b)
    .map(([probe, blocks]) => {
      const ordered: ZipEntry[] = [];
      while (blocks.has(ordered.length)) ordered.push(blocks.get(ordered.length)!);
      if (ordered.length < count)
        throw damagedZip(`it lacks the samples in ${quote(`L-${probe}/${ordered.length}`)}`);
      return [probe, ordered];
    });
}

/** A header that leaves out the unused probes may number the rest anew. */
function namesOf(probes: readonly number[], header: ReadonlyMap<string, string>): string[] {
  const listed = [...header].filter(([key]) => /^probe\d+$/.test(key)).map(([, name]) => name);
  const renumbered = listed.length === probes.length && probes.some((probe) => !header.has(`probe${probe}`));
  return probes.map(
    (probe, index) => (renumbered ? listed[index] : header.get(`probe${probe}`)) || `${probe}`,
  );
}

async function* probeBytes(source: CaptureSource, blocks: readonly ZipEntry[]): AsyncGenerator<Uint8Array> {
  const cursor = new ByteCursor(source);
  try {
    for (const block of blocks) yield* unpack(cursor, block);
  } finally {
    await cursor.close();
  }
}

/** Takes the same stretch of every probe, and tells their changes in the order of time. */
class BitReader {
  readonly #sink: LevelSink;
  readonly #sampleMs: number;
  readonly #totalSamples: number;
  /** By channel: the byte that would mean no change. */
  readonly #steady: number[] = new Array<number>(MAX_PROBES).fill(UNKNOWN);
  #offset = 0;

  constructor(sink: LevelSink, sampleMs: number, totalSamples: number) {
    this.#sink = sink;
    this.#sampleMs = sampleMs;
    this.#totalSamples = totalSamples;
  }

  read(pieces: readonly Uint8Array[], length: number): void {
    const steady = this.#steady;
    for (let index = 0; index < length; index++) {
      let channel = 0;
      while (channel < pieces.length && pieces[channel][index] === steady[channel]) channel++;
      if (channel < pieces.length) this.#readByte(pieces, index);
    }
    this.#offset += length;
  }

  #readByte(pieces: readonly Uint8Array[], index: number): void {
    const first = 8 * (this.#offset + index);
    for (let bit = 0; bit < 8 && first + bit < this.#totalSamples; bit++) {
      for (let channel = 0; channel < pieces.length; channel++) {
        const level = (pieces[channel][index] >> bit) & 1;
        if (this.#steady[channel] === 0xff * level) continue;
        this.#steady[channel] = 0xff * level;
        this.#sink.level(channel, level, (first + bit) * this.#sampleMs);
      }
    }
  }
}

export async function openDsviewSession(source: CaptureSource): Promise<Waveform> {
  const header = await readHeader(source);
  const probes = blocksOf(await zipDirectory(source), header);
  const sizes = probes.map(([, blocks]) => blocks.reduce((sum, { bytes }) => sum + bytes, 0));
  checkSampleBytes(sizes[0] * sizes.length);
  if (sizes.some((size) => size !== sizes[0])) throw damagedZip("its probes differ in length");
  const sampleRateHz = rateHz(header.get("samplerate"));
  const totalSamples = Number(header.get("total samples")) || Infinity;
  const numbers = probes.map(([probe]) => probe);
  return {
    channels: namesOf(numbers, header).map((name) => [name]),
    timed: sampleRateHz !== null,
    async play(sink) {
      const reader = new BitReader(sink, 1000 / (sampleRateHz ?? 1), totalSamples);
      const streams = probes.map(([, blocks]) => probeBytes(source, blocks));
      let pieces: Uint8Array[] = streams.map(() => new Uint8Array(0));
      try {
        for (let length = -1; length !== 0 && !sink.done;) {
          for (const [channel, stream] of streams.entries())
            if (pieces[channel].length === 0)
              pieces[channel] = (await stream.next()).value ?? pieces[channel];
          length = Math.min(...pieces.map((piece) => piece.length));
          reader.read(pieces, length);
          pieces = pieces.map((piece) => piece.subarray(length));
        }
      } finally {
        for (const stream of streams) await stream.return(undefined);
      }
    },
  };
}
