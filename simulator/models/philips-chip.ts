import type { Crystals } from "../chassis.js";
import type { ColourMode } from "../colour-decoder.js";
import type { FaultInputs } from "../faults.js";
import { hex, recordMisuse } from "../misuse.js";
import { Random } from "../random.js";
import type { GeometryControls, NominalScan } from "../scan-curves.js";
import type { FieldHz, VideoSignal } from "../signal.js";
import type { Alarm } from "../timeline.js";
import type { VideoInput } from "../video-path.js";
import { type BitRange, type ChipSurroundings, JungleChip } from "./jungle-chip.js";
import { colourCode, CRYSTAL_CODES, lineRateFactor } from "./philips-crystals.js";
import { PhilipsGeometry } from "./philips-geometry.js";
import { type LineState, PhilipsLine } from "./philips-line.js";
import type { CommonFunction } from "./philips-map.js";

export const PHILIPS_ADDRESS = 0x45;

export interface PhilipsSurroundings extends ChipSurroundings {
  readonly crystals: Crystals;
  /** Whether the vertical output stage sends guard pulses. */
  readonly verticalGuard: boolean;
  readonly faults: FaultInputs;
  /** When the cathodes are or will be hot. */
  readonly litAtMs: () => number;
}

export interface PhilipsVersion<Name extends string> {
  readonly map: Readonly<Record<Name | CommonFunction, BitRange>>;
  readonly spareSubAddresses: readonly number[];
  /** The least width, as a share of the greatest. */
  readonly narrowest: number;
}

const SOURCE_SELECT = 0x00;
const DECODER_MODE = 0x01;
const TEST_REGISTER = 0xfe;
const NOMINAL_LINE_HZ = 15_625;
/** The least that the datasheet promises. */
const CATCHING_RANGE_HZ = 600;
/** Noise can restart a line that is stopping, and no status bit says so. This is a refresh and a second soft stop. */
const UNSEEN_RESTART_MS = 350;
const FALSE_IDENT_PROBABILITY = 0.02;
/** By FORF and FORS. */
const FORCED_FIELD_HZ: readonly (FieldHz | undefined)[] = [undefined, 60, 50, undefined];
const UNLOCKED_FIELD_HZ: readonly FieldHz[] = [60, 60, 50, 50];
/** By CM2 to CM0. */
const COLOUR_MODES: readonly ColourMode[] = [
  "auto",
  "NTSC-3.58",
  "PAL-4.43",
  "SECAM",
  "NTSC-4.43",
  "PAL-3.58",
  "PAL-3.58",
  "none",
];

/** The spread that the datasheet gives, and what it leaves open. Each seed is one possible chip. */
interface Traits {
  readonly lineSpread: number;
  readonly uncalibratedFactor: number;
  readonly resetMs: number;
  readonly calibrationMs: number;
  readonly verticalRiseMs: number;
  readonly latchesFaults: boolean;
  readonly restartsAfterOvervoltage: boolean;
}

function drawTraits(random: Random): Traits {
  return {
    lineSpread: 1 + random.within(0.02),
    uncalibratedFactor: random.between(0.8, 0.93),
    resetMs: random.between(10, 40),
    calibrationMs: random.between(20, 60),
    verticalRiseMs: random.between(100, 400),
    latchesFaults: random.chance(0.5),
    restartsAfterOvervoltage: random.chance(0.5),
  };
}

/** What the TDA8376, TDA8376A and TDA8366 share: bus, start-up, synchronisation, protection and status. */
export abstract class PhilipsChip<Name extends string = never> extends JungleChip<Name | CommonFunction> {
  /** The levels on the fast-blanking pins of the RGB inputs. */
  fastBlanking: [rgb1: boolean, rgb2: boolean] = [false, false];
  protected readonly blackLift: number = 0;
  protected readonly audioMuted: boolean = false;
  readonly verticalStopped: boolean = false;
  readonly #around: PhilipsSurroundings;
  readonly #traits: Traits;
  readonly #statusNoise: Random;
  readonly #geometry: PhilipsGeometry;
  readonly #line: PhilipsLine;
  readonly #calibration: Alarm;
  readonly #lockLoss: Alarm;
  #resetUntilMs = Infinity;
  #powerOnReset = true;
  /** The controller has cause to know of the reset, and has not yet read that it is over. */
  #mustWait = true;
  #oscillator: "idle" | "calibrating" | "calibrated" | "miscalibrated" = "idle";
  #calibratedFor: Crystals;
  #crystalBitsAreNoise = true;
  #forcedHz: FieldHz | undefined;
  #corruptedAtMs = -Infinity;
  #stoppedByOvervoltage = false;
  #overvoltageSeen = false;
  #verticalFailureSeen = false;

  constructor(around: PhilipsSurroundings, { map, spareSubAddresses, narrowest }: PhilipsVersion<Name>) {
    super(around, map, spareSubAddresses);
    const { time, seed, video, colour } = around;
    this.#around = around;
    this.#traits = drawTraits(new Random(seed, "philips traits"));
    this.#statusNoise = new Random(seed, "status noise");
    this.#geometry = new PhilipsGeometry(seed, narrowest);
    this.#calibratedFor = around.crystals;
    this.#line = new PhilipsLine({
      time,
      verticalRiseMs: this.#traits.verticalRiseMs,
      litAtMs: around.litAtMs,
      beforeChange: () => this.beforeChange(),
      onStart: () => this.#checkLineRate(),
    });
    this.#calibration = time.createInterrupt(() => this.#endCalibration());
    this.#lockLoss = time.createInterrupt(() => {
      this.#takeUpPendingSettings();
      this.applySwitches();
    });
    video.onLockLoss = () => time.arm(this.#lockLoss, time.nowMs);
    colour.accepts = (signal) => this.#decodes(signal);
  }

  /** D5 to D0 of the second status byte, but for IFI. */
  protected abstract versionStatus(noise: number): number;

  get lineState(): LineState {
    return this.#line.state;
  }

  get calibrated(): boolean {
    return this.#oscillator === "calibrated";
  }

  override get usualAddress(): number {
    return PHILIPS_ADDRESS;
  }

  override get floodsScreen(): boolean {
    return this.#line.discharging;
  }

  override get freeRunningHz(): number {
    const { lineSpread, uncalibratedFactor } = this.#traits;
    const factor = this.calibrated
      ? lineRateFactor(this.#around.crystals, this.#calibratedFor)
      : uncalibratedFactor;
    return NOMINAL_LINE_HZ * lineSpread * factor;
  }

  override get lineHz(): number {
    const { state } = this.#line;
    const isDoubled = state === "stopping" || (state === "starting" && this.startsSoftly);
    return (isDoubled ? 2 : 1) * super.lineHz;
  }

  protected get startsSoftly(): boolean {
    return true;
  }

  protected override get pullInHz(): number {
    return CATCHING_RANGE_HZ;
  }

  protected get videoMuted(): boolean {
    return this.#line.dark || this.isSet("rgbBlanking") || (this.isSet("verticalGuard") && this.#guardFails);
  }

  protected get colourMode(): ColourMode {
    return COLOUR_MODES[this.value("colourMode")];
  }

  protected override get lineStopped(): boolean {
    return this.#line.state === "off";
  }

  protected override get freeRunning(): boolean {
    return !this.calibrated || this.isSet("syncOff");
  }

  protected override get switchedInput(): VideoInput {
    const source = this.value("source");
    if (source === 3) return this.#hasYcSync ? "yc" : "av";
    return source === 0 ? "tuner" : source === 1 ? "av" : "yc";
  }

  get #toldCrystals(): Crystals {
    return CRYSTAL_CODES[this.value("crystals")];
  }

  get #hasYcSync(): boolean {
    return this.around.video.isConnected("yc") && !this.isSet("yIsComposite");
  }

  get #guardFails(): boolean {
    const { verticalGuard, faults } = this.#around;
    return !verticalGuard || !this.#line.feedsVerticalStage || faults.isActive("verticalFailure");
  }

  override fieldHzAt(atMs: number): FieldHz {
    return (
      this.#forcedHz ?? this.around.video.countedHzAt(atMs) ?? UNLOCKED_FIELD_HZ[this.value("fieldRate")]
    );
  }

  nominalScan(controls: GeometryControls, sawtoothGain = 1): NominalScan {
    return this.#geometry.scan(controls, sawtoothGain);
  }

  /** The flash protection alone: line drive is cut, and starts again softly. */
  flashover(): void {
    this.#line.flash();
  }

  override corrupt(): void {
    this.flashover();
    this.#crystalBitsAreNoise = true;
    this.#corruptedAtMs = this.around.time.nowMs;
    super.corrupt();
  }

  override powerUp(readyAtMs: number): void {
    this.#reset(readyAtMs);
    this.#mustWait = true;
    super.powerUp(readyAtMs);
  }

  override dipSupply(): void {
    if (!this.powered) return;
    this.#reset(Math.max(this.around.time.nowMs, this.readyAtMs));
    this.corrupt();
  }

  override checkStopped(): void {
    const { state } = this.#line;
    if (state === "off" || this.around.time.nowMs - this.#corruptedAtMs < UNSEEN_RESTART_MS) return;
    const when = state === "stopping" ? "during the soft stop" : "without a soft stop";
    recordMisuse(this.misuse, `the supply was dropped ${when}`);
  }

  override powerDown(): void {
    this.#reset(Infinity);
    super.powerDown();
  }

  override applySwitches(): void {
    const { video, faults } = this.#around;
    if (FORCED_FIELD_HZ[this.value("fieldRate")] === undefined) this.#forcedHz = undefined;
    if (!video.isLineLocked) this.#takeUpPendingSettings();
    super.applySwitches();

    const overvoltage = faults.isActive("xray");
    if (this.#traits.latchesFaults) {
      this.#overvoltageSeen ||= overvoltage;
      this.#verticalFailureSeen ||= faults.isActive("verticalFailure");
    }
    if (this.#traits.restartsAfterOvervoltage || !this.isSet("running")) this.#stoppedByOvervoltage = false;
    this.#stoppedByOvervoltage ||= overvoltage && this.isSet("overvoltageStops") && this.isSet("running");
    const oscillates = this.calibrated || this.#oscillator === "miscalibrated";
    this.#line.follow(oscillates && this.isSet("running") && !this.#stoppedByOvervoltage);
  }

  override receive(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const first = bytes[0];
    if (first === TEST_REGISTER) return recordMisuse(this.misuse, "the test register was written");
    if (bytes.length === 1) return recordMisuse(this.misuse, `a write to ${hex(first)} had no data`);
    if (this.#mustWait) recordMisuse(this.misuse, "a write came before POR had been read as 0");
    if (this.around.time.nowMs < this.#resetUntilMs) return;
    for (let index = 1; index < bytes.length; index++) {
      const subAddress = first + index - 1;
      if (!this.store(subAddress, bytes[index])) return;
      this.#checkWrite(subAddress);
      if (this.#oscillator === "idle" && this.fullyWritten) this.#startCalibration();
    }
  }

  transmit(into: Uint8Array): boolean {
    const { video, colour, faults } = this.#around;
    const signal = colour.killerOpen ? video.lockedSignal : null;
    into.fill(0xff);
    into[0] =
      (this.#powerOnReset ? 0x80 : 0) |
      (this.fieldHz === 60 ? 0x40 : 0) |
      (this.#hasYcSync ? 0x20 : 0) |
      (video.sampleLock() ? 0x10 : 0) |
      (this.#overvoltageSeen || faults.isActive("xray") ? 0x08 : 0) |
      (signal ? colourCode(signal, this.#around.crystals, this.#toldCrystals) : 0);
    this.#overvoltageSeen = this.#traits.latchesFaults && faults.isActive("xray");
    if (into.length > 1) {
      into[1] =
        (this.#verticalFailureSeen || this.#guardFails ? 0x80 : 0) |
        (this.fastBlanking[0] ? 0x40 : 0) |
        (video.hasVideo || this.#statusNoise.chance(FALSE_IDENT_PROBABILITY) ? 0x10 : 0) |
        this.versionStatus(this.#statusNoise.byte());
      this.#verticalFailureSeen = this.#traits.latchesFaults && faults.isActive("verticalFailure");
    }
    this.#mustWait = this.#powerOnReset;
    if (this.#powerOnReset && this.around.time.nowMs >= this.#resetUntilMs) this.#clearPowerOnReset();
    return true;
  }

  protected readGeometry(): GeometryControls {
    const { expand = 0, compress = 0, zoom } = this.functions();
    return {
      size: this.value("vAmplitude"),
      position: this.value("vShift"),
      slope: this.value("vSlope"),
      sCorrection: this.value("sCorrection"),
      hPhase: this.value("hShift"),
      width: this.value("width"),
      parabola: this.value("parabola"),
      corner: this.value("corner"),
      trapezium: this.value("trapezium"),
      serviceBlanking: this.value("serviceBlanking"),
      heightMode: 2 * expand + compress,
      zoom,
    };
  }

  #reset(supplyGoodAtMs: number): void {
    this.#line.cut();
    this.around.time.disarm(this.#calibration);
    this.forgetWrites();
    this.#oscillator = "idle";
    this.#resetUntilMs = supplyGoodAtMs + this.#traits.resetMs;
    this.#powerOnReset = true;
    this.#stoppedByOvervoltage = this.#overvoltageSeen = this.#verticalFailureSeen = false;
  }

  /** Only what is sent from now on counts towards a true calibration. */
  #clearPowerOnReset(): void {
    this.#reset(-Infinity);
    this.#powerOnReset = false;
  }

  #startCalibration(): void {
    const { time } = this.around;
    this.#oscillator = "calibrating";
    time.arm(this.#calibration, time.nowMs + this.#traits.calibrationMs);
  }

  #endCalibration(): void {
    this.beforeChange();
    this.#oscillator = this.#powerOnReset ? "miscalibrated" : "calibrated";
    this.applySwitches();
  }

  /** The crystal bits and a forced field rate wait until the line is out of lock. */
  #takeUpPendingSettings(): void {
    this.beforeChange();
    this.#calibratedFor = this.#toldCrystals;
    this.#forcedHz = FORCED_FIELD_HZ[this.value("fieldRate")];
  }

  #decodes(signal: VideoSignal): boolean {
    const code = colourCode(signal, this.#around.crystals, this.#toldCrystals);
    const forcedCode = this.value("colourMode");
    // As a composite input, the Y pin brings no chrominance from a Y/C source.
    if (code === 0 || (this.input === "yc" && this.isSet("yIsComposite"))) return false;
    return forcedCode === 0 ? signal.colour !== "SECAM" || signal.fieldHz === 50 : code === forcedCode;
  }

  #checkWrite(subAddress: number): void {
    const { crystals } = this.#around;
    if (subAddress === SOURCE_SELECT) {
      this.#crystalBitsAreNoise = false;
      if (this.#toldCrystals !== crystals)
        recordMisuse(this.misuse, `the crystal bits say ${this.#toldCrystals} where ${crystals} is fitted`);
    }
    if (subAddress !== DECODER_MODE) return;
    if (this.value("colourMode") === 7) recordMisuse(this.misuse, "colour mode 111 has no function");
    // The controller cannot know of a dip until it has read the status.
    if (this.isSet("running") && !this.fullyWritten && !this.#powerOnReset)
      recordMisuse(this.misuse, "standby was left before every sub-address had been sent");
  }

  #checkLineRate(): void {
    const isRight = this.calibrated && lineRateFactor(this.#around.crystals, this.#calibratedFor) === 1;
    if (!isRight && !this.#crystalBitsAreNoise)
      recordMisuse(this.misuse, `line drive started at ${Math.round(this.freeRunningHz)} Hz`);
  }
}
