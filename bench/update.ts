import { deflateSync } from "fflate";
import { makeImage } from "../host-tests/update/images.js";
import { install, NEW, sendByHand, settle, updatableRig } from "../host-tests/update/support.js";
import { CONSOLE_BAUD } from "../modules/hardware/baud.js";
import { SimulatedFlash } from "../simulator/flash.js";
import { row } from "./report.js";

const IMAGE_BYTES = 1024 * 1024;
const DEFLATED_SHARE = 0.55;
const TARGET_LINE_SHARE = 0.9;
const TARGET_SECONDS = 25;

/** The first that deflates no better than the target asks. */
function benchImage(): { image: Uint8Array; share: number } {
  for (let noise = 0.5; ; noise += 0.005) {
    const image = makeImage({ version: NEW, sizeBytes: IMAGE_BYTES, noise });
    const share = deflateSync(image, { level: 9 }).length / image.length;
    if (share >= DEFLATED_SHARE) return { image, share };
  }
}

function flashSeconds(use: (flash: SimulatedFlash) => void): number {
  const flash = new SimulatedFlash(new Uint8Array(IMAGE_BYTES));
  let busyMs = 0;
  flash.onBusy = (ms) => (busyMs += ms);
  use(flash);
  return busyMs / 1000;
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const inSeconds = (seconds: number): string => `${seconds.toFixed(1)} s`;

export async function benchUpdate(): Promise<string[]> {
  const { image, share } = benchImage();
  const bytesPerSecond = CONSOLE_BAUD / 10;

  const byHand = updatableRig();
  const plainSeconds = sendByHand(byHand, image) / 1000;
  if (settle(byHand, 6000).version !== NEW) throw new Error("the plain YMODEM update did not take");
  const lineShare = image.length / bytesPerSecond / plainSeconds;

  const fast = updatableRig();
  fast.ask("power on");
  const { seconds, baud } = install(fast, image);

  const eraseSeconds = flashSeconds((flash) =>
    flash.eraseCounts.forEach((_, sector) => flash.eraseSector(sector)),
  );
  const writeSeconds = flashSeconds((flash) => flash.write(0, image));
  // Each block has five bytes of framing and one of acknowledgement.
  const framingSeconds = ((image.length / 1024) * 1030) / bytesPerSecond;
  return [
    "| Update of a 1 MiB image | Figure | Target | Result |",
    "| --- | --- | --- | --- |",
    row(
      `Plain YMODEM at ${CONSOLE_BAUD} baud, share of the line rate`,
      `${percent(lineShare)} (${inSeconds(plainSeconds)})`,
      `at least ${100 * TARGET_LINE_SHARE}%`,
      lineShare >= TARGET_LINE_SHARE,
    ),
    row(
      `\`junglectl update\` at ${baud} baud, deflated to ${percent(share)}, until the new version has confirmed itself`,
      inSeconds(seconds),
      `under ${TARGET_SECONDS} s`,
      seconds < TARGET_SECONDS,
    ),
    row(`YMODEM's framing alone at ${CONSOLE_BAUD} baud`, inSeconds(framingSeconds)),
    row("The floor that erasing the flash sets", inSeconds(eraseSeconds)),
    row("The floor with writing as well", inSeconds(eraseSeconds + writeSeconds)),
  ];
}
