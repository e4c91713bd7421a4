import { sha256 } from "@noble/hashes/sha2.js";
import { signal } from "@preact/signals";
import { CONSOLE_BAUD } from "../../../modules/hardware/baud.js";
import type { Work } from "../../../modules/support/tasks.js";
import type { Chassis } from "../../../simulator/chassis.js";
import type { HostCodecs } from "../../../simulator/codecs.js";
import type { Station } from "../../../simulator/signal.js";
import type { SimulatedSet } from "../../../simulator/simulated-set.js";
import type { Client } from "../../link/client.js";
import { Connection } from "../../link/connection.js";
import { readProfile } from "../../link/profile.js";
import { simulatedBoard } from "../../simulation/board.js";
import { createInflate } from "../../simulation/inflate.js";
import { Rig } from "../../simulation/rig.js";
import { storedWiring } from "../../simulation/store.js";
import { wiredFrom } from "../../simulation/wiring.js";
import { keep, recall } from "../storage.js";
import { packFlash, unpackFlash } from "./flash-text.js";
import { Handset } from "./handset.js";
import { Surroundings } from "./surroundings.js";
import { VirtualClock } from "./virtual-clock.js";

const KEEP_FLASH_EVERY_MS = 500;
const UNPLUGGED = "the set is unplugged";

/** The firmware's port is synchronous, and a browser's own hash is not. */
const CODECS: HostCodecs = { createSha256: () => sha256.create(), createInflate };

export interface SetChoice {
  readonly chip: string;
  readonly seed: number;
  readonly stations?: readonly Station[];
  /** Start from blank flash, whatever was kept. */
  readonly blank?: boolean;
}

/** The firmware and a television around it, running in the page. */
export class SimulatedConnection extends Connection {
  readonly client: Client;
  readonly choice: SetChoice;
  readonly set: SimulatedSet;
  readonly clock: VirtualClock;
  readonly handset: Handset;
  readonly surroundings: Surroundings;
  readonly pluggedIn = signal(true);
  readonly #wiring: Chassis;
  readonly #flashKey: string;
  readonly #keeper = setInterval(() => this.#keepFlash(), KEEP_FLASH_EVERY_MS);
  readonly #onLeave = (): void => this.#keepFlash();
  #keptSteps = -1;

  constructor(choice: SetChoice) {
    super();
    const { chip, seed, stations, blank } = choice;
    this.choice = choice;
    this.#flashKey = `flash.${chip}.${seed}`;
    const flash = blank ? undefined : recall(this.#flashKey, unpackFlash);
    const board = simulatedBoard(chip, REFERENCE_PROFILES[chip]);
    const stored = flash && storedWiring(flash);
    this.#wiring = stored?.chip === chip ? stored : wiredFrom(readProfile(board.profile));
    const rig = new Rig({ ...board, chassis: this.#wiring, seed, stations, flash, codecs: CODECS });
    this.client = rig.client;
    this.set = rig.set;
    this.surroundings = new Surroundings(rig.set);
    rig.plugIn();
    this.clock = new VirtualClock(rig.set);
    this.handset = new Handset(rig.set, this.clock);
    // A set that has been here before does as its mains-return setting says. If a new one refuses, its status shows it.
    if (!flash) this.ask("power on").catch(() => {});
    addEventListener("pagehide", this.#onLeave);
  }

  run<Result>(work: Work<Result>): Promise<Result> {
    return this.set.pluggedIn ? this.clock.run(work) : Promise.reject(new Error(UNPLUGGED));
  }

  /** A profile has been stored since the chassis was built, and it describes other wiring. */
  get needsRewiring(): boolean {
    const { chassis, flash } = this.set;
    const wanted = storedWiring(flash.bytes.slice());
    return wanted?.chip === chassis.chip && JSON.stringify(wanted) !== JSON.stringify(this.#wiring);
  }

  setPlug(pluggedIn: boolean): void {
    if (pluggedIn === this.set.pluggedIn) return;
    this.pluggedIn.value = pluggedIn;
    if (pluggedIn) return this.set.plugIn();
    this.set.unplug();
    this.clock.interrupt(new Error(UNPLUGGED));
    // An update that is cut short leaves our end at its own rate.
    this.set.serial.hostBaud = CONSOLE_BAUD;
  }

  async close(): Promise<void> {
    this.setPlug(false);
    this.clock.stop();
    clearInterval(this.#keeper);
    removeEventListener("pagehide", this.#onLeave);
    this.#keepFlash();
  }

  #keepFlash(): void {
    const { steps, bytes } = this.set.flash;
    if (steps !== this.#keptSteps) keep(this.#flashKey, packFlash(bytes));
    this.#keptSteps = steps;
  }
}
