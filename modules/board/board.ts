import { openDisplay } from "../../chips/catalogue/displays.js";
import type { ChipOpener } from "../../chips/catalogue/processors.js";
import type { Chip } from "../../chips/chip.js";
import { PipEncoder } from "../../chips/m51285bfp/driver.js";
import type { TextDisplay } from "../../chips/text-display.js";
import { Bus } from "../hardware/bus.js";
import { Sense, Switch } from "../hardware/lines.js";
import type { AnalogInput, Clock, Guard, Hardware, IrListener } from "../hardware/ports.js";
import { ScriptGuard } from "../hardware/script-guard.js";
import { SwitchedSpi } from "../hardware/switched-spi.js";
import {
  type KeysProfile,
  type Line,
  type PipProfile,
  type Profile,
  PROTECTION_NAMES,
  type ProtectionName,
} from "./profile.js";

/** A transfer takes under a millisecond; this only bounds a stuck bus. */
const BUS_TIMEOUT_MS = 3;

/** Outlasts the guard's leave, so that an excuse which is renewed with it never lapses. */
const EXCUSE_MS = 300;

export interface KeyPins {
  readonly profile: KeysProfile;
  /** In the order of the profile's. */
  readonly buttons: readonly Sense[];
  readonly ladder?: AnalogInput;
}

/** The pins and devices that a profile names, opened with every output inactive. */
export class Board {
  readonly profile: Profile;
  readonly clock: Clock;
  readonly bus: Bus;
  readonly chip: Chip;
  /** Its inputs are in the order of `PROTECTION_NAMES`. The next three switches work only while it is armed. */
  readonly guard: Guard;
  readonly supply: Switch;
  readonly lineDrive?: Switch;
  readonly degauss?: Switch;
  readonly soundOn?: Switch;
  readonly led?: Switch;
  /** In the order of the profile's inputs. */
  readonly inputSelects: readonly (Switch | undefined)[];
  readonly protection: Partial<Record<ProtectionName, Sense>> = {};
  readonly aftVoltage?: AnalogInput;
  readonly yokeVoltage?: AnalogInput;
  readonly rfAgcVoltage?: AnalogInput;
  readonly verticalBiasVoltage?: AnalogInput;
  readonly pip?: PipEncoder;
  readonly keys?: KeyPins;
  readonly display?: TextDisplay;
  /** Whether the selected input's video passes through the display. */
  displayInPath = false;
  onIrFrame?: IrListener;
  onGuardLatch?: () => void;

  readonly #hardware: Hardware;
  readonly #opened: { close(): void }[] = [];
  readonly #sync?: Sense;

  constructor(hardware: Hardware, profile: Profile, chipOpener: ChipOpener, useNativeGuard = true) {
    const { power, tuner, yoke, pip, ir, keys, display } = profile;
    this.#hardware = hardware;
    this.profile = profile;
    this.clock = hardware.clock;
    try {
      for (const name of PROTECTION_NAMES) this.protection[name] = this.sense(profile.protection[name]);
      this.guard = this.keep(this.openGuard(useNativeGuard));
      this.supply = this.guardedSwitch(power.supply)!;
      this.lineDrive = this.guardedSwitch(power.lineDrive);
      this.degauss = this.guardedSwitch(power.degauss);
      this.soundOn = this.switch(power.soundOn);
      this.led = this.switch(power.led);
      this.inputSelects = profile.inputs.map((input) => this.switch(input.select));
      this.#sync = this.sense(profile.sync);
      this.aftVoltage = this.analog(tuner?.aft.source === "voltage" ? tuner.aft : undefined);
      this.yokeVoltage = this.analog(yoke);
      this.rfAgcVoltage = this.analog(profile.rfAgc);
      this.verticalBiasVoltage = this.analog(profile.verticalBias);
      if (pip) this.pip = this.openPip(pip);
      if (ir) this.keep(hardware.openIrReceiver(ir.pin, (timingsUs) => this.onIrFrame?.(timingsUs)));
      this.keys = keys && {
        profile: keys,
        buttons: keys.buttons.map((line) => this.sense(line)!),
        ladder: this.analog(keys.ladder),
      };
      if (display) {
        const spi = this.keep(new SwitchedSpi(hardware, display.spi, power.supplySettleMs));
        this.supply.load = spi;
        this.display = openDisplay(spi, display);
      }
      this.bus = new Bus(this.keep(hardware.openI2c({ ...profile.bus, timeoutMs: BUS_TIMEOUT_MS })));
      this.chip = chipOpener(this.bus);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /**
   * One reading of sync, which noise can fake. It also brings the chip's status up to date. With `trusting` the display
   * is taken to be in the mode that it was given, which saves asking it.
   */
  readSync(trusting?: boolean): boolean {
    const { chip } = this;
    if (!chip.readStatus() || !(this.#sync ? this.#sync.isActive() : chip.status.sync)) return false;
    return (
      !this.displayInPath || (trusting && this.display!.makesRaster === false) || !this.display!.fakesSync()
    );
  }

  /** The service line is a vertical failure to any sensor. Call this before it, and again with each leave. */
  excuseCollapse(): void {
    this.guard.excuse(PROTECTION_NAMES.indexOf("verticalFailure"), EXCUSE_MS);
  }

  close(): void {
    // The guard must let go of its pins before they close.
    for (const port of this.#opened.splice(0).reverse()) port.close();
  }

  private openGuard(useNative: boolean): Guard {
    const hardware = this.#hardware;
    const { power, protection, display } = this.profile;
    const plan = {
      inputs: PROTECTION_NAMES.map((name) => protection[name]),
      outputs: [power.lineDrive, power.degauss, power.supply].filter((line) => line !== undefined),
    };
    const outputs = plan.outputs.map(({ pin, activeLow }) => this.keep(hardware.openOutput(pin, activeLow)));
    const onLatch = (): void => this.onGuardLatch?.();
    if (useNative && hardware.openGuard) {
      // Left high by a script that has hung, the display's select would feed it once its supply has gone.
      if (display) plan.outputs.push({ pin: display.spi.select, activeLow: false });
      return hardware.openGuard(plan, onLatch);
    }
    const inputs = PROTECTION_NAMES.map((name) => this.protection[name]);
    return new ScriptGuard({ clock: this.clock, inputs, outputs }, plan, onLatch);
  }

  private guardedSwitch(line: Line | undefined): Switch | undefined {
    return line && new Switch({ write: (high) => this.guard.write(line.pin, high) }, line.activeLow);
  }

  private keep<Port extends { close(): void }>(port: Port): Port {
    this.#opened.push(port);
    return port;
  }

  private switch(line: Line | undefined): Switch | undefined {
    return line && new Switch(this.keep(this.#hardware.openOutput(line.pin, line.activeLow)), line.activeLow);
  }

  private sense(line: Line | undefined): Sense | undefined {
    return line && new Sense(this.keep(this.#hardware.openInput(line.pin)), line.activeLow);
  }

  private analog(input: { readonly pin: number } | undefined): AnalogInput | undefined {
    return input && this.keep(this.#hardware.openAnalogInput(input.pin));
  }

  private openPip(pip: PipProfile): PipEncoder {
    const level = pip.killerLevel;
    return new PipEncoder({
      syncDetect: this.sense(pip.syncDetect)!,
      enable: this.switch(pip.enable)!,
      killer: this.sense(pip.killer),
      ntscMode: this.switch(pip.ntscMode),
      crystal443: this.switch(pip.crystal443),
      freeRun: this.switch(pip.freeRun),
      frame: this.switch(pip.frame),
      fixedSystem: pip.fixedSystem,
      sources: pip.sources?.map(({ select }) => this.switch(select)),
      swap: this.switch(pip.swap),
      killerLevel: level && { ...level, output: this.keep(this.#hardware.openAnalogOutput(level.pin)) },
    });
  }
}
