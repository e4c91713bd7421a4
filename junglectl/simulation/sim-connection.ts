import { existsSync } from "node:fs";
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import { Document } from "../../modules/settings/document.js";
import { RECORD } from "../../modules/settings/settings.js";
import { wrongUse } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { SETTINGS_BYTES, SimulatedFlash } from "../../simulator/flash.js";
import { checkWritable, isSameFile, readFile, writeFile } from "../files/disk.js";
import type { Client } from "../link/client.js";
import { Connection } from "../link/connection.js";
import { MAX_AIR_BYTES, parseAirFile } from "./air.js";
import { NODE_CODECS } from "./node-codecs.js";
import { DEFAULT_CHIP, referenceBoard } from "./reference-boards.js";
import { Rig } from "./rig.js";
import { loadStore } from "./store.js";
import { startTrace } from "./trace-file.js";

export interface SimOptions {
  readonly chip?: string;
  readonly air?: string;
  readonly flash?: string;
  readonly seed?: number;
  readonly trace?: string;
}

/** An absent or empty file is blank flash. */
function readFlash(path: string | undefined): Uint8Array {
  const blank = new Uint8Array(SETTINGS_BYTES).fill(0xff);
  if (path === undefined) return blank;
  checkWritable(path);
  if (!existsSync(path)) return blank;
  return readFile(path, SETTINGS_BYTES, (bytes) => {
    if (bytes.length === 0) return blank;
    if (bytes.length === SETTINGS_BYTES) return bytes;
    throw wrongUse(`it has ${bytes.length} bytes, and a settings partition has ${SETTINGS_BYTES}`);
  });
}

function storedChip(flash: Uint8Array): string | undefined {
  const profile = new Document(RECORD.board);
  profile.decode(loadStore(new SimulatedFlash(flash)).read(RECORD.board));
  return CHIP_NAMES.find((name) => name === String(profile.get(["chip"])).toLowerCase());
}

/** A simulated set for the length of one command, with its flash and its bus trace in files. */
export class SimConnection extends Connection {
  override readonly rig: Rig;
  readonly client: Client;
  readonly #flashPath: string | undefined;
  readonly #flashBefore: Uint8Array;
  #finishTrace = (): void => {};

  constructor({ chip, air, flash: flashPath, seed, trace }: SimOptions) {
    super();
    const stations = air === undefined ? undefined : readFile(air, MAX_AIR_BYTES, parseAirFile);
    const flash = readFlash(flashPath);
    const chipInFlash = storedChip(flash);
    const board = referenceBoard(chip ?? chipInFlash ?? DEFAULT_CHIP);
    if (chipInFlash && chipInFlash !== board.chassis.chip) {
      throw wrongUse(
        `${flashPath} holds the profile of an ${chipInFlash} board, not ${board.chassis.chip}; use another file`,
      );
    }
    this.#flashPath = flashPath;
    this.#flashBefore = flash.slice();
    this.rig = new Rig({ ...board, stations, seed, flash, codecs: NODE_CODECS });
    this.client = this.rig.client;
    if (trace === undefined) return;
    if ([air, flashPath].some((path) => path !== undefined && isSameFile(path, trace))) {
      throw wrongUse(`--trace would overwrite ${trace}`);
    }
    this.#finishTrace = startTrace(this.rig.set.bus, trace);
  }

  async run<Result>(work: Work<Result>): Promise<Result> {
    return this.rig.run(work);
  }

  /** A command that failed leaves the flash file exactly as it was. */
  async close(succeeded: boolean): Promise<void> {
    const { set } = this.rig;
    try {
      if (set.pluggedIn) this.rig.powerDown();
    } finally {
      this.#finishTrace();
    }
    const changed = Buffer.compare(set.flash.bytes, this.#flashBefore) !== 0;
    if (succeeded && changed && this.#flashPath !== undefined) writeFile(this.#flashPath, set.flash.bytes);
  }
}
