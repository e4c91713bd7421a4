import type { AnalogOutput } from "../../modules/hardware/ports.js";
import type { Sense, Switch } from "../../modules/hardware/lines.js";
import type { Colour, FieldHz } from "../signal.js";

/** The datasheet wants the killer level under 2.8 V in PAL; the rest is margin for the filter's ripple. */
const PAL_KILLER_LIMIT_MV = 2700;
/** The two that it encodes: its crystal goes with its mode. */
const SYSTEM_AT: Readonly<Record<FieldHz, Colour>> = Object.freeze({ 50: "PAL-4.43", 60: "NTSC-3.58" });

/** A board may leave out what it fixes by a link. */
export interface PipPins {
  /** SYNC DET, pin 5: active while locked to the main picture. */
  readonly syncDetect: Sense;
  /** KILLER OUT: active while the main picture has no burst. */
  readonly killer?: Sense;
  /** Active holds the mode pin above 4.6 V; inactive lets the PAL line pulses through. */
  readonly ntscMode?: Switch;
  readonly crystal443?: Switch;
  readonly freeRun?: Switch;
  readonly killerLevel?: {
    readonly output: AnalogOutput;
    readonly fullScaleMv: number;
    readonly levelMv: number;
  };
  /** Lets the timing hardware work the video switch. */
  readonly enable: Switch;
  readonly frame?: Switch;
  readonly fixedSystem?: "PAL" | "NTSC";
  readonly sources?: readonly (Switch | undefined)[];
  readonly swap?: Switch;
}

export interface MainPicture {
  readonly colour: Colour | null;
  readonly fieldHz: FieldHz;
  /** The chip's own detector cannot tell a station's sync from a character generator's. */
  readonly hasSync: boolean;
}

export type PipState = "off" | "shown" | "no-sync" | "secam" | "other-system";

/** The M51285BFP picture-in-picture encoder, which has no bus. */
export class PipEncoder {
  readonly #pins: PipPins;
  #system: Colour | null = null;
  #state: PipState = "off";

  constructor(pins: PipPins) {
    this.#pins = pins;
  }

  get state(): PipState {
    return this.#state;
  }

  /** Sets the video switches ahead of the encoder. A `source` of -1 is none. */
  route(source: number, swapped: boolean): void {
    const { sources, swap } = this.#pins;
    // All off first, so that two sources are never joined.
    sources?.forEach((select, index) => index !== source && select?.set(false));
    sources?.[source]?.set(true);
    swap?.set(swapped);
  }

  /** Call often: it follows the chip's own sync and burst detectors. */
  update(wanted: boolean, framed: boolean, main: MainPicture): void {
    const { syncDetect, killer, freeRun, fixedSystem } = this.#pins;
    // With no burst to go by, the field rate says what the set's decoder will expect.
    const system = main.colour && main.colour !== "none" ? main.colour : SYSTEM_AT[main.fieldHz];
    const encodable =
      (system === SYSTEM_AT[50] || system === SYSTEM_AT[60]) && system.startsWith(fixedSystem ?? "");
    if (encodable && system !== this.#system) {
      this.hide();
      this.select(system);
    }
    freeRun?.set(killer ? killer.isActive() : main.colour === "none");
    if (!wanted) this.#state = "off";
    else if (!encodable) this.#state = system === "SECAM" ? "secam" : "other-system";
    else this.#state = main.hasSync && syncDetect.isActive() ? "shown" : "no-sync";
    this.show(this.#state === "shown", framed);
  }

  hide(): void {
    this.#state = "off";
    this.show(false, false);
  }

  /** Leaves no pin driving the chip once its supply has gone. */
  powerDown(): void {
    const { killerLevel, ntscMode, crystal443, freeRun } = this.#pins;
    this.hide();
    this.route(-1, false);
    killerLevel?.output.write(0);
    for (const line of [ntscMode, crystal443, freeRun]) line?.set(false);
    this.#system = null;
  }

  private show(visible: boolean, framed: boolean): void {
    this.#pins.enable.set(visible);
    this.#pins.frame?.set(visible && framed);
  }

  private select(system: Colour): void {
    const { ntscMode, crystal443, fixedSystem } = this.#pins;
    const ntsc = system.startsWith("NTSC");
    // The level is legal for PAL whenever the mode pin says PAL, between these writes too.
    this.setKillerLevel(PAL_KILLER_LIMIT_MV);
    ntscMode?.set(ntsc);
    crystal443?.set(system.endsWith("4.43"));
    if (ntsc && (ntscMode || fixedSystem)) this.setKillerLevel(Infinity);
    this.#system = system;
  }

  private setKillerLevel(limitMv: number): void {
    const level = this.#pins.killerLevel;
    level?.output.write(Math.min(level.levelMv, limitMv, level.fullScaleMv) / level.fullScaleMv);
  }
}
