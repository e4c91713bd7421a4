/** Aligns a set from photos, for the command line and the page alike. It uses nothing of Node. */
import type { FieldHz } from "../../chips/signal.js";
import type { Profile } from "../../modules/board/profile.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Connection } from "../link/connection.js";
import type { Grid, PictureFigures } from "../photo/figures.js";
import { type Leftover, leftoversOf, type Reach } from "./leftovers.js";
import { askProfileOf, askScreen, PhotoUnusable } from "./screen.js";
import { followMiddle, looksUnmoved } from "./sequel.js";
import { axesOf, expectedOf, Solver, type Values } from "./solver.js";
import { errorsOf, FIGURE_NAMES, type FigureName, quantityOf, type Targets, targetsFor } from "./targets.js";
import { Trial } from "./trial.js";

export interface CameraRound {
  readonly figures: PictureFigures;
  readonly targets: Targets;
  /** The figures that the chip has a control for. */
  readonly driven: readonly FigureName[];
  /** The controls as the photo shows them, and as they were left for the next. */
  readonly shown: Values;
  readonly moved: Values;
}

export interface CameraResult {
  readonly seconds: number;
  /** The photos that were used. */
  readonly rounds: number;
  readonly fieldHz: FieldHz;
  /** The input whose own values were aligned, or null for those that all inputs share. */
  readonly input: string | null;
  readonly controls: Values;
  /** Of the last photo. Unless `confirmed`, controls have moved since. */
  readonly figures: PictureFigures;
  readonly targets: Targets;
  readonly confirmed: boolean;
  readonly left: readonly Leftover[];
}

export interface CameraOptions {
  /** Refuse unless this is the rate on the screen. */
  readonly fieldHz?: FieldHz;
  /** Align this input's own values. An input that has some gets that unasked, since the photos show them. */
  readonly input?: string;
}

function isSame(left: Values, right: Values): boolean {
  return Object.keys(left).every((name) => left[name] === right[name]);
}

export class CameraAlignment {
  readonly rounds: CameraRound[] = [];
  readonly trial: Trial;
  readonly #connection: Connection;
  readonly #profile: Profile;
  readonly #reaches: readonly Reach[];
  readonly #startedAtMs: number;
  #solver: Solver;

  private constructor(connection: Connection, profile: Profile, trial: Trial, reaches: readonly Reach[]) {
    this.#connection = connection;
    this.#profile = profile;
    this.trial = trial;
    this.#reaches = reaches;
    this.#solver = new Solver(profile, trial.place.fieldHz, trial.before);
    this.#startedAtMs = connection.client.wire.nowMs();
  }

  /** Changes nothing yet. */
  static async begin(connection: Connection, wanted: CameraOptions = {}): Promise<CameraAlignment> {
    const profile = await askProfileOf(connection);
    const { fieldHz, input, rows } = await askScreen(connection, profile);
    if ((wanted.fieldHz ?? fieldHz) !== fieldHz)
      throw new Refusal(`the screen shows ${fieldHz} Hz; show a ${wanted.fieldHz} Hz crosshatch first`);
    if ((wanted.input?.toLowerCase() ?? input) !== input)
      throw new Refusal(`the screen shows ${input}; show a crosshatch on ${wanted.input} first`);

    const before: Record<string, number> = {};
    let isOwn = wanted.input !== undefined;
    const reaches = axesOf(profile).map(({ control, quantity, usefulMax = Infinity }): Reach => {
      const { value, inEffect = value, min, max } = rows.find(({ name }) => name === control)!;
      before[control] = inEffect as number;
      isOwn ||= inEffect !== value;
      return { control, quantity, min, max: Math.min(max, usefulMax) };
    });
    return new CameraAlignment(
      connection,
      profile,
      new Trial(connection, { fieldHz, input, isOwn }, before),
      reaches,
    );
  }

  /** The grid as the next photo is to be measured with. A trial move may throw the picture further than a first photo may be. */
  knowing(grid: Grid): Grid {
    return { ...grid, isConfirmed: this.rounds.length > 0 };
  }

  /**
   * Moves every control by what a photo shows. Returns whether that was the last photo needed, when `save` is due.
   * After any error but `PhotoUnusable`, call `trial.takeBack`.
   */
  async take(measured: PictureFigures, grid: Grid): Promise<boolean> {
    await this.#checkScreen();
    const shown = await this.trial.read();
    const figures = this.#inSequence(measured, shown, grid);
    // The owner has moved a control, or the set has restarted.
    if (!isSame(shown, this.#solver.values))
      this.#solver = new Solver(this.#profile, this.trial.place.fieldHz, shown);
    const targets = targetsFor(figures, this.#profile.overscanPercent);
    const isDone = this.#solver.step(errorsOf(figures, targets));
    const moved = this.#solver.values;
    if (!isSame(moved, shown)) await this.trial.show(moved);
    const driven = FIGURE_NAMES.filter((name) =>
      this.#reaches.some(({ quantity }) => quantity === quantityOf(name)),
    );
    this.rounds.push({ figures, targets, driven, shown, moved });
    return isDone;
  }

  /** Saves the controls as they stand, which the owner may ask for before the loop is done. */
  async save(): Promise<CameraResult> {
    const last = this.rounds.at(-1);
    if (!last) throw new PhotoUnusable("no photo has been measured yet, so there is nothing to save");
    const { figures, targets, shown } = last;
    const { fieldHz, input, isOwn } = this.trial.place;
    const controls = await this.trial.read();
    await this.trial.save();
    return {
      seconds: Math.round((this.#connection.client.wire.nowMs() - this.#startedAtMs) / 10) / 100,
      rounds: this.rounds.length,
      fieldHz,
      input: isOwn ? input : null,
      controls,
      figures,
      targets,
      confirmed: isSame(controls, shown),
      left: leftoversOf(figures, targets, this.#reaches, [shown, controls]),
    };
  }

  /** A photo from before the last move would teach the solver that the controls do nothing. */
  #inSequence(figures: PictureFigures, shown: Values, grid: Grid): PictureFigures {
    const last = this.rounds.at(-1);
    if (!last) return figures;
    const { overscanPercent } = this.#profile;
    const step = {
      before: last.figures,
      expected: expectedOf(this.#profile, last.shown, shown),
      overscanPercent,
    };
    // No two photos measure alike to the last digit.
    const isRepeat = this.rounds.some((round) => round.figures.widthPercent === figures.widthPercent);
    if (isRepeat || looksUnmoved(step, figures))
      throw new PhotoUnusable(
        "this photo shows the picture as it was before the controls moved; take a new one",
      );
    return followMiddle(step, figures, grid);
  }

  async #checkScreen(): Promise<void> {
    const { fieldHz, input } = this.trial.place;
    const now = await askScreen(this.#connection, this.#profile);
    if (now.fieldHz !== fieldHz || now.input !== input)
      throw new PhotoUnusable(
        `the screen now shows ${now.input} at ${now.fieldHz} Hz; go back to ${input} at ${fieldHz} Hz`,
      );
  }
}
