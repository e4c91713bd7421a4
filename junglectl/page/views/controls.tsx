import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { ControlRow, ControlValue } from "../../../modules/console/commands/controls.js";
import { Controls } from "../../../modules/controls/controls.js";
import type { Setting } from "../../../modules/controls/preferences.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { Choice } from "../parts/fields.js";
import { Panel } from "../parts/layout.js";
import { Slider } from "../parts/slider.js";
import { counted, Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useProfile } from "../parts/use-profile.js";
import { useQuery } from "../parts/use-query.js";

/** The remote and the menus change controls too. */
const READ_EVERY_MS = 2000;

const GROUPS: Readonly<Record<ControlRow["kind"], string>> = {
  picture: "Picture and sound",
  geometry: "Geometry",
  alignment: "Alignment values",
  option: "Options",
  preference: "Preferences",
};

function variesByInput({ kind, name }: ControlRow): boolean {
  return Controls.prototype.variesByInput({ kind, name } as Setting);
}

export function ControlsView(): VNode {
  const { connection } = useBench();
  const inputs = useProfile()?.inputs.map(({ name }) => name) ?? [];
  const chosenInput = useSignal<string | undefined>(undefined);
  const listing = useQuery(async () => {
    const input = chosenInput.value;
    return {
      input,
      ...(await connection.list<ControlRow, { fieldHz: number }>(commandLine(["controls"], { input }))),
    };
  }, READ_EVERY_MS);
  const action = useAction();
  if (!listing.value) return <Problem text={listing.problem} />;
  const { rows, summary, input } = listing.value;
  const unsaved = rows.filter(({ value, saved }) => value !== saved).length;

  async function undo(): Promise<string> {
    const { name, value } = await connection.ask<ControlValue>("undo");
    return `Put ${name} back to ${value}`;
  }

  return (
    <>
      <div class="panel toolbar">
        <div class="row">
          <button class="primary" onClick={() => action.send("save", "saved")}>
            Save
          </button>
          <button onClick={() => action.run(undo)}>Undo</button>
          <button onClick={() => action.send("revert", "the saved alignment is back")}>
            Revert alignment
          </button>
          <Choice
            bare
            label="Values for"
            value={chosenInput.value}
            options={[undefined, ...inputs]}
            show={(name) => (name ? `Only ${name}` : "All inputs")}
            onChange={(name) => {
              chosenInput.value = name;
              void listing.reload();
            }}
          />
          <span class={unsaved ? "unsaved" : "note"}>
            {unsaved ? counted(unsaved, "unsaved change") : "No unsaved changes"}
          </span>
        </div>
        <Problem text={listing.problem} />
        {action.outcome}
      </div>
      {Object.entries(GROUPS).map(([kind, title]) => {
        const controls = rows.filter((row) => row.kind === kind && (!input || variesByInput(row)));
        // The slider shows one rate's value, so it must not move the other's when the source changes under it.
        const scope = { input, "field-hz": kind === "geometry" ? summary.fieldHz : undefined };
        return (
          controls.length > 0 && (
            <Panel key={kind} title={kind === "geometry" ? `${title} at ${summary.fieldHz} Hz` : title}>
              {controls.map((control) => (
                <Slider
                  key={`${control.name} ${input}`}
                  control={control}
                  isStale={listing.isStale}
                  send={(value) => connection.ask(commandLine(["try", control.name, value], scope))}
                  reload={listing.reload}
                />
              ))}
            </Panel>
          )
        );
      })}
    </>
  );
}
