import type { ChassisPins } from "../chassis.js";
import type { ColourDecoder, ColourMode } from "../colour-decoder.js";
import type { I2cDevice } from "../i2c-bus.js";
import type { IfStage } from "../if-stage.js";
import { FREE_RUNNING_HZ, lineHzOf, PULL_IN_HZ, pullsIn } from "../line-rate.js";
import { hex, recordMisuse } from "../misuse.js";
import type { Pins } from "../pins.js";
import { Random } from "../random.js";
import type { GeometryControls, NominalScan } from "../scan-curves.js";
import { ServicePoints } from "../service-points.js";
import type { FieldHz } from "../signal.js";
import type { Timeline } from "../timeline.js";
import type { VideoInput, VideoPath } from "../video-path.js";

export const JUNGLE_ADDRESS = 0x5d;

/** Written as the datasheets draw it: the sub-address, then from which data bit down to which. */
export type BitRange = readonly [subAddress: number, highBit: number, lowBit: number];

export interface ChipSurroundings {
  readonly time: Timeline;
  readonly seed: number;
  readonly pins: Pins;
  readonly wiring: ChassisPins;
  readonly avWiredIn?: boolean;
  readonly ifStage: IfStage;
  readonly video: VideoPath;
  readonly colour: ColourDecoder;
}

/** What the bus chips share: write-only registers that wake up random, and the pins around them. */
export abstract class JungleChip<Name extends string = string> implements I2cDevice {
  /** By sub-address. For looking at: only the bus and `corrupt` change them. */
  readonly registers: Uint8Array;
  readonly misuse: string[] = [];
  readonly service: ServicePoints;
  beforeChange: () => void = () => {};
  protected readonly around: ChipSurroundings;
  readonly #map: Readonly<Record<string, BitRange>>;
  /** For each sub-address that exists, the bits that have a function. */
  readonly #usedBits = new Map<number, number>();
  readonly #unwritten = new Set<number>();
  readonly #noise: Random;
  #readyAtMs = Infinity;
  #geometry: GeometryControls | undefined;

  constructor(
    around: ChipSurroundings,
    map: Readonly<Record<Name, BitRange>>,
    emptySubAddresses: readonly number[] = [],
  ) {
    this.around = around;
    this.service = new ServicePoints(around.ifStage, around.seed);
    this.#map = map;
    this.#noise = new Random(around.seed, "registers");
    for (const subAddress of emptySubAddresses) this.#usedBits.set(subAddress, 0);
    for (const [subAddress, highBit, lowBit] of Object.values(this.#map)) {
      this.#usedBits.set(
        subAddress,
        (this.#usedBits.get(subAddress) ?? 0) | ((2 << highBit) - (1 << lowBit)),
      );
    }
    this.registers = new Uint8Array(Math.max(...this.#usedBits.keys()) + 1);
  }

  /** Whether the service switch or V kill has collapsed the raster. */
  abstract get verticalStopped(): boolean;
  /** `sawtoothGain` is the error of the parts that set the slope, on a chip with a control for it. */
  abstract nominalScan(controls: GeometryControls, sawtoothGain?: number): NominalScan;
  abstract transmit(into: Uint8Array): boolean;
  /** How far the highest cut-off is above the datasheet's standard one, as a share of its range. */
  protected abstract get blackLift(): number;
  protected abstract get videoMuted(): boolean;
  protected abstract get audioMuted(): boolean;
  protected abstract get colourMode(): ColourMode;
  protected abstract readGeometry(): GeometryControls;

  get usualAddress(): number {
    return JUNGLE_ADDRESS;
  }

  get powered(): boolean {
    return this.#readyAtMs !== Infinity;
  }

  get readyAtMs(): number {
    return this.#readyAtMs;
  }

  /** Whether every register that has a function has been written since power-up. */
  get fullyWritten(): boolean {
    return this.powered && this.#unwritten.size === 0;
  }

  get blanked(): boolean {
    return !this.powered || this.videoMuted;
  }

  /** Silent, by the chip or by the amplifier's pin. */
  get muted(): boolean {
    return !this.powered || this.audioMuted || !this.#gateOpen(this.around.wiring.soundOn);
  }

  get lineDrive(): boolean {
    return this.powered && !this.lineStopped && this.#gateOpen(this.around.wiring.lineDrive);
  }

  /**
   * Brightness or contrast is over a quarter of its range; or a gun's black level is over a quarter
   * of its range above the one that the screen control is set for.
   */
  get bright(): boolean {
    return this.#isOverQuarter("brightness") || this.#isOverQuarter("contrast") || this.blackLift > 1 / 4;
  }

  /** The guns are driven fully, whatever the blanking. */
  get floodsScreen(): boolean {
    return false;
  }

  /** The rate of the line oscillator without sync. */
  get freeRunningHz(): number {
    return FREE_RUNNING_HZ;
  }

  get lineHz(): number {
    const { video } = this.around;
    return lineHzOf(this.freeRunningHz, video.hasSync ? video.fieldHz : null, this.pullInHz);
  }

  /** Whether the killer is open, blanked or not. */
  get showsColour(): boolean {
    return this.around.colour.killerOpen;
  }

  /** True sync, without the false locks that a read can give. */
  get hasSync(): boolean {
    return this.around.video.hasSync;
  }

  get fieldHz(): FieldHz {
    return this.fieldHzAt(this.around.time.nowMs);
  }

  get input(): VideoInput {
    return this.around.video.input;
  }

  /** The same object until a register changes. */
  get geometry(): GeometryControls {
    return (this.#geometry ??= this.readGeometry());
  }

  /** How far a register has moved the IF VCO. */
  get vcoShiftKHz(): number {
    return 0;
  }

  /** A test pattern takes the place of the video, and of the characters in it. */
  get showsOwnPattern(): boolean {
    return false;
  }

  protected get switchedInput(): VideoInput {
    return "tuner";
  }

  protected get lineStopped(): boolean {
    return false;
  }

  protected get freeRunning(): boolean {
    return false;
  }

  protected get pullInHz(): number {
    return PULL_IN_HZ;
  }

  protected get powerUpFieldHz(): FieldHz {
    return 50;
  }

  fieldHzAt(atMs: number): FieldHz {
    return this.around.video.fieldHzAt(atMs);
  }

  /** The raw value of every function in the datasheet's map. */
  functions(): Record<string, number> {
    return Object.fromEntries(Object.entries(this.#map).map(([name, bits]) => [name, this.#decode(bits)]));
  }

  /** How many values a function can take, or undefined if the chip lacks it. */
  stepsOf(name: string): number | undefined {
    const bits = this.#map[name] as BitRange | undefined;
    return bits && 2 << (bits[1] - bits[2]);
  }

  /** A flashover in the tube leaves noise in every register. */
  corrupt(): void {
    this.beforeChange();
    for (const subAddress of this.#usedBits.keys()) this.registers[subAddress] = this.#noise.byte();
    this.#onRegistersChange();
  }

  powerUp(readyAtMs: number): void {
    this.corrupt();
    this.#readyAtMs = readyAtMs;
    for (const [subAddress] of Object.values(this.#map)) this.#unwritten.add(subAddress);
    this.around.video.powerUp(readyAtMs, this.powerUpFieldHz);
  }

  /** A sag too short for the rest of the set to notice. Only a chip with a power-on reset does. */
  dipSupply(): void {}

  /** The controller is about to drop the supply, with no emergency to excuse it from the chip's way of stopping. */
  checkStopped(): void {}

  powerDown(): void {
    this.beforeChange();
    this.#readyAtMs = Infinity;
    this.around.video.powerDown();
  }

  /** Passes the switches, in the registers and on the pins, to the signal chain. */
  applySwitches(): void {
    const { pins, wiring, avWiredIn, video, colour } = this.around;
    const input = this.switchedInput;
    const unlocked = this.freeRunning || !pullsIn(this.freeRunningHz, 50, this.pullInHz);
    video.select(input === "tuner" && (avWiredIn || pins.isHigh(wiring.avSelect)) ? "av" : input, unlocked);
    colour.select(this.colourMode);
  }

  receive(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const subAddress = bytes[0];
    if (this.#usedBits.has(subAddress)) {
      if (bytes.length === 1) return recordMisuse(this.misuse, `a write to ${hex(subAddress)} had no data`);
      if (bytes.length > 2)
        recordMisuse(this.misuse, `several registers in one write from ${hex(subAddress)}`);
    }
    this.store(subAddress, bytes[1]);
  }

  /** Returns false if there is no such register. */
  protected store(subAddress: number, value: number): boolean {
    const usedBits = this.#usedBits.get(subAddress);
    if (usedBits === undefined) {
      recordMisuse(this.misuse, `sub-address ${hex(subAddress)} does not exist`);
      return false;
    }
    if (value & ~usedBits) {
      recordMisuse(this.misuse, `bits ${hex(value & ~usedBits)} of ${hex(subAddress)} must be zero`);
    }
    if (this.registers[subAddress] === value && !this.#unwritten.has(subAddress)) return true;
    this.beforeChange();
    this.registers[subAddress] = value;
    this.#unwritten.delete(subAddress);
    this.#onRegistersChange();
    return true;
  }

  /** Every sub-address is due again, even one that has no function. */
  protected forgetWrites(): void {
    for (const subAddress of this.#usedBits.keys()) this.#unwritten.add(subAddress);
  }

  protected value(name: Name): number {
    return this.#decode(this.#map[name]);
  }

  protected highestOf(...names: Name[]): number {
    return Math.max(...names.map((name) => this.value(name)));
  }

  protected isSet(name: Name): boolean {
    return this.#decode(this.#map[name]) !== 0;
  }

  #decode(bits: BitRange): number {
    return (this.registers[bits[0]] & ((2 << bits[1]) - 1)) >> bits[2];
  }

  #isOverQuarter(name: string): boolean {
    return this.#decode(this.#map[name]) >= this.stepsOf(name)! / 4;
  }

  #gateOpen(pin: number | undefined): boolean {
    return pin === undefined || this.around.pins.isHigh(pin);
  }

  #onRegistersChange(): void {
    this.#geometry = undefined;
    this.applySwitches();
  }
}
