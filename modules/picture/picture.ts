import type { Mode } from "../../chips/chip.js";
import type { Board } from "../board/board.js";
import type { Input } from "../board/profile.js";
import { CONTROL_KINDS, ControlLoader, type Replacement } from "../controls/control-loader.js";
import { type Controls, isAlignment, type Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Scheduler, Work } from "../support/tasks.js";
import { BLACK_LEVELS, serviceLineCeiling } from "./service-line.js";

/** Who wants the picture blank and the sound mute. */
export type Hold = "power" | "source" | "snow";

/** What the chip should be doing. Every change of mode or control reaches it through here. */
export class Picture {
  readonly #board: Board;
  readonly #controls: Controls;
  readonly #loader: ControlLoader;
  readonly #holds = new Set<Hold>(["power", "source"]);
  readonly #mode: Mode;
  readonly #canResize: boolean;
  #input: Input;
  #powered = false;
  #silent = false;
  #ownValues = true;
  #dimmed = false;
  #revealed = false;
  #knownState = false;
  #loadsLater = false;
  #isBehind = false;

  constructor(board: Board, controls: Controls) {
    this.#board = board;
    this.#controls = controls;
    this.#loader = new ControlLoader(board.chip, controls);
    this.#canResize = board.chip.controls.some(({ resizes }) => resizes);
    this.#input = board.profile.inputs[0];
    this.#mode = {
      blank: true,
      mute: true,
      lineDrive: false,
      input: this.#input.kind,
      decoder: "PAL-4.43",
      colour: null,
      fieldHz: board.chip.abilities.nativeFieldHz ?? 50,
      forceFieldRate: false,
      soundKHz: null,
      ifKHz: board.profile.tuner?.ifKHz ?? null,
      serviceLine: false,
      pattern: "none",
    };
  }

  get mode(): Readonly<Mode> {
    return this.#mode;
  }

  /** The field rate and input whose values are on the screen. */
  get scope(): Scope {
    return { fieldHz: this.#mode.fieldHz, input: this.#ownValues ? this.#input.name : undefined };
  }

  /** For measuring: the picture controls are at their defaults, and nothing switches or blanks by itself. */
  get knownState(): boolean {
    return this.#knownState;
  }

  /** The chip still waits for the controls that go with a change made `withoutLoading`. */
  get isBehind(): boolean {
    return this.#isBehind;
  }

  /** What the chip is given for a setting, after the input's own value, a service mode and any raw write. */
  inEffect(setting: Setting): number {
    const stored = this.#controls.get(setting, this.scope);
    if (setting.kind === "preference") return stored;
    const overridden = this.#board.chip.registers.overriddenValue?.(setting.name);
    if (overridden !== undefined) return overridden;
    if (!isAlignment(setting)) return this.replacement?.value(setting, stored) ?? stored;
    const isCapped = this.#dimmed && BLACK_LEVELS.includes(setting.name);
    return isCapped ? Math.min(stored, serviceLineCeiling(setting)) : stored;
  }

  useKnownState(use: boolean): void {
    this.#knownState = use;
    this.reload();
  }

  /** The chip has its initial table: stored alignment and user settings follow it now. */
  attach(): boolean {
    this.#powered = true;
    this.driveSelects();
    return this.reload();
  }

  /** The chip is losing its supply, so nothing more is sent to it. */
  detach(): void {
    this.#powered = this.#knownState = this.#revealed = false;
    this.driveSelects();
  }

  hold(reason: Hold, held: boolean): void {
    if (held === this.#holds.has(reason)) return;
    if (held) this.#holds.add(reason);
    else this.#holds.delete(reason);
    this.applyUncovering(!held);
  }

  blankSnow(blank: boolean): void {
    this.hold("snow", blank);
  }

  /** The display's letters travel in the video, so to be read they need it unblanked and free of any pattern. */
  reveal(revealed: boolean): void {
    if (revealed === this.#revealed) return;
    this.#revealed = revealed;
    this.applyUncovering(revealed);
  }

  silence(silent: boolean): void {
    if (silent === this.#silent) return;
    this.#silent = silent;
    this.apply();
  }

  *selectInputInSteps(input: Input): Work {
    if (input === this.#input) return;
    this.#input = input;
    this.#mode.input = input.kind;
    this.driveSelects();
    this.apply();
    yield* this.catchUp();
  }

  /** Alignment works on the values common to all inputs, and on a raster that no option resizes. */
  useInputValues(use: boolean): void {
    this.#ownValues = use;
    this.reload();
  }

  update(changes: Partial<Omit<Mode, "blank" | "mute" | "input" | "serviceLine">>): boolean {
    const { fieldHz } = this.#mode;
    Object.assign(this.#mode, changes);
    return fieldHz === this.#mode.fieldHz ? this.apply() : this.reload();
  }

  /** The picture is dimmed, and known to be, before the raster collapses. Returns false if the chip did not answer. */
  showServiceLine(): boolean {
    this.#dimmed = true;
    if (!this.reload()) return false;
    this.#board.excuseCollapse();
    this.#mode.serviceLine = true;
    return this.apply();
  }

  /** The raster opens again before the picture brightens. */
  endService(fieldHz = this.#mode.fieldHz): void {
    const wasDimmed = this.#dimmed;
    this.#mode.serviceLine = false;
    this.update({ pattern: "none", forceFieldRate: false, fieldHz });
    this.#dimmed = false;
    if (wasDimmed) this.reload();
  }

  /** After any setting has changed. Naming the only one that has saves most of the work, which a key would wait for. */
  reload(only?: string): boolean {
    if (only === undefined) this.#isBehind = this.#loadsLater;
    if (!this.#powered || this.#loadsLater) return this.apply();
    const { scope } = this;
    const replacement = this.replacement;
    const one = only === undefined ? undefined : this.#controls.find(only);
    if (one) this.#loader.loadOne(one, scope, replacement);
    else for (const kind of CONTROL_KINDS) this.#loader.loadKind(kind, scope, replacement);
    if (this.#dimmed) this.capBlackLevels();
    return this.apply();
  }

  /** Spreads the work of many changed settings over turns, so that the closing `reload` finds little to do. */
  *catchUp(): Work {
    try {
      for (const kind of CONTROL_KINDS) {
        yield 0;
        if (!this.#loader.loadKind(kind, this.scope, this.replacement) || !this.#powered) continue;
        if (this.#dimmed) this.capBlackLevels();
        yield 0;
        this.apply();
      }
      yield 0;
    } finally {
      this.reload();
    }
  }

  /** Sends the mode as `change` alters it, and leaves the controls to a reload that must follow. Never for a service line. */
  withoutLoading(change: () => void): void {
    this.#loadsLater = true;
    try {
      change();
    } finally {
      this.#loadsLater = false;
    }
  }

  /** As `update`, but another field rate's values are loaded in one turn and sent in the next. */
  *updateInSteps(changes: Parameters<Picture["update"]>[0]): Work {
    try {
      if (this.#powered && changes.fieldHz) {
        this.#loader.loadKind("geometry", { ...this.scope, fieldHz: changes.fieldHz });
        yield 0;
      }
    } finally {
      this.update(changes);
    }
  }

  /** Values that are still on their way in steps must arrive before the picture and the sound do. */
  private applyUncovering(uncovers: boolean): void {
    if (uncovers) this.reload();
    else this.apply();
  }

  private get replacement(): Replacement | undefined {
    const key =
      (this.#dimmed ? 1 : 0) | (this.#knownState ? 2 : 0) | (!this.#ownValues && this.#canResize ? 4 : 0);
    return key ? { key, value: (control, stored) => this.serviceValue(control, stored) } : undefined;
  }

  private serviceValue(control: Setting, stored: number): number {
    const isFixed = control.resizes
      ? this.#knownState || !this.#ownValues
      : this.#knownState && control.name !== "volume";
    const value = isFixed ? this.#controls.clamp(control, control.initial) : stored;
    return this.#dimmed ? Math.min(value, serviceLineCeiling(control)) : value;
  }

  /** Whatever has become of the stored values: a save that fails brings old ones back. */
  private capBlackLevels(): void {
    for (const name of BLACK_LEVELS) {
      const setting = this.#controls.find(name);
      if (setting && this.#controls.get(setting, this.scope) > serviceLineCeiling(setting))
        this.#loader.overrule(setting, serviceLineCeiling(setting));
    }
  }

  private driveSelects(): void {
    const { profile, inputSelects } = this.#board;
    this.#board.displayInPath = profile.display?.inputs.includes(this.#input.name) ?? false;
    profile.inputs.forEach((input, index) =>
      inputSelects[index]?.set(this.#powered && input === this.#input),
    );
  }

  private apply(): boolean {
    const { chip, soundOn } = this.#board;
    const mode = this.#mode;
    mode.blank = this.#revealed ? this.#holds.has("power") : this.#holds.size > 0;
    mode.mute = this.#holds.size > 0 || this.#silent;
    if (mode.mute) soundOn?.set(false);
    const hidesPattern = this.#revealed && mode.pattern !== "none";
    const sent = !this.#powered || chip.apply(hidesPattern ? { ...mode, pattern: "none" } : mode);
    soundOn?.set(!mode.mute);
    return sent;
  }
}

export interface GradualParts {
  readonly picture: Picture;
  readonly scheduler: Scheduler;
}

/** For a change of many settings by code that cannot wait: they reach the chip over the next few turns. */
export function changeGradually({ picture, scheduler }: GradualParts, change: () => void): void {
  picture.withoutLoading(change);
  scheduler.spawn(picture.catchUp());
}

freezeGenerators(Picture);
