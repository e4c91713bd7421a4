import type { VNode } from "preact";
import { COLOUR_SYSTEMS, FIELD_RATES_HZ, SOUND_OFFSETS_KHZ } from "../../../chips/signal.js";
import { wrongUse } from "../../../modules/support/refusal.js";
import { quote } from "../../../modules/support/text.js";
import { BUILT_IN_STATIONS } from "../../../simulator/aerial.js";
import type { Colour, Station, VideoSignal } from "../../../simulator/signal.js";
import { MAX_AIR_BYTES, parseAir, parseAirFile } from "../../simulation/air.js";
import { Choice, Entry, FileButton } from "../parts/fields.js";
import { download, readFile } from "../parts/files.js";
import { Panel, Table } from "../parts/layout.js";
import { useAction } from "../parts/use-action.js";
import { PATTERN_NAMES } from "../patterns/catalogue.js";
import { formatAir } from "../simulation/air-file.js";
import type { Surroundings } from "../simulation/surroundings.js";

const COLOURS: readonly Colour[] = [...COLOUR_SYSTEMS, "none"];
const SOURCES: readonly (VideoSignal | null)[] = [
  null,
  ...FIELD_RATES_HZ.flatMap((fieldHz) => COLOURS.map((colour) => ({ colour, fieldHz }))),
];
const NEW_STATION: Station = {
  pictureKHz: 471_250,
  colour: "PAL-4.43",
  fieldHz: 50,
  soundKHz: 5500,
  levelDbuv: 65,
};

function showSource(source: VideoSignal | null): string {
  return source
    ? `${source.colour === "none" ? "No colour" : source.colour}, ${source.fieldHz} Hz`
    : "Nothing";
}

function parseNumber(what: string, text: string, min: number, max: number): number {
  const value = Number(text.replace(",", ".") || NaN);
  if (value >= min && value <= max) return value;
  throw wrongUse(`${what} is a number from ${min} to ${max}, not ${quote(text)}`);
}

export function AerialPanel({ surroundings }: { surroundings: Surroundings }): VNode {
  const { sources, pattern } = surroundings;
  const stations = surroundings.stations.value;
  const action = useAction();
  const broadcast = (make: () => readonly Station[] | Promise<readonly Station[]>): Promise<void> =>
    action.run(async () => surroundings.setStations(await make()));

  const rows = stations.map((station, index) => {
    const label = (what: string): string => `${what} of station ${index + 1}`;
    const edit = (changes: () => Partial<Station>): Promise<void> =>
      broadcast(() => stations.map((other, at) => (at === index ? { ...station, ...changes() } : other)));
    return [
      <Entry
        bare
        label={label("Carrier")}
        size={6}
        value={station.pictureKHz / 1000}
        onCommit={(text) =>
          edit(() => ({ pictureKHz: Math.round(1000 * parseNumber("the carrier in MHz", text, 30, 1000)) }))
        }
      />,
      <Choice
        bare
        label={label("Colour")}
        value={station.colour}
        options={COLOURS}
        onChange={(colour) => edit(() => ({ colour }))}
      />,
      <Choice
        bare
        label={label("Field rate")}
        value={station.fieldHz}
        options={FIELD_RATES_HZ}
        onChange={(fieldHz) => edit(() => ({ fieldHz }))}
      />,
      <Choice<number>
        bare
        label={label("Sound")}
        value={station.soundKHz}
        options={SOUND_OFFSETS_KHZ}
        show={(kHz) => (kHz / 1000).toFixed(1)}
        onChange={(soundKHz) => edit(() => ({ soundKHz }))}
      />,
      <Entry
        bare
        label={label("Level")}
        size={3}
        value={station.levelDbuv}
        onCommit={(text) => edit(() => ({ levelDbuv: parseNumber("the level in dBµV", text, 0, 140) }))}
      />,
      <button
        class="quiet"
        aria-label={`Remove station ${index + 1}`}
        onClick={() => broadcast(() => stations.filter((_, at) => at !== index))}
      >
        ✕
      </button>,
    ];
  });

  return (
    <>
      <Panel title="Inputs">
        <div class="row">
          {(["av", "yc"] as const).map((input) => (
            <Choice
              label={input === "av" ? "On AV" : "On Y/C"}
              value={sources.value[input]}
              options={SOURCES}
              show={showSource}
              onChange={(source) => surroundings.connect(input, source)}
            />
          ))}
          <Choice
            label="Every source shows"
            value={pattern.value}
            options={PATTERN_NAMES}
            onChange={(name) => (pattern.value = name)}
          />
        </div>
      </Panel>
      <Panel title="Aerial">
        <Table label="Stations" headings={["MHz", "Colour", "Hz", "Sound", "dBµV", ""]} rows={rows} />
        <div class="row">
          {/* Through the file's reader, which holds the limit on how many there may be. */}
          <button onClick={() => broadcast(() => parseAir(formatAir([...stations, NEW_STATION])))}>
            Add a station
          </button>
          <FileButton
            label="Load CSV"
            onFile={(file) => broadcast(() => readFile(file, MAX_AIR_BYTES, parseAirFile))}
          />
          <button onClick={() => download("air.csv", formatAir(stations))}>Save CSV</button>
          <button onClick={() => broadcast(() => BUILT_IN_STATIONS)}>Built-in</button>
        </div>
        {action.outcome}
      </Panel>
    </>
  );
}
