import type { AppSlots, Flash, SlotState } from "../hardware/ports.js";
import { Esp32Flash } from "./flash.js";
import type { Natives, Sdk } from "./sdk.js";

/** `CONFIG_BOOTLOADER_PROJECT_VER` in sdkconfig.defaults. Nothing else tells how a bootloader was built. */
export const ROLLBACK_BOOTLOADER = 0x4a4e4001;

/** By `esp_ota_img_states_t`. */
const STATES: readonly SlotState[] = Object.freeze(["new", "pending", "valid", "invalid", "aborted"]);

export class Esp32Slots implements AppSlots {
  readonly bootloaderRollsBack: boolean;
  readonly running: Flash;
  readonly idle: Flash;
  readonly #natives: Natives;

  constructor(sdk: Sdk) {
    this.#natives = sdk.natives;
    this.running = new Esp32Flash(sdk, "running");
    this.idle = new Esp32Flash(sdk, "nextota");
    this.bootloaderRollsBack = sdk.natives.bootloaderVersion() === ROLLBACK_BOOTLOADER;
  }

  stateOf(slot: "running" | "idle"): SlotState {
    return STATES[this.#natives.slotState(slot === "idle")] ?? "undefined";
  }

  forgetIdle(): void {
    this.#natives.forgetIdleSlot();
  }

  activateIdle(): boolean {
    return this.#natives.activateIdleSlot();
  }

  confirmRunning(): void {
    this.#natives.confirmRunningSlot();
  }

  rejectRunning(): boolean {
    return this.#natives.rejectRunningSlot();
  }
}
