import { hex, recordMisuse } from "../misuse.js";
import type { FieldHz } from "../signal.js";
import type { SpiPeripheral } from "../spi.js";
import type { Alarm, Timeline } from "../timeline.js";
import type { VideoPath } from "../video-path.js";

export const OSD_COLUMNS = 30;
export const GLYPH_WIDTH = 12;
export const GLYPH_HEIGHT = 18;

export type OsdPixel = "black" | "white" | "transparent";

export interface OsdCell {
  readonly row: number;
  readonly column: number;
  readonly glyph: number;
  /** `GLYPH_WIDTH` by `GLYPH_HEIGHT`, line by line. The same array until the glyph is rewritten. */
  readonly pixels: readonly OsdPixel[];
}

const [VM0, HOS, VOS, DMM, DMAH, DMAL, DMDI, CMM, CMAH, CMAL, CMDI] = [0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const LAST_REGISTER = 0x1f;
const OSDBL = 0x6c;
const STAT = 0xa0;
const CMDO = 0xc0;
const READ = 0x80;

const VM0_PAL = 0x40;
const VM0_SYNC_MODE = 0x30;
const VM0_ENABLE = 0x08;
const VM0_RESET = 0x02;
const SYNC_EXTERNAL = 0x20;
const SYNC_INTERNAL = 0x30;
const DMM_CLEAR = 0x04;
const OSDBL_MANUAL = 0x10;
/** The factory's, in the bits below. The value is invented. */
const OSDBL_TRIM = 0x0b;
const STAT_IN_RESET = 0x40;
const STAT_FONT_BUSY = 0x20;
const STAT_SYNC_LOST = 0x04;
const STAT_NTSC = 0x02;
const STAT_PAL = 0x01;
/** Only the upper four bits of a font command count. */
const CMM_RECALL = 0x5;
const CMM_STORE = 0xa;
const HOS_CENTRE = 32;
const VOS_CENTRE = 16;

const CELLS = 480;
const GLYPH_BYTES = 54;
// Both are unconfirmed.
const RESET_MS = 50;
const FONT_WRITE_MS = 12;
/** As NuttX's driver quotes the data sheet. */
const SOFTWARE_RESET_MS = 0.1;
/** Assumed: the supply takes this long to die away. */
const SUPPLY_HOLD_MS = 1;

/** The character generator in the composite path, known only by its SPI bytes. It shares the chassis's supply. */
export class Max7456 implements SpiPeripheral {
  readonly misuse: string[] = [];
  /** The steps of the start-up that were left out when the characters were turned on. */
  readonly omissions: string[] = [];
  /** 54 bytes a glyph, kept without supply. It starts as a stand-in for the maker's font. */
  readonly fontMemory = Uint8Array.from({ length: 256 * GLYPH_BYTES }, (_, at) =>
    at < GLYPH_BYTES ? 0x55 : (at * 37) & 0xaa,
  );
  fontWrites = 0;
  cellWrites = 0;
  /** Grows whenever the characters or their glyphs change. */
  revision = 0;

  readonly #time: Timeline;
  readonly #video: VideoPath;
  readonly #reachesScreen: () => boolean;
  readonly #registers = new Uint8Array(LAST_REGISTER + 1);
  readonly #cells = new Uint8Array(CELLS);
  readonly #shadow = new Uint8Array(64);
  readonly #rewritten = new Set<number>();
  readonly #decoded = new Map<number, readonly OsdPixel[]>();
  readonly #backFed: Alarm;
  #selectFeedsChip = false;
  #blackLevel = OSDBL_MANUAL | OSDBL_TRIM;
  #resetBySoftware = false;
  #readyAtMs = Infinity;
  #fontBusyUntilMs = 0;

  /** `reachesScreen` is whether the signal processor shows the composite picture. */
  constructor(time: Timeline, video: VideoPath, reachesScreen: () => boolean) {
    this.#time = time;
    this.#video = video;
    this.#reachesScreen = reachesScreen;
    this.#backFed = time.createAlarm(() => recordMisuse(this.misuse, "select held high without a supply"));
  }

  get fieldHz(): FieldHz {
    return this.#registers[VM0] & VM0_PAL ? 50 : 60;
  }

  get rows(): number {
    return this.fieldHz === 50 ? 16 : 13;
  }

  /** From the centre, in pixels and lines. */
  get offset(): { right: number; down: number } {
    return { right: this.#registers[HOS] - HOS_CENTRE, down: this.#registers[VOS] - VOS_CENTRE };
  }

  /** It is sending a blank picture of its own in place of the source. */
  get ownRaster(): boolean {
    return (
      this.#makesSync && this.#video.isComposite && (this.#syncMode === SYNC_INTERNAL || !this.#video.hasSync)
    );
  }

  /** Whether a viewer could read it: that takes sync of the standard that it is set to, and a path to the tube. */
  get visible(): boolean {
    const steady = this.ownRaster || this.#video.lockedSignal?.fieldHz === this.fieldHz;
    return this.#enabled && this.#video.isComposite && steady && this.#reachesScreen();
  }

  /** The cells that can be seen, without the wholly transparent ones. */
  cells(): OsdCell[] {
    const cells: OsdCell[] = [];
    const count = this.visible ? this.rows * OSD_COLUMNS : 0;
    for (let at = 0; at < count; at++) {
      const glyph = this.#cells[at];
      const pixels = this.glyphPixels(glyph);
      if (pixels.every((pixel) => pixel === "transparent")) continue;
      cells.push({ row: Math.floor(at / OSD_COLUMNS), column: at % OSD_COLUMNS, glyph, pixels });
    }
    return cells;
  }

  /** As if this were the other chip, moved from its socket. */
  takeFontOf(other: this): void {
    this.fontMemory.set(other.fontMemory);
    this.#decoded.clear();
    for (const glyph of other.#rewritten) this.#rewritten.add(glyph);
  }

  glyphPixels(glyph: number): readonly OsdPixel[] {
    let pixels = this.#decoded.get(glyph);
    if (!pixels) {
      pixels = Array.from({ length: GLYPH_WIDTH * GLYPH_HEIGHT }, (_, at): OsdPixel => {
        const bits = this.fontMemory[glyph * GLYPH_BYTES + (at >> 2)] >> (6 - 2 * (at & 3));
        return bits & 1 ? "transparent" : bits & 2 ? "white" : "black";
      });
      this.#decoded.set(glyph, pixels);
    }
    return pixels;
  }

  /** Every row as it can be seen, taking an uploaded font to be in ASCII order. */
  text(): string[] {
    const rows = Array.from({ length: this.rows }, () => new Array<string>(OSD_COLUMNS).fill(" "));
    for (const cell of this.cells()) rows[cell.row][cell.column] = this.#character(cell);
    return rows.map((row) => row.join("").trimEnd());
  }

  setSupply(on: boolean): void {
    if (on === (this.#readyAtMs !== Infinity)) return;
    this.#readyAtMs = on ? 0 : Infinity;
    this.reset();
  }

  /** Call it after `setSupply`. That the pin may not rise over the supply is usual, but unconfirmed for this chip. */
  setSelectHigh(high: boolean): void {
    const feeds = high && this.#readyAtMs === Infinity;
    if (feeds === this.#selectFeedsChip) return;
    this.#selectFeedsChip = feeds;
    if (feeds) this.#time.arm(this.#backFed, this.#time.nowMs + SUPPLY_HOLD_MS);
    else this.#time.disarm(this.#backFed);
  }

  /** As at power-on, or after a flashover in the tube. */
  reset(): void {
    if (this.#readyAtMs !== Infinity) this.#readyAtMs = this.#time.nowMs + RESET_MS;
    this.#resetBySoftware = false;
    this.#blackLevel = OSDBL_MANUAL | OSDBL_TRIM;
    this.#registers.fill(0);
    this.#registers[HOS] = HOS_CENTRE;
    this.#registers[VOS] = VOS_CENTRE;
    this.#cells.fill(0);
    this.#modeChanged();
  }

  exchange(bytes: Uint8Array): void {
    if (bytes.length !== 2) {
      recordMisuse(this.misuse, "a frame that is not one address and one byte, which is not modelled");
      bytes.fill(0);
      return;
    }
    const [address, value] = bytes;
    bytes.fill(0);
    if (this.#readyAtMs === Infinity) return;
    if (this.#time.nowMs < this.#readyAtMs) bytes[1] = address === STAT ? STAT_IN_RESET : 0;
    else if (address & READ) bytes[1] = this.#read(address);
    else this.#write(address, value);
  }

  get #enabled(): boolean {
    return (this.#registers[VM0] & VM0_ENABLE) !== 0;
  }

  get #syncMode(): number {
    return this.#registers[VM0] & VM0_SYNC_MODE;
  }

  /** It is assumed to make none while its characters are turned off. */
  get #makesSync(): boolean {
    return this.#enabled && this.#syncMode !== SYNC_EXTERNAL;
  }

  #character({ glyph, pixels }: OsdCell): string {
    if (!this.#rewritten.has(glyph)) return "\ufffd";
    const whites = pixels.filter((pixel) => pixel === "white").length;
    if (whites === 0) return " ";
    if (glyph > 0x20 && glyph < 0x7f) return String.fromCharCode(glyph);
    return whites > pixels.length / 3 ? "█" : "·";
  }

  #read(address: number): number {
    if (address === (READ | OSDBL)) return this.#blackLevel;
    if (address === CMDO) return this.#shadow[this.#registers[CMAL] & 0x3f];
    if (address !== STAT) return this.#registers[address & ~READ] ?? 0;
    const busy = this.#time.nowMs < this.#fontBusyUntilMs ? STAT_FONT_BUSY : 0;
    // Its detector is assumed to be as quick, and as easily fooled by noise, as the signal processor's.
    if (!this.#video.isComposite || !this.#video.sampleSourceLock()) return busy | STAT_SYNC_LOST;
    return busy | (this.#video.lockedSignal?.fieldHz === 50 ? STAT_PAL : STAT_NTSC);
  }

  #write(address: number, value: number): void {
    const registers = this.#registers;
    if (address === OSDBL) return this.#setBlackLevel(value);
    if (address > LAST_REGISTER)
      return recordMisuse(this.misuse, `write to ${hex(address)}, which is unknown`);
    if (address >= CMM && address <= CMDI && this.#time.nowMs < this.#fontBusyUntilMs) {
      return recordMisuse(this.misuse, "font memory used while it is busy");
    }
    registers[address] = value;
    if (address === VM0) return value & VM0_RESET ? this.#softwareReset() : this.#modeChanged();
    if (address === DMM) return this.#setDisplayMode(value);
    if (address === DMDI) return this.#writeCell(((registers[DMAH] & 1) << 8) | registers[DMAL], value);
    if (address === CMDI) this.#shadow[registers[CMAL] & 0x3f] = value;
    if (address === CMM) this.#runFontCommand(value, registers[CMAH]);
  }

  #softwareReset(): void {
    this.reset();
    this.#readyAtMs = this.#time.nowMs + SOFTWARE_RESET_MS;
    this.#resetBySoftware = true;
  }

  #setBlackLevel(value: number): void {
    if ((value & ~OSDBL_MANUAL) !== OSDBL_TRIM)
      recordMisuse(this.misuse, "the black level's trim overwritten");
    this.#blackLevel = value;
  }

  #modeChanged(): void {
    this.revision++;
    if (this.#enabled && !this.#resetBySoftware) recordMisuse(this.omissions, "no software reset");
    if (this.#enabled && this.#blackLevel & OSDBL_MANUAL)
      recordMisuse(this.omissions, "OSDBL bit 4 left set");
    if (this.#syncMode === SYNC_INTERNAL)
      recordMisuse(this.misuse, "internal sync forced, which hides every station");
    this.#video.generateSync(this.#makesSync ? this.fieldHz : null);
  }

  #setDisplayMode(value: number): void {
    if (value & ~DMM_CLEAR) recordMisuse(this.misuse, `display mode ${hex(value)}, which is not modelled`);
    if (value & DMM_CLEAR) this.#cells.fill(0);
    this.#registers[DMM] &= ~DMM_CLEAR;
    this.revision++;
  }

  #writeCell(at: number, glyph: number): void {
    if (at >= CELLS) return recordMisuse(this.misuse, "a cell beyond the display memory");
    this.#cells[at] = glyph;
    this.cellWrites++;
    this.revision++;
  }

  #runFontCommand(command: number, glyph: number): void {
    if (this.#enabled) return recordMisuse(this.misuse, "font memory used while the display is on");
    const start = glyph * GLYPH_BYTES;
    if (command >> 4 === CMM_RECALL) this.#shadow.set(this.fontMemory.subarray(start, start + GLYPH_BYTES));
    if (command >> 4 !== CMM_STORE) return;
    this.fontMemory.set(this.#shadow.subarray(0, GLYPH_BYTES), start);
    this.#fontBusyUntilMs = this.#time.nowMs + FONT_WRITE_MS;
    this.#rewritten.add(glyph);
    this.#decoded.delete(glyph);
    this.fontWrites++;
    this.revision++;
  }
}
