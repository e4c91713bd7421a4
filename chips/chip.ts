/** What the rest of the firmware sees of a signal processor: named controls and stated abilities. */
import type { Work } from "../modules/support/tasks.js";
import type { Colour, ColourSystem, FieldHz, InputKind, Modulation, SoundKHz } from "./signal.js";

/**
 * `picture` runs from 0 to 100 and `option` is a viewer's switch; both are user settings.
 * `alignment` and `geometry` run over their register's range, and geometry is kept for each field rate.
 */
export type ControlKind = "picture" | "option" | "alignment" | "geometry";

export interface Control {
  readonly name: string;
  readonly kind: ControlKind;
  /** The lowest value is always 0. */
  readonly max: number;
  readonly initial: number;
  readonly meaning: string;
  /** Where a profile has renamed it: the name that it keeps in flash and in a backup. */
  readonly storedAs?: string;
  /** An option that changes the raster's size. An alignment is done without it. */
  readonly resizes?: boolean;
}

/**
 * What a geometry control moves. Sizes and places are in picture heights or widths, and the next two are ratios. As shares
 * of the width at the middle, `pincushion` is how much wider the top and bottom are, and `trapezium` the top than the bottom.
 */
export type RasterQuantity =
  "height" | "centre" | "horizontal" | "width" | "linearity" | "sCorrection" | "pincushion" | "trapezium";

export interface GeometryAxis {
  readonly control: string;
  readonly quantity: RasterQuantity;
  /** The typical change for one step up; a loop learns the real one. */
  readonly perStep: number;
  /** Where the control stops having an effect before its range ends. */
  readonly usefulMax?: number;
  /** Where the datasheet does not say which way it runs: the quantity in which a trial move shows that best. */
  readonly directionShowsIn?: RasterQuantity;
  /** What else a step moves, when it moves `quantity` by `perStep`. The axes of those quantities stand after this one. */
  readonly alsoMoves?: Readonly<Partial<Record<RasterQuantity, number>>>;
}

/** `half` is the picture with its lower half blanked. */
export type Pattern = "none" | "black" | "white" | "cross" | "half";

export interface Abilities {
  /** The systems that its killer reports on. Empty where the chip cannot tell colour. */
  readonly colourSystems: readonly ColourSystem[];
  /** The inputs that it switches itself. */
  readonly inputs: readonly InputKind[];
  /** The picture IFs that it can be set to, where it has such a switch. */
  readonly ifChoicesKHz?: readonly number[];
  readonly reportsSync: boolean;
  readonly reportsFieldRate: boolean;
  readonly reportsAft: boolean;
  readonly reportsIfLock: boolean;
  readonly reportsRfAgc?: boolean;
  readonly reportsIdent?: boolean;
  /** Its two ramp outputs carry equal bias at the vertical centre. */
  readonly balancesRamp?: boolean;
  readonly switchesModulation?: boolean;
  readonly forcesFieldRate: boolean;
  /** A rate that the owner holds is taken only while the line is not locked. */
  readonly holdsRateOnlyUnlocked?: boolean;
  /** Which crystal decodes a system depends on the field rate. */
  readonly decoderFollowsRate?: boolean;
  /** The one rate that it is made for, if it is made for only one. */
  readonly nativeFieldHz?: FieldHz;
  readonly stopsLineDrive: boolean;
  /** It winds its line drive down, and needs its supply for this long after being told to. */
  readonly softStopMs?: number;
  /** It gives no line drive until it has been set up, so it cannot show its random registers. */
  readonly wakesInStandby?: boolean;
  /** Its status has an overvoltage and a vertical failure. Such a chip has a `health`. */
  readonly reportsFaults?: boolean;
  readonly patterns: readonly Pattern[];
  readonly geometry: readonly GeometryAxis[];
  /** Much of its map is not from the datasheet, so a profile must opt in. */
  readonly inferredLayout: boolean;
}

/** What the set is doing, as opposed to how it is adjusted. */
export interface Mode {
  blank: boolean;
  mute: boolean;
  lineDrive: boolean;
  input: InputKind;
  /** What the decoder is told to expect. It changes during a search, while `colour` stays. */
  decoder: ColourSystem | "auto";
  /** What the picture is known to be. */
  colour: Colour | null;
  fieldHz: FieldHz;
  forceFieldRate: boolean;
  /** The same, by the owner's wish and not for a procedure. */
  holdFieldRate?: boolean;
  /** The line ignores sync for a moment, so that a held rate is taken. */
  freeRun?: boolean;
  soundKHz: SoundKHz | null;
  /** A programme's own. Without it, the chip's control for the whole set decides. */
  modulation?: Modulation | null;
  ifKHz: number | null;
  serviceLine: boolean;
  pattern: Pattern;
}

/** A chip fills in only what its abilities promise. */
export interface ChipStatus {
  sync: boolean;
  fieldHz: FieldHz;
  /** Two bits whose meaning must be learned. */
  aftCode: number;
  ifLocked: boolean;
  rfAgcHigh: boolean;
  /** The colour ident circuit, ahead of the killer. */
  ident: boolean;
  /** With a forced decoder: the killer is open. In auto mode: `system` has been identified. */
  colourFound: boolean;
  system: ColourSystem | null;
}

/** Why a chip that answers may not run: it is in reset, is another version, has other crystals, or sees an overvoltage. */
export type ChipObstacle = "reset" | "variant" | "crystals" | "xray";

/** What a chip says of itself. The counts only grow, so that a flag which one reading clears is not missed. */
export interface ChipHealth {
  /** How often it has lost its registers after it had been set up. */
  resets: number;
  /** How many readings have shown one. */
  overvoltages: number;
  verticalFailure: boolean;
  obstacle: ChipObstacle | null;
}

/** What a profile says of the chip's version, and of the parts round it that it must be told about. */
export interface ChipParts {
  readonly variant?: string;
  /** In MHz, as one of the chip's `crystalChoices`. */
  readonly crystals?: readonly number[];
  /** False where the vertical stage has no guard output, which the chip would take for a failure. */
  readonly verticalGuard?: boolean;
}

export interface FieldOverride {
  readonly register?: number;
  readonly shift?: number;
  readonly inverted?: boolean;
  readonly initial?: number;
  /** Which gun a drive moves, where the datasheet leaves that open. */
  readonly gun?: string;
}
export type FieldOverrides = Readonly<Record<string, FieldOverride>>;

export interface ChipBus {
  write(address: number, bytes: Uint8Array): boolean;
  read(address: number, into: Uint8Array): boolean;
  /** A quicker way to write many. False means that they must be written one by one. */
  writeRegisters?(
    address: number,
    image: Uint8Array,
    order: Uint8Array,
    from: number,
    count: number,
  ): boolean;
}

/** A line frequency trim, or a switch that defeats a protection. No raw write moves it until `limits` name it. */
export interface GuardedField {
  /** As `limits` spell it. They take the field's name too. */
  readonly name: string;
  readonly field: string;
  readonly max: number;
}

export interface ChipInfo {
  readonly name: string;
  readonly abilities: Abilities;
  readonly controls: readonly Control[];
  readonly guardedFields?: readonly GuardedField[];
  /** Its other versions, each under the same `name` and with a `variant` of its own. */
  readonly variants?: readonly ChipInfo[];
  readonly variant?: string;
  /** The crystals that it can be fitted with, in MHz. A profile must name one of these. */
  readonly crystalChoices?: readonly (readonly number[])[];
}

/** A field as the console shows it. For `status`, `register` counts the status bytes. */
export interface FieldRow {
  readonly name: string;
  readonly register: number;
  readonly bits: string;
  readonly value: number;
  readonly max: number;
  readonly access: "firmware" | "override" | "status";
  readonly grade: string;
  readonly meaning: string;
}

export type ControlLimits = Readonly<Record<string, readonly [min: number, max: number]>>;

/**
 * The registers by name, for servicing. An override takes effect at the next `apply`, and lasts until it is
 * released, the line drive stops or a service line is shown. What could harm the tube is refused.
 */
export interface Registers {
  readonly address: number;
  /** Each is made as it is asked for. `only` is a field's name in any letter case, or a sub-address. */
  rows(only?: string | number): Iterable<FieldRow>;
  /** Returns the field's name as the map spells it. */
  overrideField(name: string, value: number, limits: ControlLimits): string;
  overrideRegister(register: number, byte: number, limits: ControlLimits): void;
  /** What a control stands at while an override holds one of its fields. */
  overriddenValue?(control: string): number | undefined;
  /** One field, or everything. */
  release(name?: string): void;
  /** One transfer's fields, in words. */
  describe(direction: "read" | "write", bytes: Uint8Array): string;
}

/** Methods that use the bus return false if the chip did not answer or its `health` has an obstacle; what is unsent stays due. */
export interface Chip extends ChipInfo {
  readonly registerCount: number;
  readonly registers: Registers;
  readonly status: Readonly<ChipStatus>;
  readonly health?: Readonly<ChipHealth>;
  /**
   * Writes the whole initial table, with the picture blank, the sound mute and the line drive off.
   * The first turn makes the chip safe.
   */
  bootInSteps(): Work<boolean>;
  /** Takes effect at the next `apply`. */
  setControl(name: string, value: number): void;
  /** Sends the registers that the controls and the mode have changed. */
  apply(mode: Readonly<Mode>): boolean;
  /** Sends whatever is due, and the next `count` registers in turn whether changed or not. False is silence. */
  refresh(count: number): boolean;
  /** Sends the few registers that must not stay wrong for long, whether changed or not. False if the chip did not answer. */
  refreshVitals?(): boolean;
  /** Makes every register due, after a bus fault. */
  distrust(): void;
  readStatus(): boolean;
}
