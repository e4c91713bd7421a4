import { freezeGenerators } from "../modules/support/freeze.js";
import type { Work } from "../modules/support/tasks.js";
import { BusChip } from "./bus-chip.js";
import type { ChipBus, ChipHealth, ChipObstacle, ChipParts } from "./chip.js";
import type { Driver, StartSequence } from "./driver.js";
import type { Layout } from "./layout.js";
import { readField, type RegisterMap } from "./register-map.js";

/** A quarter of the table fits the bus's timeout at its slowest clock. */
const BURSTS = 4;

/**
 * Drives a chip that must be started in order: out of reset, then the whole table, and only then out of standby. No write
 * goes out unless the status has just been read, and a reset seen in any read starts it again. It writes in bursts.
 */
export class SequencedChip extends BusChip {
  readonly health: ChipHealth = { resets: 0, overvoltages: 0, verticalFailure: false, obstacle: null };

  readonly #sequence: StartSequence;
  readonly #map: RegisterMap;
  readonly #heedsVertical: boolean;
  readonly #burst: Uint8Array;
  #needsTable = true;
  #hasLeftStandby = false;
  #inReset = false;
  /** A read that was lost on its way may still have cleared the flag of a reset. */
  #lostARead = false;
  #overvoltage = false;
  /** The status bytes when they were last looked into, if they held no alarm. */
  #quietStatus = -1;
  /** The status has been read, and all was well, since the last refresh. */
  #isChecked = false;
  /** In registers, times `BURSTS`. */
  #owed = 0;
  #nextBurst = 0;

  constructor(driver: Driver, bus: ChipBus, layout: Layout, parts: ChipParts) {
    super(driver, bus, layout, parts);
    this.#sequence = driver.sequence!;
    this.#map = layout.map;
    this.#heedsVertical = parts.verticalGuard ?? true;
    this.#burst = new Uint8Array(1 + Math.ceil(this.registerCount / BURSTS));
  }

  // eslint-disable-next-line require-yield -- the whole start takes 5 ms of the bus
  override *bootInSteps(): Work<boolean> {
    this.startOver();
    this.#needsTable = true;
    return this.sendDue();
  }

  override refreshVitals(): boolean {
    this.#isChecked = this.catchUp();
    return this.#isChecked ? super.refreshVitals() : this.health.obstacle !== null;
  }

  override refresh(count: number): boolean {
    const isChecked = this.#isChecked;
    this.#isChecked = false;
    this.#owed += BURSTS * count;
    // A burst follows a read that has been made anyway, even if it is not quite due.
    if (this.allSent && this.#owed < (isChecked ? 1 : this.registerCount)) return true;
    if (!(isChecked && this.allSent) && !this.catchUp()) {
      this.#owed = 0;
      return this.health.obstacle !== null;
    }
    do {
      if (!this.sendBurst(this.#nextBurst)) return false;
      this.#nextBurst = (this.#nextBurst + 1) % BURSTS;
    } while ((this.#owed -= this.registerCount) >= this.registerCount);
    return true;
  }

  /** Reading may be what clears a flag, so every read is heeded. */
  override readStatus(): boolean {
    return this.heedRead(super.readStatus());
  }

  protected override sendDue(): boolean {
    const wantsToRun = readField(this.wanted, this.#map.fields[this.#sequence.running]) === 1;
    if (this.check()) {
      this.#hasLeftStandby = wantsToRun;
      return super.sendDue();
    }
    // An obstacle keeps the chip in standby, but must not keep it from being blanked and stopped.
    if (this.health.obstacle && !this.#needsTable && (this.#hasLeftStandby || !wantsToRun)) super.sendDue();
    return (this.allSent = false);
  }

  /** A check may start the chip again, which leaves it in standby with registers due. */
  private catchUp(): boolean {
    if (this.allSent && !this.check()) return false;
    return this.allSent || this.sendDue();
  }

  /** Reads the status and mends what that shows. Returns whether the chip may run. */
  private check(): boolean {
    const obstacle = this.findObstacle();
    this.health.obstacle = obstacle === "silence" ? null : obstacle;
    if (obstacle) this.allSent = false;
    return !obstacle;
  }

  private findObstacle(): ChipObstacle | "silence" | null {
    const { variant, echo } = this.#sequence;
    if (!this.look() || (this.#inReset && !this.look())) return "silence";
    if (this.#inReset) return "reset";
    if (this.#needsTable) {
      if (variant && this.statusOf(variant.status) !== variant.value) return "variant";
      if (!this.sendTable() || !this.look()) return "silence";
      if (this.#needsTable) return "reset";
    }
    if (this.#lostARead && !this.sendAllButStandby()) return "silence";
    if (echo && !this.isEchoed(echo)) {
      if (!this.send(this.#map.fields[echo.field].register!) || !this.look()) return "silence";
      if (this.#needsTable) return "reset";
      if (!this.isEchoed(echo)) return "crystals";
    }
    return this.#overvoltage ? "xray" : null;
  }

  /** It leaves `status` as it is: whoever watches that compares one of their own readings with the next. */
  private look(): boolean {
    return this.heedRead(this.fetchStatus());
  }

  private heedRead(arrived: boolean): boolean {
    if (arrived) this.heedStatus();
    else this.#lostARead = true;
    return arrived;
  }

  private heedStatus(): void {
    const both = (this.statusBytes[0] << 8) | this.statusBytes[1];
    if (both === this.#quietStatus) return;
    const { health } = this;
    const { reset, overvoltage, verticalFailure } = this.#sequence;
    this.#inReset = this.statusOf(reset) === 1;
    // The other flags of a chip in reset mean nothing.
    this.#overvoltage = !this.#inReset && this.statusOf(overvoltage) === 1;
    health.verticalFailure = !this.#inReset && this.#heedsVertical && this.statusOf(verticalFailure) === 1;
    if (this.#overvoltage) health.overvoltages++;
    this.#quietStatus = this.#inReset || this.#overvoltage ? -1 : both;
    if (!this.#inReset) return;
    if (!this.#needsTable) health.resets++;
    this.#needsTable = true;
    this.distrust();
  }

  /** Every register in order, spare ones too, with the picture blank and the chip in standby. */
  private sendTable(): boolean {
    const wanted = this.wanted.slice();
    this.makeSafe();
    let bursts = 0;
    while (bursts < BURSTS && this.sendBurst(bursts)) bursts++;
    this.wanted.set(wanted);
    this.allSent = this.#hasLeftStandby = false;
    this.#needsTable = this.#lostARead = bursts < BURSTS;
    return !this.#needsTable;
  }

  /** This suits a chip that has been reset, and does not stop one that has not. */
  private sendAllButStandby(): boolean {
    const last = this.#map.fields[this.#sequence.running].register;
    for (let register = 0; register < this.registerCount; register++)
      if (register !== last && !this.send(register)) return false;
    this.#lostARead = false;
    return true;
  }

  /** All are of one length, so the last may overlap the one before. */
  private sendBurst(index: number): boolean {
    const length = this.#burst.length - 1;
    return this.sendRun(Math.min(index * length, this.registerCount - length), this.#burst);
  }

  private isEchoed({ field, status }: NonNullable<StartSequence["echo"]>): boolean {
    return this.statusOf(status) === readField(this.wanted, this.#map.fields[field]);
  }

  private statusOf(name: string): number {
    return readField(this.statusBytes, this.#map.statusFields[name]);
  }
}

freezeGenerators(SequencedChip);
