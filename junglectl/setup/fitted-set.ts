/** The guide's hold on a set. Every start of the tube goes through `switchOn`, which asks first. */
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { FieldHz } from "../../chips/signal.js";
import type { Profile, ProtectionLine } from "../../modules/board/profile.js";
import type { ControlRow } from "../../modules/console/commands/controls.js";
import type { Status } from "../../modules/console/status.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Progress } from "../../modules/support/progress.js";
import type { Work } from "../../modules/support/tasks.js";
import { type Client, commandLine } from "../link/client.js";
import { readProfile } from "../link/profile.js";
import type { Fitting } from "./journal.js";
import { Detour, type Presenter, type Target } from "./presenter.js";

/** `dark` is with the screen control down, and `lit` with it up. */
export type TubeState = "dark" | "lit";

const TRIP_MARGIN_MS = 200;

const BEFORE_STARTING: Readonly<Record<TubeState, [question: string, label: string]>> = {
  dark: [
    "Is the screen (G2) control fully down, and are your hands clear of the set?",
    "Yes: switch the set on",
  ],
  lit: [
    "From here on the tube can light. Are your hands clear of the set?",
    "Yes: run the set with its tube lit",
  ],
};

export function tripWithinMs({ startGraceMs, debounceMs }: ProtectionLine): number {
  return startGraceMs + debounceMs + TRIP_MARGIN_MS;
}

/** Of the source that is connected to a simulated set. */
export function testFieldHz({ chip }: Profile): FieldHz {
  return chipInfo(chip).abilities.nativeFieldHz ?? 50;
}

export class FittedSet {
  readonly target: Target;
  readonly fitting: Fitting;
  /** Keeps the journal. */
  readonly keep: () => void;
  readonly #presenter: Presenter;
  /** What the owner has agreed to in this sitting. It lapses whenever the set is found off. */
  #agreed: TubeState | null = null;

  constructor(target: Target, fitting: Fitting, presenter: Presenter, keep: () => void) {
    this.target = target;
    this.fitting = fitting;
    this.keep = keep;
    this.#presenter = presenter;
  }

  get profile(): Profile {
    return readProfile(this.fitting.profile, "flash");
  }

  run<Result>(work: (client: Client) => Work<Result>): Promise<Result> {
    const { connection } = this.target;
    return connection.run(work(connection.client));
  }

  ask<Reply = JsonObject>(...words: unknown[]): Promise<Reply> {
    return this.target.connection.ask<Reply>(commandLine(words), (progress) => this.follow(progress));
  }

  async list<Row>(line: string): Promise<Row[]> {
    return (await this.target.connection.list<Row>(line)).rows;
  }

  status(): Promise<Status> {
    return this.ask<Status>("status");
  }

  controls(): Promise<ControlRow[]> {
    return this.list<ControlRow>("controls");
  }

  /** In the set's own time, which for a simulated one is not the clock's. */
  wait(ms: number): Promise<void> {
    return this.run(function* () {
      yield ms;
    });
  }

  follow(progress: Progress): void {
    this.target.simulated?.oblige(progress);
    if (!progress.question) this.#presenter.showProgress(progress);
  }

  /** Leaves the set in standby. */
  async load(profile: JsonObject): Promise<void> {
    await this.ask("board", "load", profile);
    this.fitting.profile = profile;
    this.keep();
    await this.target.afterLoad?.();
  }

  /** A reset of the ESP32 looks like the mains returning, and would switch on a set that was on. */
  async keepFromStartingItself(): Promise<void> {
    const { value } = await this.ask<{ value: string }>("get", "mains-return");
    if (value === "standby") return;
    this.fitting.mainsReturn ??= value;
    this.keep();
    await this.ask("set", "mains-return", "standby");
  }

  async letStartItself(): Promise<void> {
    if (this.fitting.mainsReturn) await this.ask("set", "mains-return", this.fitting.mainsReturn);
    this.fitting.mainsReturn = undefined;
    this.keep();
  }

  /** Asks, unless the set is still running as the owner last agreed. Declining leaves the guide. */
  async getLeave(tube: TubeState): Promise<void> {
    const { power } = await this.status();
    if (power === "on" && this.#agreed === tube) return;
    // The screen control may be anywhere.
    if (tube === "dark" && power !== "standby") await this.switchOff();
    const [question, label] = BEFORE_STARTING[tube];
    const answer = await this.#presenter.choose(question, [
      { id: "on", label, weighty: true },
      { id: "later", label: "Not now" },
    ]);
    if (answer === "later") throw new Detour("stop");
    await this.keepFromStartingItself();
    this.#agreed = tube;
  }

  async switchOn(tube: TubeState): Promise<void> {
    await this.getLeave(tube);
    await this.ask("power", "on");
  }

  async switchOff(): Promise<void> {
    await this.ask("power", "off");
    this.#agreed = null;
  }

  /** For leaving halfway: a set that the guide has started is not left running. */
  async leave(): Promise<void> {
    if (!this.#agreed) return;
    await this.ask("cancel", "align");
    await this.switchOff();
  }
}
