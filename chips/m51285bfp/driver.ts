import type { AnalogOutput } from "../../modules/hardware/ports.js";
import type { Sense, Switch } from "../../modules/hardware/lines.js";
import type { Colour } from "../signal.js";

/** The datasheet wants the killer level under 2.8 V in PAL; the rest is margin for the filter's ripple. */
const PAL_KILLER_LIMIT_MV = 2700;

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
}

export type PipState = "off" | "shown" | "no-sync" | "secam";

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

  /** Call often: it follows the chip's own sync and burst detectors. */
  update(wanted: boolean, framed: boolean, mainColour: Colour | null): void {
    const { syncDetect, killer, freeRun } = this.#pins;
    const system = mainColour === null || mainColour === "none" ? (this.#system ?? "PAL-4.43") : mainColour;
    if (system !== this.#system && system !== "SECAM") {
      this.hide();
      this.#select(system);
    }
    freeRun?.set(killer ? killer.isActive() : mainColour === "none");
    if (!wanted) this.#state = "off";
    else if (system === "SECAM") this.#state = "secam";
    else this.#state = syncDetect.isActive() ? "shown" : "no-sync";
    this.#show(this.#state === "shown", framed);
  }

  hide(): void {
    this.#state = "off";
    this.#show(false, false);
  }

  /** Leaves no pin driving the chip once its supply has gone. */
  powerDown(): void {
    const { killerLevel, ntscMode, crystal443, freeRun } = this.#pins;
    this.hide();
    killerLevel?.output.write(0);
    for (const line of [ntscMode, crystal443, freeRun]) line?.set(false);
    this.#system = null;
  }

  #show(visible: boolean, framed: boolean): void {
    this.#pins.enable.set(visible);
    this.#pins.frame?.set(visible && framed);
  }

  #select(system: Colour): void {
    const { ntscMode, crystal443 } = this.#pins;
    const ntsc = system.startsWith("NTSC");
    // The level is legal for PAL whenever the mode pin says PAL, between these writes too.
    this.#setKillerLevel(PAL_KILLER_LIMIT_MV);
    ntscMode?.set(ntsc);
    crystal443?.set(system.endsWith("4.43"));
    if (ntsc) this.#setKillerLevel(Infinity);
    this.#system = system;
  }

  #setKillerLevel(limitMv: number): void {
    const level = this.#pins.killerLevel;
    level?.output.write(Math.min(level.levelMv, limitMv, level.fullScaleMv) / level.fullScaleMv);
  }
}
