/** Writes an ESP32 through the loader in its ROM, for the command line and the page alike. */
import { ESPLoader, Transport } from "esptool-js";
import type { Report } from "../../modules/support/progress.js";
import { Refusal } from "../../modules/support/refusal.js";
import { BOOTLOADER_AT, type FirstImage, type Hashes } from "./first-image.js";

const WRITING_BAUD = 460_800;
const CONNECT_ATTEMPTS = 4;
const LEAST_FLASH_MB = 4;
const CRYSTAL_MHZ = 40;
const SILENT = { clean(): void {}, write(): void {}, writeLine(): void {} };

export interface FlashOptions {
  /** The whole flash, and with it the settings. */
  readonly erase: boolean;
  readonly hashes: Hashes;
  readonly report: Report;
}

export interface FlashResult {
  readonly version: string;
  readonly chip: string;
  readonly flashSize: string;
  readonly erased: boolean;
}

/** Nothing has been written if this throws. */
async function examine(loader: ESPLoader): Promise<Pick<FlashResult, "chip" | "flashSize">> {
  const unfit = (why: string): Refusal => new Refusal(`${why}; nothing was written`);
  await loader.detectChip("default_reset", CONNECT_ATTEMPTS).catch(({ message }: Error) => {
    throw unfit(
      /Failed to connect/.test(message)
        ? "no ESP32 answers. Try again, and hold the board's BOOT button down while you press and release EN"
        : message,
    );
  });
  const { CHIP_NAME } = loader.chip;
  if (CHIP_NAME !== "ESP32") throw unfit(`this is an ${CHIP_NAME}, and Jungle needs the original ESP32`);
  const chip = await loader.chip.getChipDescription(loader);
  const crystalMHz = await loader.chip.getCrystalFreq(loader);
  if (crystalMHz !== CRYSTAL_MHZ)
    throw unfit(`this board's crystal is ${crystalMHz} MHz, and Jungle needs ${CRYSTAL_MHZ}`);
  try {
    await loader.runStub();
    await loader.changeBaud();
  } catch (error) {
    throw unfit(
      `the ESP32 has stopped answering (${(error as Error).message}). Try another USB cable or port`,
    );
  }
  const flashSize = await loader.detectFlashSize();
  if (!flashSize) throw unfit("the board's flash does not answer; take off whatever is wired to the board");
  if (flashSize.endsWith("KB") || parseInt(flashSize) < LEAST_FLASH_MB)
    throw unfit(`this board has ${flashSize} of flash, and Jungle needs ${LEAST_FLASH_MB}MB`);
  return { chip, flashSize };
}

/** The settings lie beyond the image's end, and so stay. */
async function write(
  loader: ESPLoader,
  { bytes }: FirstImage,
  { erase, hashes, report }: FlashOptions,
): Promise<void> {
  if (erase) report({ stage: "erasing", percent: 0 });
  await loader.writeFlash({
    fileArray: [{ address: BOOTLOADER_AT, data: bytes.subarray(BOOTLOADER_AT) }],
    flashMode: "keep",
    flashFreq: "keep",
    flashSize: "keep",
    eraseAll: erase,
    compress: true,
    reportProgress: (_, written, total) =>
      report({ stage: "writing", percent: Math.floor((100 * written) / total) }),
    calculateMD5Hash: (data) => loader.toHex(hashes.md5(data)),
  });
}

/** `port` is a closed Web Serial port, or works like one. */
export async function flashBoard(
  port: object,
  image: FirstImage,
  options: FlashOptions,
): Promise<FlashResult> {
  const transport = new Transport(port as ConstructorParameters<typeof Transport>[0]);
  // It would log to the console even with tracing off.
  transport.trace = () => {};
  const loader = new ESPLoader({ transport, baudrate: WRITING_BAUD, terminal: SILENT });
  try {
    options.report({ stage: "connecting", percent: 0 });
    const board = await examine(loader);
    await write(loader, image, options).catch(({ message }: Error) => {
      throw new Refusal(`the writing failed (${message}); the board will not start until you flash it again`);
    });
    await transport.setRTS(true);
    await loader.after("hard_reset");
    return { version: image.version, ...board, erased: options.erase };
  } finally {
    // A write that failed keeps its lock, for which `disconnect` would wait for ever.
    if (!transport.device.writable?.locked) await transport.disconnect().catch(() => {});
  }
}
