import { md5 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Progress } from "../../../modules/support/progress.js";
import {
  type FirstImage,
  type Hashes,
  MAX_FIRST_IMAGE_BYTES,
  readFirstImage,
} from "../../install/first-image.js";
import { flashBoard } from "../../install/flasher.js";
import { describeFlash, OUT_OF_THE_SET } from "../../install/words.js";
import { useBench } from "../bench.js";
import { pickPort } from "../link/web-serial-transport.js";
import { Check, FileButton } from "../parts/fields.js";
import { holdingPage, readFile } from "../parts/files.js";
import { Meter, Panel } from "../parts/layout.js";
import { Problem, sentence } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";

const HASHES: Hashes = { createSha256: () => sha256.create(), md5 };
const NO_WEB_SERIAL =
  'this browser cannot reach a serial port here; use Chrome or Edge on HTTPS or localhost, or "junglectl flash"';

async function fetchFile(name: string): Promise<File> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} is not on this server`);
  return new File([await response.blob()], name);
}

/** `firstFlash` names the image that lies beside the page in a release. */
export function InstallView({ firstFlash }: { firstFlash?: string }): VNode {
  const { simulation } = useBench();
  const image = useSignal<FirstImage | null>(null);
  const isOut = useSignal(false);
  const erase = useSignal(false);
  const progress = useSignal<Progress | null>(null);
  const action = useAction();
  const hindrance = !navigator.serial
    ? NO_WEB_SERIAL
    : simulation
      ? ""
      : "disconnect the real set first; to give it new firmware, use Update";

  async function open(file: File): Promise<void> {
    image.value = null;
    image.value = await readFile(file, MAX_FIRST_IMAGE_BYTES, (bytes) => readFirstImage(bytes, HASHES));
  }
  useEffect(() => void (firstFlash && action.run(() => fetchFile(firstFlash).then(open))), []);

  async function install(): Promise<string | void> {
    const port = await pickPort(navigator.serial!);
    if (!port) return;
    const options = {
      erase: erase.value,
      hashes: HASHES,
      report: (now: Progress) => void (progress.value = now),
    };
    const result = await holdingPage(flashBoard(port, image.value!, options)).finally(
      () => (progress.value = null),
    );
    isOut.value = erase.value = false;
    return `${describeFlash(result)} Go on under Set up.`;
  }

  return (
    <Panel
      title="Install Jungle on a board"
      note="It needs an original ESP32 with 4 MB of flash, on a USB cable."
    >
      <p class="caution">{OUT_OF_THE_SET}</p>
      <Problem text={hindrance} />
      <fieldset class="choices" disabled={action.busy}>
        <div class="row">
          <FileButton label="Open a first-flash image" onFile={(file) => action.run(() => open(file))} />
          {image.value && <span class="good">Jungle {image.value.version} has passed its checks.</span>}
        </div>
        <Check
          label="The board is out of the set"
          checked={isOut.value}
          onChange={(checked) => (isOut.value = checked)}
        />
        <Check
          label="Erase its settings too"
          checked={erase.value}
          onChange={(checked) => (erase.value = checked)}
        />
        <button
          class="primary"
          disabled={!image.value || !isOut.value || hindrance !== ""}
          onClick={() => action.run(install)}
        >
          Install
        </button>
      </fieldset>
      {progress.value && (
        <Meter label={sentence(progress.value.stage)} percent={progress.value.percent || undefined} />
      )}
      {action.outcome}
    </Panel>
  );
}
