import type { ComponentChildren, VNode } from "preact";
import { chipInfo } from "../../../chips/catalogue/processors.js";
import { COLOUR_SYSTEMS, MODULATIONS, SOUND_OFFSETS_KHZ } from "../../../chips/signal.js";
import type { ChannelRow } from "../../../modules/console/commands/channels.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Check, Choice, Entry } from "../parts/fields.js";
import { Panel, Table } from "../parts/layout.js";
import { megahertz } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";

const HEADINGS = ["No.", "Name", ">MHz", "Colour", ">Hz", "Sound", "Fine kHz", "Skip"];

export function Programmes({
  channels,
  reload,
}: {
  channels: readonly ChannelRow[];
  reload: () => Promise<void>;
}): VNode {
  const { connection, status } = useBench();
  const action = useAction();
  const chip = status.value?.chip;
  const hasModulation = Boolean(chip && chipInfo(chip).abilities.switchesModulation);
  const send = (...lines: unknown[][]): Promise<void> =>
    action.run(async () => {
      for (const words of lines) await connection.ask(commandLine(words));
      await reload();
    });

  function cells({
    number,
    name,
    pictureKHz,
    colour,
    forced,
    fieldHz,
    soundKHz,
    fineKHz,
    skip,
    modulation,
  }: ChannelRow): ComponentChildren[] {
    const label = (what: string): string => `${what} programme ${number}`;
    const edit = (verb: string, value?: unknown): Promise<void> => send(["channel", verb, number, value]);
    const showSystem = (system: string): string =>
      system !== "auto" ? `force ${system}` : forced ? "detect" : (colour ?? "unknown");
    return [
      <button class="number" aria-label={label("Watch")} onClick={() => send(["programme", number])}>
        {number}
      </button>,
      <Entry bare label={label("Name of")} size={9} value={name} onCommit={(text) => edit("rename", text)} />,
      megahertz(pictureKHz),
      <Choice
        bare
        label={label("Colour system of")}
        value={forced ? colour! : "auto"}
        options={["auto", ...COLOUR_SYSTEMS, "none"]}
        show={showSystem}
        onChange={(system) => send(["programme", number], ["system", system])}
      />,
      fieldHz ?? "–",
      <Choice
        bare
        label={label("Sound of")}
        value={soundKHz}
        options={soundKHz ? SOUND_OFFSETS_KHZ : [null, ...SOUND_OFFSETS_KHZ]}
        show={(kHz) => (kHz ? (kHz / 1000).toFixed(1) : "–")}
        onChange={(kHz) => edit("sound", kHz)}
      />,
      <Entry
        bare
        label={label("Fine tuning of")}
        size={4}
        value={fineKHz ?? 0}
        onCommit={(text) => edit("fine", text)}
      />,
      <Check
        bare
        label={label("Skip")}
        checked={skip ?? false}
        onChange={(checked) => edit("skip", checked ? "on" : "off")}
      />,
      ...(hasModulation
        ? [
            <Choice
              bare
              label={label("Modulation of")}
              value={modulation ?? "default"}
              options={["default", ...MODULATIONS]}
              onChange={(choice) => edit("modulation", choice)}
            />,
          ]
        : []),
      <span class="tools">
        <button
          aria-label={`${label("Move")} up`}
          disabled={number === 1}
          onClick={() => edit("move", number - 1)}
        >
          ↑
        </button>
        <button
          aria-label={`${label("Move")} down`}
          disabled={number === channels.length}
          onClick={() => edit("move", number + 1)}
        >
          ↓
        </button>
        <ConfirmButton
          label={label("Delete")}
          question={`Delete programme ${number}, ${name}?`}
          onConfirm={() => edit("delete")}
        >
          ✕
        </ConfirmButton>
      </span>,
    ];
  }

  return (
    <Panel
      title="Programmes"
      note={
        channels.length > 0
          ? "Press a number to watch it. Changes are saved at once."
          : "None is stored yet. A scan finds them."
      }
    >
      {action.outcome}
      {channels.length > 0 && (
        <Table
          label="Programmes"
          headings={[...HEADINGS, ...(hasModulation ? ["Modulation"] : []), ""]}
          rows={channels.map(cells)}
          currentRow={(status.value?.programme ?? 0) - 1}
        />
      )}
    </Panel>
  );
}
