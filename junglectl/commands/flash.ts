import { createHash } from "node:crypto";
import type { Command } from "commander";
import { wrongUse } from "../../modules/support/refusal.js";
import { readFile } from "../files/disk.js";
import { type Hashes, MAX_FIRST_IMAGE_BYTES, readFirstImage } from "../install/first-image.js";
import { NodePort } from "../install/node-port.js";
import { describeFlash, OUT_OF_THE_SET } from "../install/words.js";
import { confirm, type GlobalOptions, portFor, print } from "../session.js";
import { NODE_CODECS } from "../simulation/node-codecs.js";
import { ProgressBar } from "../terminal/progress-bar.js";
import { define } from "./define.js";

export const NODE_HASHES: Hashes = {
  createSha256: NODE_CODECS.createSha256,
  md5: (bytes) => createHash("md5").update(bytes).digest(),
};

async function flash(path: string, { erase = false }: { erase?: boolean }, command: Command): Promise<void> {
  const options = command.optsWithGlobals<GlobalOptions>();
  if (options.sim) throw wrongUse("a simulated set needs no flashing");
  const image = readFile(path, MAX_FIRST_IMAGE_BYTES, (bytes) => readFirstImage(bytes, NODE_HASHES));
  const port = new NodePort(await portFor(options));
  const bar = new ProgressBar();
  bar.say(OUT_OF_THE_SET);
  await confirm(
    options,
    `Is it out? Then write Jungle ${image.version}${erase ? ", and erase its settings" : ""}?`,
  );
  // Loaded here, so that the other commands start without it.
  const { flashBoard } = await import("../install/flasher.js");
  const result = await flashBoard(port, image, {
    erase,
    hashes: NODE_HASHES,
    report: (progress) => bar.show(progress),
  }).finally(() => bar.clear());
  print(command, { json: result, text: `${describeFlash(result)}\nNext: "junglectl setup".` });
}

export function addFlashCommand(program: Command): void {
  define(
    program,
    "flash <file>",
    "write Jungle to an ESP32 that is out of the set; its settings stay",
    "flash jungle-0.1.0-first-flash.bin",
    "flash jungle-0.1.0-first-flash.bin --erase --port COM3",
  )
    .option("--erase", "erase the whole flash first, the settings too")
    .action(flash);
}
