import type { AppSlots, SlotState } from "../modules/hardware/ports.js";
import { emptyImage } from "./app-image.js";
import { AppSlot } from "./app-slot.js";
import type { HostCodecs } from "./codecs.js";
import { SECTOR_BYTES, SimulatedFlash } from "./flash.js";
import { isBootable, OtaData, slotOf } from "./ota-data.js";

export interface BootloaderOptions {
  /** What the first flash put in slot 0. Default: an image with no segments. */
  readonly firstImage?: Uint8Array;
  /** Whether it was built with `CONFIG_BOOTLOADER_APP_ROLLBACK_ENABLE`. Default: true. */
  readonly rollsBack?: boolean;
}

/** Assumed: reading and hashing 2.5 MiB a second. */
const VERIFY_MS_PER_KIB = 0.4;

/** ESP-IDF 6.0's bootloader and `esp_ota_ops`, for a table with two app slots and no factory app. */
export class Bootloader implements AppSlots {
  readonly bootloaderRollsBack: boolean;
  readonly slots: readonly AppSlot[];
  readonly otaData: OtaData;
  runningSlot = 0;
  onBusy: (ms: number) => void = () => {};
  onPowerCut: () => void = () => {};
  readonly #codecs: HostCodecs | undefined;

  constructor(
    seed: number,
    codecs: HostCodecs | undefined,
    { firstImage = emptyImage(), rollsBack = true }: BootloaderOptions = {},
  ) {
    const createFlash = (sizeBytes: number): SimulatedFlash => {
      const flash = new SimulatedFlash(new Uint8Array(sizeBytes).fill(0xff), seed);
      flash.onBusy = (ms) => this.onBusy(ms);
      flash.onPowerCut = () => this.onPowerCut();
      return flash;
    };
    this.bootloaderRollsBack = rollsBack;
    this.#codecs = codecs;
    this.slots = [firstImage, new Uint8Array(0)].map((contents) => new AppSlot(contents, createFlash));
    this.otaData = new OtaData(createFlash(2 * SECTOR_BYTES));
    // The board has started once on the bench, which is when the bootloader writes its first entry.
    this.boot();
  }

  get running(): AppSlot {
    return this.slots[this.runningSlot];
  }

  get idle(): AppSlot {
    return this.slots[1 - this.runningSlot];
  }

  /** Chooses the slot that runs, and throws if the set is bricked. */
  boot(): void {
    const { otaData, bootloaderRollsBack } = this;
    for (const entry of otaData.entries) {
      if (bootloaderRollsBack && entry.state === "pending") otaData.write({ ...entry, state: "aborted" });
    }
    const { active } = otaData;
    if (bootloaderRollsBack && active?.state === "new") otaData.write({ ...active, state: "pending" });
    const wanted = active ? slotOf(active) : 0;
    const slot = [wanted, 1 - wanted].find((index) => this.#verifies(index));
    if (slot === undefined) throw new Error("neither slot holds an image that boots");
    this.runningSlot = slot;
    if (otaData.entries.length === 0) otaData.write({ sector: 0, sequence: slot + 1, state: "valid" });
  }

  stateOf(which: "running" | "idle"): SlotState {
    const slot = which === "running" ? this.runningSlot : 1 - this.runningSlot;
    return this.otaData.entries.find((entry) => slotOf(entry) === slot)?.state ?? "undefined";
  }

  forgetIdle(): void {
    const { inactive, flash } = this.otaData;
    if (inactive && slotOf(inactive) !== this.runningSlot) flash.eraseSector(inactive.sector);
  }

  activateIdle(): boolean {
    const slot = 1 - this.runningSlot;
    if (!this.#verifies(slot)) return false;
    const { active } = this.otaData;
    const sequence = active ? active.sequence + (slotOf(active) === slot ? 0 : 1) : slot + 1;
    const sector = !active ? 0 : slotOf(active) === slot ? active.sector : 1 - active.sector;
    this.otaData.write({ sector, sequence, state: "new" });
    return true;
  }

  confirmRunning(): void {
    const { active } = this.otaData;
    if (!active) throw new Error("otadata has no active entry");
    if (active.state !== "valid") this.otaData.write({ ...active, state: "valid" });
  }

  rejectRunning(): boolean {
    const { active, inactive } = this.otaData;
    if (!active || !inactive || !isBootable(inactive) || !this.#verifies(slotOf(inactive))) return false;
    this.otaData.write({ ...active, state: "invalid" });
    return true;
  }

  #verifies(slot: number): boolean {
    const lengthBytes = this.slots[slot].verifiedBytes(this.#codecs);
    this.onBusy(Math.floor((lengthBytes ?? 0) / 1024) * VERIFY_MS_PER_KIB);
    return lengthBytes !== null;
  }
}
