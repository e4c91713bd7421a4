import { wrongUse } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { isSameFile, readFile } from "../files/disk.js";
import type { Client } from "../link/client.js";
import { Connection } from "../link/connection.js";
import { MAX_AIR_BYTES, parseAirFile } from "./air.js";
import { FlashFile } from "./flash-file.js";
import { NODE_CODECS } from "./node-codecs.js";
import { DEFAULT_CHIP, referenceBoard } from "./reference-boards.js";
import { Rig } from "./rig.js";
import { storedWiring } from "./store.js";
import { startTrace } from "./trace-file.js";

const KEEP_FLASH_EVERY_MS = 100;

export interface SimOptions {
  readonly chip?: string;
  readonly air?: string;
  readonly flash?: string;
  readonly seed?: number;
  readonly trace?: string;
}

function buildRig({ chip, air, flash: flashPath, seed }: SimOptions, flash?: Uint8Array): Rig {
  const stations = air === undefined ? undefined : readFile(air, MAX_AIR_BYTES, parseAirFile);
  const wiring = flash && storedWiring(flash);
  const { chassis, profile } = referenceBoard(chip ?? wiring?.chip ?? DEFAULT_CHIP);
  if (wiring && wiring.chip !== chassis.chip) {
    throw wrongUse(
      `${flashPath} holds the profile of an ${wiring.chip} board, not ${chassis.chip}; use another file`,
    );
  }
  return new Rig({ chassis: wiring ?? chassis, profile, stations, seed, flash, codecs: NODE_CODECS });
}

/** A simulated set for the length of one command, with its flash and its bus trace in files. */
export class SimConnection extends Connection {
  override readonly rig: Rig;
  readonly client: Client;
  readonly #flash: FlashFile | undefined;
  #keeper: NodeJS.Timeout | undefined;
  #finishTrace = (): void => {};

  constructor(options: SimOptions) {
    super();
    const { air, flash, trace } = options;
    if (trace !== undefined && [air, flash].some((path) => path !== undefined && isSameFile(path, trace))) {
      throw wrongUse(`--trace would overwrite ${trace}`);
    }
    this.#flash = flash === undefined ? undefined : new FlashFile(flash);
    try {
      this.rig = buildRig(options, this.#flash?.bytes);
      if (trace !== undefined) this.#finishTrace = startTrace(this.rig.set.bus, trace);
    } catch (error) {
      this.#flash?.release();
      throw error;
    }
    this.client = this.rig.client;
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    return this.rig.run(work);
  }

  /** For a set that runs until it is stopped, in whatever way: from now on the file follows the flash. */
  keepFlashCurrent(): void {
    const keep = (): void => {
      try {
        this.#flash?.keep();
      } catch {
        // It is tried again, and `close` reports what still fails.
      }
    };
    this.#keeper = setInterval(keep, KEEP_FLASH_EVERY_MS).unref();
    process.prependOnceListener("exit", () => this.#keeper && keep());
  }

  /** A command that failed leaves the flash file exactly as it was. */
  async close(succeeded: boolean): Promise<void> {
    const keepsAnyway = this.#keeper !== undefined;
    clearInterval(this.#keeper);
    this.#keeper = undefined;
    let endedWell = false;
    try {
      this.#switchOff();
      endedWell = succeeded;
    } finally {
      try {
        if (endedWell || keepsAnyway) this.#flash?.keep();
      } finally {
        this.#flash?.release();
      }
    }
  }

  #switchOff(): void {
    try {
      if (this.rig.set.pluggedIn) this.rig.powerDown();
    } finally {
      this.#finishTrace();
    }
  }
}
