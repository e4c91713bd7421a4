import { existsSync } from "node:fs";
import { RECORD } from "../../modules/settings/settings.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { SETTINGS_BYTES, SimulatedFlash } from "../../simulator/flash.js";
import { checkWritable, readFile, writeFile } from "../files/disk.js";
import { lockFile } from "../files/lock.js";
import { loadStore } from "./store.js";

function read(path: string): Uint8Array {
  const bytes = existsSync(path) ? readFile(path, SETTINGS_BYTES, (all) => all) : new Uint8Array(0);
  if (bytes.length === 0) return new Uint8Array(SETTINGS_BYTES).fill(0xff);
  if (bytes.length === SETTINGS_BYTES) return bytes;
  throw wrongUse(`${path}: it has ${bytes.length} bytes, and a settings partition has ${SETTINGS_BYTES}`);
}

/** Switching on and off is itself saved, so the bytes change even where the settings end as they began. */
function holdSame(left: Uint8Array, right: Uint8Array): boolean {
  if (Buffer.compare(left, right) === 0) return true;
  const [before, after] = [left, right].map((bytes) => loadStore(new SimulatedFlash(bytes.slice())));
  const isSame = (key: number): boolean =>
    Buffer.compare(before.read(key) ?? new Uint8Array(0), after.read(key) ?? new Uint8Array(0)) === 0;
  return before.health === after.health && Object.values(RECORD).every(isSame);
}

/** A settings partition in a file, which one program has at a time. An absent or empty file is blank flash. */
export class FlashFile {
  /** For the simulated set to use in place. */
  readonly bytes: Uint8Array;
  readonly release: () => void;
  readonly #path: string;
  #written: Uint8Array;

  constructor(path: string) {
    checkWritable(path);
    this.#path = path;
    this.release = lockFile(path);
    try {
      this.bytes = read(path);
    } catch (error) {
      this.release();
      throw error;
    }
    this.#written = this.bytes.slice();
  }

  keep(): void {
    if (!holdSame(this.#written, this.bytes)) writeFile(this.#path, this.bytes);
    this.#written = this.bytes.slice();
  }
}
