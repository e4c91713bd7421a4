import { openDisplay } from "../../chips/catalogue/displays.js";
import type { ChipOpener } from "../../chips/catalogue/processors.js";
import type { Chip } from "../../chips/chip.js";
import { PipEncoder } from "../../chips/m51285bfp/driver.js";
import type { TextDisplay } from "../../chips/text-display.js";
import { Bus } from "../hardware/bus.js";
import { Sense, Switch } from "../hardware/lines.js";
import type { AnalogInput, Clock, Hardware, IrListener } from "../hardware/ports.js";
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

  readonly #hardware: Hardware;
  readonly #opened: { close(): void }[] = [];
  readonly #sync?: Sense;

  constructor(hardware: Hardware, profile: Profile, chipOpener: ChipOpener) {
    const { power, tuner, yoke, pip, ir, keys, display } = profile;
    this.#hardware = hardware;
    this.profile = profile;
    this.clock = hardware.clock;
    try {
      this.supply = this.switch(power.supply)!;
      this.lineDrive = this.switch(power.lineDrive);
      this.degauss = this.switch(power.degauss);
      this.soundOn = this.switch(power.soundOn);
      this.led = this.switch(power.led);
      this.inputSelects = profile.inputs.map((input) => this.switch(input.select));
      for (const name of PROTECTION_NAMES) this.protection[name] = this.sense(profile.protection[name]);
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

  /** One reading of sync, which noise can fake. It also brings the chip's status up to date. */
  readSync(): boolean {
    const answered = this.chip.readStatus();
    const locked = answered && (this.#sync ? this.#sync.isActive() : this.chip.status.sync);
    return locked && !(this.displayInPath && this.display!.fakesSync());
  }

  close(): void {
    for (const port of this.#opened.splice(0)) port.close();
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
