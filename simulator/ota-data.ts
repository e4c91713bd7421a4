import type { SlotState } from "../modules/hardware/ports.js";
import type { SimulatedFlash } from "./flash.js";

/** By `esp_ota_img_states_t`. */
const STATES: readonly SlotState[] = ["new", "pending", "valid", "invalid", "aborted"];
const ERASED = 0xffffffff;
const ENTRY_BYTES = 32;
const STATE_AT = 24;
const CRC_AT = 28;

/** An `esp_ota_select_entry_t` whose CRC is right. The CRC covers the sequence number alone. */
export interface OtaEntry {
  readonly sector: number;
  readonly sequence: number;
  readonly state: SlotState;
}

function sequenceCrc(sequence: number): number {
  let crc = sequence;
  for (let bit = 0; bit < 32; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return ~crc >>> 0;
}

export function slotOf({ sequence }: OtaEntry): number {
  return (sequence + 1) % 2;
}

export function isBootable({ state }: OtaEntry): boolean {
  return state !== "invalid" && state !== "aborted";
}

/** The `otadata` partition: two sectors with an entry each. */
export class OtaData {
  readonly flash: SimulatedFlash;

  constructor(flash: SimulatedFlash) {
    this.flash = flash;
  }

  get entries(): OtaEntry[] {
    const view = new DataView(this.flash.bytes.buffer);
    return [0, 1].flatMap((sector) => {
      const word = (at: number): number => view.getUint32(sector * this.flash.sectorBytes + at, true);
      const sequence = word(0);
      if (sequence === ERASED || word(CRC_AT) !== sequenceCrc(sequence)) return [];
      return [{ sector, sequence, state: STATES[word(STATE_AT)] ?? "undefined" }];
    });
  }

  /** The bootable entry with the highest sequence number. */
  get active(): OtaEntry | undefined {
    return this.entries.filter(isBootable).sort((a, b) => b.sequence - a.sequence)[0];
  }

  /** The entry in the other sector. */
  get inactive(): OtaEntry | undefined {
    const { active } = this;
    return active && this.entries.find(({ sector }) => sector !== active.sector);
  }

  write({ sector, sequence, state }: OtaEntry): void {
    const bytes = new Uint8Array(ENTRY_BYTES).fill(0xff);
    const view = new DataView(bytes.buffer);
    view.setUint32(0, sequence, true);
    view.setInt32(STATE_AT, STATES.indexOf(state), true);
    view.setUint32(CRC_AT, sequenceCrc(sequence), true);
    this.flash.eraseSector(sector);
    this.flash.write(sector * this.flash.sectorBytes, bytes);
  }
}
