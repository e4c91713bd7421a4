import { sha256 } from "@noble/hashes/sha2.js";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { Progress } from "../../../modules/support/progress.js";
import type { Work } from "../../../modules/support/tasks.js";
import { isOlder } from "../../../modules/update/identity.js";
import type { FirmwareState } from "../../../modules/update/updater.js";
import { inspectImage, MAX_IMAGE_FILE_BYTES, rollBack, update } from "../../link/update.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { FileButton } from "../parts/fields.js";
import { holdingPage, readFile } from "../parts/files.js";
import { Facts, Meter, Panel } from "../parts/layout.js";
import { Problem, sentence } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useQuery } from "../parts/use-query.js";

interface Image {
  readonly name: string;
  readonly version: string;
  readonly bytes: Uint8Array;
}

export function UpdateView(): VNode {
  const bench = useBench();
  const { connection, simulation } = bench;
  const firmware = useQuery(() => connection.ask<FirmwareState>("firmware"));
  const image = useSignal<Image | null>(null);
  const transfer = useSignal<{ progress: Progress; abort: AbortController } | null>(null);
  const action = useAction();
  const { version: running, previous, bootloaderRollsBack, lastUpdate } = firmware.value ?? {};
  const chosen = image.value;
  const older = Boolean(chosen && running && isOlder(chosen.version, running));

  async function open(file: File): Promise<void> {
    image.value = null;
    image.value = await readFile(file, MAX_IMAGE_FILE_BYTES, (bytes) => ({
      name: file.name,
      bytes,
      version: inspectImage(bytes, sha256.create()).version,
    }));
  }

  async function alone<Result>(work: Work<Result>): Promise<Result> {
    const job = await bench.askJob();
    if (job) throw new Error(`the set is busy with ${job}; stop that first`);
    return holdingPage(connection.runAlone(work));
  }

  async function install({ bytes }: Image): Promise<string> {
    const abort = new AbortController();
    const report = (progress: Progress): void => void (transfer.value = { progress, abort });
    report({ stage: "starting", percent: 0 });
    const work = update(connection.client, bytes, { allowOlder: older, signal: abort.signal, report });
    const { version, seconds } = await alone(work).finally(() => (transfer.value = null));
    image.value = null;
    return `version ${version} has confirmed itself, after ${seconds} s`;
  }

  const { progress, abort } = transfer.value ?? {};
  const simulatedNote =
    " The simulated set stores and checks the image until you reload, but goes on running the page's own code.";
  return (
    <Panel
      title="Firmware"
      note={`The set goes to standby, starts the new version on trial, and goes back by itself if that fails.${simulation ? simulatedNote : ""}`}
    >
      <Facts facts={{ Running: running, Previous: previous, "Last update": lastUpdate?.message }} />
      {bootloaderRollsBack === false && (
        <Problem text="this set's bootloader cannot roll back: firmware that fails to start needs esptool" />
      )}
      <fieldset class="row" disabled={action.busy || !running}>
        <FileButton label="Open an image" onFile={(file) => action.run(() => open(file))} />
        {chosen && (
          <ConfirmButton
            primary
            question={`Replace version ${running} with ${older ? "the older " : ""}${chosen.version}?`}
            onConfirm={() => action.run(() => install(chosen))}
          >
            Install {chosen.version}
          </ConfirmButton>
        )}
        <ConfirmButton
          disabled={!previous}
          question={`Go back from version ${running} to ${previous}?`}
          onConfirm={() =>
            action.run(async () => `the set is back at version ${await alone(rollBack(connection.client))}`)
          }
        >
          Roll back
        </ConfirmButton>
      </fieldset>
      {chosen && (
        <p class="note">
          {chosen.name} has passed its checks: {Math.ceil(chosen.bytes.length / 1024)} KiB.
        </p>
      )}
      {progress && (
        <div class="row">
          <Meter label={sentence(progress.detail ?? progress.stage)} percent={progress.percent} />
          <button disabled={progress.percent >= 100} onClick={() => abort!.abort()}>
            Cancel
          </button>
        </div>
      )}
      <Problem text={firmware.problem} />
      {action.outcome}
    </Panel>
  );
}
