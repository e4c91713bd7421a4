import type { GuardVerdict, Hardware, ResetReason } from "../modules/hardware/ports.js";
import { Adc, type AdcOptions } from "./adc.js";
import { Aerial, BUILT_IN_STATIONS } from "./aerial.js";
import { Bootloader, type BootloaderOptions } from "./bootloader.js";
import type { Chassis, ChipName, Fault, TunerWiring } from "./chassis.js";
import { type HostCodecs, simulatedCodecs } from "./codecs.js";
import { ColourDecoder } from "./colour-decoder.js";
import { Controller, type ControllerSurroundings } from "./controller.js";
import { Deflection } from "./deflection.js";
import { FaultInputs, FAULTS } from "./faults.js";
import { SimulatedFlash } from "./flash.js";
import { FrontPanel } from "./front-panel.js";
import { SimulatedGuard } from "./guard.js";
import { SimulatedBus } from "./i2c-bus.js";
import { IfStage } from "./if-stage.js";
import { SimulatedInfrared } from "./infrared.js";
import type { JungleChip } from "./models/jungle-chip.js";
import { La76850 } from "./models/la76850.js";
import { M51285bfp } from "./models/m51285bfp.js";
import { M52300bsp } from "./models/m52300bsp.js";
import { M52727sp } from "./models/m52727sp.js";
import { M52779sp } from "./models/m52779sp.js";
import { Max7456 } from "./models/max7456.js";
import type { PhilipsSurroundings } from "./models/philips-chip.js";
import { Tda8366 } from "./models/tda8366.js";
import { Tda8376 } from "./models/tda8376.js";
import { Pins } from "./pins.js";
import { Random } from "./random.js";
import { type RemoteKey, remotePressUs } from "./remote.js";
import { SimulatedSerial } from "./serial.js";
import type { Station, VideoSignal } from "./signal.js";
import { resolveSlowdown, type Slowdown } from "./slowdown.js";
import { SimulatedSpi } from "./spi.js";
import { type Alarm, Timeline } from "./timeline.js";
import { Tube } from "./tube.js";
import { Tuner } from "./tuner.js";
import { type ExternalInput, VideoPath } from "./video-path.js";

export interface SimulatedSetOptions {
  readonly chassis: Chassis;
  /** Called at every start of the controller, with fresh ports. */
  readonly firmware: (hardware: Hardware) => void;
  /** Default: the built-in stations. */
  readonly stations?: readonly Station[];
  readonly seed?: number;
  /** The settings partition, used in place. Default: blank. */
  readonly flash?: Uint8Array;
  readonly slowdown?: number | Partial<Slowdown>;
  readonly adc?: AdcOptions;
  readonly bootloader?: BootloaderOptions;
  /** Without them the set takes no update. */
  readonly codecs?: HostCodecs;
}

const CHIP_MODELS: Record<ChipName, new (around: PhilipsSurroundings, variant?: "A") => JungleChip> = {
  m52779sp: M52779sp,
  m52727sp: M52727sp,
  m52300bsp: M52300bsp,
  la76850: La76850,
  tda8376: Tda8376,
  tda8366: Tda8366,
};

const SUPPLY_READY_MS = 50;
/** A transfer that failed this recently may be why the firmware is switching off. */
const BUS_DEAD_MS = 20;
/** Assumed: from a crash until the firmware has its pins again, apart from the bootloader's check of the image. */
const RESTART_MS = 300;
/** Firmware that fails as it starts must still let time pass. */
const BOOT_LOOP_MS = 100;
/** For a chassis without a tuner. It is kept off the bus, so it never locks. */
const UNFITTED_TUNER: TunerWiring = { module: "uv1316", address: 0, ifKHz: 0 };

/** Whether only the processors are reset, which leaves the pins as they were. */
function keepsPins(reason: ResetReason): boolean {
  return reason === "crash" || reason === "watchdog";
}

/** A television with an ESP32 in it, in virtual time. */
export class SimulatedSet {
  readonly chassis: Chassis;
  readonly aerial: Aerial;
  readonly tuner: Tuner;
  readonly chip: JungleChip;
  readonly pip: M51285bfp;
  /** Where the chassis has none it is never powered, and shows nothing. */
  readonly osd: Max7456;
  readonly frontPanel: FrontPanel;
  readonly deflection: Deflection;
  readonly tube: Tube;
  readonly flash: SimulatedFlash;
  readonly serial: SimulatedSerial;
  readonly bus: SimulatedBus;
  readonly spi: SimulatedSpi = new SimulatedSpi();
  readonly ir: SimulatedInfrared;
  readonly bootloader: Bootloader;
  readonly pins: Pins = new Pins();
  /** What the firmware has thrown out of its callbacks. */
  readonly crashes: unknown[] = [];
  readonly #time = new Timeline();
  readonly #faults = new FaultInputs(this.#time);
  readonly #guard = new SimulatedGuard(this.#time, this.pins);
  readonly #ifStage: IfStage;
  readonly #video: VideoPath;
  readonly #firmware: (hardware: Hardware) => void;
  readonly #controllerSurroundings: ControllerSurroundings;
  readonly #pendingBoot: Alarm = this.#time.createAlarm(() => this.#boot());
  #controller: Controller | undefined;
  #resetReason: ResetReason = "power";
  #lastWords: string | undefined;
  #guardVerdict: GuardVerdict | undefined;
  #pluggedIn = false;
  /** The controller has been reset since the supply came on, so it may drop the supply as it takes its pins back. */
  #suppliedBeforeReset = false;
  #booting = false;
  #startMs = 0;

  constructor({
    chassis,
    firmware,
    stations = BUILT_IN_STATIONS,
    seed = 1,
    flash,
    slowdown,
    adc,
    bootloader,
    codecs,
  }: SimulatedSetOptions) {
    const time = this.#time;
    const pins = this.pins;
    const slow = resolveSlowdown(slowdown);
    this.chassis = chassis;
    this.#firmware = firmware;
    pins.inverted = chassis.invertedPins ?? [];

    this.aerial = new Aerial(time, stations);
    const ifStage = (this.#ifStage = new IfStage(time, this.aerial, seed, slow.if));
    const video = (this.#video = new VideoPath(time, ifStage, seed, slow.sync));
    const colour = new ColourDecoder(time, video, chassis.secamDecoder, seed, slow.colour);
    this.tuner = new Tuner(time, ifStage, chassis.tuner ?? UNFITTED_TUNER, seed, slow.tuner);
    this.chip = new CHIP_MODELS[chassis.chip](
      {
        time,
        seed,
        pins,
        wiring: chassis.pins,
        avWiredIn: chassis.avWiredIn,
        ifStage,
        video,
        colour,
        crystals: chassis.crystals ?? "3.58+4.43",
        verticalGuard: chassis.verticalGuard ?? true,
        faults: this.#faults,
        litAtMs: () => this.tube.litAtMs,
      },
      chassis.variant,
    );
    this.pip = new M51285bfp(
      pins,
      chassis.pip,
      video,
      new ColourDecoder(time, video, false, seed, slow.colour),
    );
    this.osd = new Max7456(time, video, () => this.#showsVideo);
    this.frontPanel = new FrontPanel(time, pins, chassis.keys, seed);
    this.deflection = new Deflection(time, this.chip, this.#faults, seed);
    this.tube = new Tube(time, this.chip, this.#faults);
    this.flash = new SimulatedFlash(flash, seed);
    this.serial = new SimulatedSerial(time);
    this.bus = new SimulatedBus(time, chassis.pins);
    this.ir = new SimulatedInfrared(time);
    this.bootloader = new Bootloader(seed, codecs, bootloader);

    this.#controllerSurroundings = {
      time,
      pins,
      bus: this.bus,
      spi: this.spi,
      ir: this.ir,
      flash: this.flash,
      bootloader: this.bootloader,
      codecs: simulatedCodecs(codecs),
      serial: this.serial,
      guard: this.#guard,
      adc: new Adc(seed, adc),
      timerLateness: new Random(seed, "timers"),
      onReset: (reason) => this.#resetFromWithin(reason),
      onCrash: (error) => {
        this.crashes.push(error);
        this.crash(String(error));
      },
    };
    this.#wireChassis();
    this.#wireNotifications();
  }

  get nowMs(): number {
    return this.#time.nowMs;
  }

  get pluggedIn(): boolean {
    return this.#pluggedIn;
  }

  get supplyOn(): boolean {
    const { supply } = this.chassis.pins;
    return this.#pluggedIn && (supply === undefined || this.pins.isHigh(supply));
  }

  get degaussOn(): boolean {
    return this.pins.isHigh(this.chassis.pins.degauss);
  }

  get ledOn(): boolean {
    return this.pins.isHigh(this.chassis.pins.led);
  }

  /** The AFT reads centred when the set is tuned this much above a carrier. */
  get detuneVcoKHz(): number {
    return this.#ifStage.detuneKHz;
  }

  set detuneVcoKHz(kHz: number) {
    this.#ifStage.detuneKHz = kHz;
  }

  plugIn(): void {
    if (this.#pluggedIn) throw new Error("the set is already plugged in");
    this.#pluggedIn = true;
    this.#resetReason = "power";
    this.#followPins();
    this.#boot();
  }

  unplug(): void {
    this.#pluggedIn = false;
    this.#stopController("power");
  }

  restartController(reason: ResetReason): void {
    if (!this.#pluggedIn) throw new Error("the set is not plugged in");
    this.#stopController(reason);
    this.#boot();
  }

  /** The script never returns to its event loop. Time passes until the watchdog has bitten. */
  hang(): void {
    this.#controller?.hang();
  }

  /** The script is busy for this long, as in a blocking call. Only whoever runs the firmware can know its cost. */
  spend(ms: number): void {
    this.#controller?.block(ms);
  }

  /** A panic, or with `lastWords` an abort of XS such as a full heap. The script gets no say in either. */
  crash(lastWords?: string): void {
    if (!this.#controller) return;
    this.#resetFromWithin("crash");
    this.#lastWords = lastWords;
  }

  /** Has something happen to the set at that very time, even if the firmware is then in a blocking call. */
  at(atMs: number, happen: () => void): void {
    this.#time.arm(this.#time.createInterrupt(happen), atMs);
  }

  /** It can overshoot, when the firmware is in a blocking call as the time runs out. */
  advance(ms: number): void {
    this.#time.advance(ms);
  }

  /** Looks at `condition` after every callback and at least once a millisecond. Returns whether it came true. */
  runUntil(condition: () => boolean, timeoutMs: number): boolean {
    return this.#time.runUntil(condition, timeoutMs);
  }

  connect(input: ExternalInput, signal: VideoSignal | null): void {
    this.#video.connect(input, signal);
    this.chip.applySwitches();
  }

  /** Sends a press of the default remote, after whatever is still being sent. It ends at `ir.idleAtMs`. */
  pressRemote(key: RemoteKey, holdMs = 0): void {
    const { ir } = this.chassis.pins;
    if (ir !== undefined) this.ir.send(ir, remotePressUs(key, holdMs));
  }

  setFault(fault: Fault, active: boolean): void {
    this.#settle();
    if (this.#faults.isActive(fault)) this.tube.relays.noteEmergency();
    this.#faults.set(fault, active);
    this.chip.applySwitches();
  }

  /** The chassis's supply sags for a moment, which resets a chip that watches it. The controller runs on. */
  dipSupply(): void {
    this.chip.dipSupply();
  }

  get #showsVideo(): boolean {
    const { chip } = this;
    return chip.lineDrive && !chip.blanked && !chip.verticalStopped && !chip.showsOwnPattern;
  }

  #wireChassis(): void {
    const { pins: wiring, tuner, osd } = this.chassis;
    if (osd) this.spi.attach(osd, this.osd);
    this.bus.attach(this.chassis.chipAddress ?? this.chip.usualAddress, this.chip);
    if (tuner) this.bus.attach(tuner.address, this.tuner);
    for (const fault of FAULTS) this.pins.wireLevel(wiring[fault], () => this.#faults.isActive(fault));
    this.pins.wireLevel(wiring.sync, () => this.#video.sampleLock());
    this.pins.wireVoltage(wiring.yokeSense, () => this.deflection.senseMv());
    this.pins.wireVoltage(wiring.rfAgcSense, () =>
      this.chip.service.rfAgcMv(this.chip.functions().rfAgcDelay),
    );
    this.pins.wireVoltage(wiring.verticalBiasSense, () =>
      this.chip.service.verticalBiasMv(this.chip.geometry.position ?? 0),
    );
    if (tuner?.aft) {
      const { pin, divider } = tuner.aft;
      this.pins.wireVoltage(pin, () =>
        this.chip.powered ? this.#ifStage.aftMv(this.chip.vcoShiftKHz) * divider : 0,
      );
    }
  }

  #wireNotifications(): void {
    this.chip.beforeChange = this.pins.beforeChange = () => this.#settle();
    this.#video.beforeChange = () => this.deflection.settle();
    this.pins.afterChange = () => this.#followPins();
    this.#guard.onLatch = () => this.tube.relays.noteEmergency();
    this.flash.onBusy = this.bootloader.onBusy = (ms) => this.#controller?.block(ms);
    this.flash.onPowerCut = this.bootloader.onPowerCut = () => this.unplug();
  }

  /** The tube and the yoke keep their books lazily, so they must catch up before their inputs change. */
  #settle(): void {
    this.tube.settle();
    this.deflection.settle();
  }

  #followPins(): void {
    const on = this.supplyOn;
    const { relays } = this.tube;
    const isBusDead = this.bus.failedAtMs > this.nowMs - BUS_DEAD_MS;
    if (isBusDead || FAULTS.some((fault) => this.#faults.isActive(fault))) relays.noteEmergency();
    relays.follow(on, this.degaussOn);
    if (on && !this.chip.powered) {
      this.bus.readyAtMs = this.nowMs + SUPPLY_READY_MS;
      this.#suppliedBeforeReset = false;
      this.chip.powerUp(this.bus.readyAtMs);
      this.tuner.powerUp();
    } else if (!on && this.chip.powered) {
      this.bus.readyAtMs = Infinity;
      if (!relays.inEmergency && !this.#suppliedBeforeReset) this.chip.checkStopped();
      this.chip.powerDown();
      this.tuner.powerDown();
    }
    this.chip.applySwitches();
    this.pip.applyPins(on);
    this.osd.setSupply(on && this.chassis.osd !== undefined);
    this.osd.setSelectHigh(this.pins.isHigh(this.chassis.osd?.select));
  }

  #boot(): void {
    const controller = new Controller(
      this.#controllerSurroundings,
      this.#resetReason,
      this.#lastWords,
      this.#guardVerdict,
    );
    this.#guardVerdict = undefined;
    this.#controller = controller;
    this.#booting = true;
    controller.boot(this.#firmware, this.#startMs);
    this.#booting = false;
  }

  #stopController(reason: ResetReason): void {
    this.#resetReason = reason;
    this.#startMs = keepsPins(reason) && !this.#booting ? RESTART_MS : 0;
    this.#lastWords = undefined;
    this.#time.disarm(this.#pendingBoot);
    this.#controller?.stop();
    this.#controller = undefined;
    this.serial.resetUart(reason === "software");
    this.tube.relays.noteEmergency();
    this.#suppliedBeforeReset = true;
    const verdict = this.#guard.stop() ?? this.#guardVerdict;
    this.#guardVerdict = reason === "power" ? undefined : verdict;
    if (keepsPins(reason)) this.pins.abandonAll();
    else this.pins.floatAll();
    if (reason === "power") this.tube.relays.noteMainsCut();
  }

  /** The old firmware is still on the stack, so the new one starts from an alarm. */
  #resetFromWithin(reason: ResetReason): void {
    this.#stopController(reason);
    this.#time.arm(this.#pendingBoot, this.nowMs + (this.#booting ? BOOT_LOOP_MS : 0));
  }
}
