import { signal } from "@preact/signals";
import { CameraAlignment, type CameraResult, type CameraRound } from "../../camera-loop/alignment.js";
import { PhotoUnusable } from "../../camera-loop/screen.js";
import { describeRound } from "../../camera-loop/describe.js";
import { OWN_GRID } from "../../camera-loop/crosshatch.js";
import type { Trial } from "../../camera-loop/trial.js";
import { type Measurement, measurePixels } from "../../photo/measure.js";
import type { Verdict } from "../../server/protocol.js";
import type { Bench } from "../bench.js";

export interface ShownPhoto {
  readonly pixels: ImageData;
  /** Absent if it was refused. */
  readonly measurement?: Measurement;
  /** An alignment has acted on it, so it no longer shows the picture. */
  readonly isSpent?: boolean;
}

/** Long enough for the browser to draw before the measuring holds it up. */
const PAINT_MS = 30;

/** The Camera tab's photos and its alignment. None of its methods rejects: each leaves a `verdict`. */
export class CameraDesk {
  readonly grid = signal(OWN_GRID);
  readonly busy = signal(false);
  readonly photo = signal<ShownPhoto | null>(null);
  readonly verdict = signal<Verdict | null>(null);
  readonly alignment = signal<CameraAlignment | null>(null);
  /** Of the alignment that is running, or that ran last. */
  readonly history = signal<{ readonly fieldHz: number; readonly rounds: readonly CameraRound[] } | null>(
    null,
  );
  readonly result = signal<CameraResult | null>(null);
  readonly #bench: Bench;
  /** Values that could not be taken back, as the set was out of reach. */
  #stranded: Trial | undefined;

  constructor(bench: Bench) {
    this.#bench = bench;
  }

  /** Measures a photo, and hands it to the alignment if one is running. */
  offer(load: () => Promise<ImageData>): Promise<Verdict> {
    return this.#attempt(async () => {
      const figures = await this.#measure(load).catch(({ message }: Error) =>
        Promise.reject(new PhotoUnusable(message)),
      );
      return this.alignment.value
        ? this.#feed(figures)
        : "the photo is measured; press Align on the workbench page to act on it";
    });
  }

  /** Begins with the photo that is showing. */
  align(): Promise<Verdict> {
    return this.#attempt(async () => {
      this.alignment.value = await CameraAlignment.begin(this.#bench.connection);
      this.result.value = this.history.value = null;
      return this.#feed(this.photo.value!.measurement!.figures);
    });
  }

  keep(): Promise<Verdict> {
    return this.#attempt(() => this.#save().then(() => "the values are saved"));
  }

  giveUp(): Promise<Verdict> {
    return this.#attempt(() => this.#takeBack());
  }

  /** Call it when the set answers again. */
  async recover(): Promise<void> {
    if (this.#stranded && !this.busy.value) await this.giveUp();
  }

  async #measure(load: () => Promise<ImageData>): Promise<Measurement["figures"]> {
    this.photo.value = null;
    await new Promise((resolve) => setTimeout(resolve, PAINT_MS));
    const pixels = await load();
    this.photo.value = { pixels };
    const grid = this.grid.value;
    const measurement = measurePixels(pixels, this.alignment.value?.knowing(grid) ?? grid);
    this.photo.value = { pixels, measurement };
    return measurement.figures;
  }

  async #feed(figures: Measurement["figures"]): Promise<string> {
    const alignment = this.alignment.value!;
    const isDone = await alignment.take(figures, this.grid.value);
    this.photo.value = { ...this.photo.value!, isSpent: true };
    this.history.value = { fieldHz: alignment.trial.place.fieldHz, rounds: [...alignment.rounds] };
    if (isDone) await this.#save();
    return describeRound(alignment.rounds, isDone);
  }

  async #save(): Promise<void> {
    this.result.value = await this.alignment.value!.save();
    this.alignment.value = null;
  }

  async #takeBack(): Promise<string> {
    this.#stranded = this.alignment.value?.trial ?? this.#stranded;
    this.alignment.value = null;
    try {
      await this.#stranded?.takeBack();
    } catch {
      return "the old values will be put back when the set answers again";
    }
    this.#stranded = undefined;
    return "the old values are back";
  }

  async #attempt(work: () => Promise<string>): Promise<Verdict> {
    if (this.busy.value)
      return { isGood: false, text: "the last photo is still being measured; take another" };
    this.busy.value = true;
    this.verdict.value = null;
    let verdict: Verdict;
    try {
      verdict = { isGood: true, text: await work() };
    } catch (error) {
      const endsIt = this.alignment.value && !(error instanceof PhotoUnusable);
      verdict = {
        isGood: false,
        text: (error as Error).message + (endsIt ? `; ${await this.#takeBack()}` : ""),
      };
    }
    this.busy.value = false;
    this.verdict.value = verdict;
    this.#bench.changed();
    return verdict;
  }
}
