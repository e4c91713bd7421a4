import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { describeResult } from "../../camera-loop/describe.js";
import { parseGrid } from "../../photo/figures.js";
import { showSource } from "../../simulation/camera/show-source.js";
import { TubeCamera } from "../../simulation/camera/tube-camera.js";
import { useBench } from "../bench.js";
import { Convergence } from "../camera/convergence.js";
import { CameraDesk } from "../camera/desk.js";
import { FigureTable, PhotoWithOverlay } from "../camera/measured-photo.js";
import { PhonePanel } from "../camera/phone-panel.js";
import { readPhoto } from "../camera/read-photo.js";
import { Entry, FileButton } from "../parts/fields.js";
import { withFile } from "../parts/files.js";
import { Meter, Panel } from "../parts/layout.js";
import { Problem, sentence } from "../parts/text.js";
import { useProfile } from "../parts/use-profile.js";

const USUAL_OVERSCAN_PERCENT = 5;

function TakePhotoButton({ desk }: { desk: CameraDesk }): VNode | null {
  const { connection, simulation } = useBench();
  const camera = useMemo(() => simulation && new TubeCamera(simulation.set, simulation.choice.seed), []);
  if (!simulation || !camera) return null;
  const take = async (): Promise<ImageData> => {
    simulation.surroundings.pattern.value = "Crosshatch";
    if (!desk.alignment.value) await showSource(connection, simulation.surroundings);
    const { data, width } = camera.take(desk.grid.value);
    return new ImageData(data, width);
  };
  return <button onClick={() => desk.offer(take)}>Take a photo</button>;
}

function PhotoPanel({ desk }: { desk: CameraDesk }): VNode {
  const overscanPercent = useProfile()?.overscanPercent ?? USUAL_OVERSCAN_PERCENT;
  const isDraggedOver = useSignal(false);
  const photo = desk.photo.value;
  const verdict = desk.verdict.value;
  const { columns, rows } = desk.grid.value;
  const offer = (file: File): void => void desk.offer(() => withFile(file, () => readPhoto(file)));

  function setGrid(text: string): void {
    try {
      desk.grid.value = parseGrid(text);
    } catch (error) {
      desk.verdict.value = { isGood: false, text: (error as Error).message };
    }
  }

  function onDrag(event: DragEvent): void {
    event.preventDefault();
    isDraggedOver.value = event.type === "dragover";
    const file = event.type === "drop" && event.dataTransfer?.files[0];
    if (file) offer(file);
  }

  return (
    <div
      class={isDraggedOver.value ? "drop over" : "drop"}
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
    >
      <Panel
        title="Align from photos"
        note="Show the crosshatch from Patterns, and photograph the whole screen from 1 to 2 m with a light on. Nothing moves until you press Align; after that, each photo moves the controls."
      >
        <fieldset class="row" disabled={desk.busy.value}>
          {!desk.alignment.value && (
            <Entry label="Grid cells" size={6} value={`${columns}x${rows}`} onCommit={setGrid} />
          )}
          <FileButton label="Choose a photo" onFile={offer} />
          <TakePhotoButton desk={desk} />
          {desk.alignment.value ? (
            <>
              <button onClick={() => desk.keep()}>Keep these values</button>
              <button onClick={() => desk.giveUp()}>Give up</button>
            </>
          ) : (
            <button
              class="primary"
              disabled={!photo?.measurement || photo.isSpent}
              onClick={() => desk.align()}
            >
              Align
            </button>
          )}
        </fieldset>
        {desk.busy.value && <Meter label="Working" />}
        <Problem text={verdict && !verdict.isGood ? verdict.text : ""} />
        <p class="success" role="status">
          {verdict?.isGood && sentence(verdict.text)}
        </p>
        {photo ? (
          <div class="beside">
            <PhotoWithOverlay photo={photo} />
            {photo.measurement && (
              <FigureTable figures={photo.measurement.figures} overscanPercent={overscanPercent} />
            )}
          </div>
        ) : (
          <p class="drop-here">Drop a JPEG or PNG here</p>
        )}
      </Panel>
    </div>
  );
}

export function CameraView({ takesPhone }: { takesPhone: boolean }): VNode {
  const bench = useBench();
  const desk = useMemo(() => new CameraDesk(bench), [bench]);
  const answers = bench.status.value !== null;
  useEffect(() => void (answers && desk.recover()), [answers]);
  useEffect(() => {
    // A page that is closing cannot wait for a real set to take the old values.
    const warn = (event: Event): void =>
      void (desk.alignment.value && !bench.simulation && event.preventDefault());
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [desk]);

  const history = desk.history.value;
  const result = desk.result.value;
  return (
    <>
      <PhotoPanel desk={desk} />
      {history && (
        <Panel title="Progress">
          <Convergence {...history} />
          {result && <p class="good">{describeResult(result)}</p>}
          {result?.left.map(({ text }) => (
            <p class="caution">{text}</p>
          ))}
        </Panel>
      )}
      {takesPhone ? (
        <PhonePanel onPhoto={(photo) => desk.offer(() => readPhoto(photo))} />
      ) : (
        <Panel title="Phone">
          <p class="note">
            To send photos straight from a phone, start this page with{" "}
            <code>junglectl serve --phone ADDRESS</code>, giving this computer's address on the phone's
            network.
          </p>
        </Panel>
      )}
    </>
  );
}
