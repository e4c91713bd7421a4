import type { VNode } from "preact";
import type { Status } from "../../../modules/console/status.js";
import { commandLine } from "../../link/client.js";
import { useBench } from "../bench.js";
import { Choice } from "../parts/fields.js";
import { Facts } from "../parts/layout.js";
import { megahertz, Problem } from "../parts/text.js";
import { useAction } from "../parts/use-action.js";
import { useProfile } from "../parts/use-profile.js";

const COMMAND_OF_JOB: Readonly<Partial<Record<string, string>>> = {
  "a scan": "scan",
  "an alignment": "align",
  "the doctor": "doctor",
  "a search for the sound": "channel store",
};

function describe(status: Status | null): Record<string, string | null | undefined> {
  const { chip, version, power, source, programme, name, pictureKHz, locked, colour, fieldHz } = status ?? {};
  const carrier = pictureKHz ? `${megahertz(pictureKHz)} MHz` : source;
  return {
    Power: power,
    Source: programme ? `${programme} · ${name}` : carrier,
    Signal: status && (locked ? (fieldHz ? `${fieldHz} Hz` : "locked") : "none"),
    Colour: colour,
    Chip: chip?.toUpperCase(),
    Firmware: version,
  };
}

export function StatusPanel(): VNode {
  const bench = useBench();
  // The set cannot be asked during an update, and its last answer is no longer true.
  const status = bench.connection.reserved.value ? null : bench.status.value;
  const inputs = useProfile()?.inputs.map(({ name }) => name) ?? [];
  const action = useAction();
  const isOff = !status || status.power === "standby" || status.power === "protect";
  return (
    <section class="panel status" aria-label="Status">
      <Facts facts={describe(status)} />
      <fieldset class="row" disabled={!status?.chip}>
        <button onClick={() => action.send(isOff ? "power on" : "power off")}>
          {isOff ? "Switch on" : "Standby"}
        </button>
        {inputs.length > 1 && (
          <Choice
            bare
            label="Input"
            value={status?.source ?? inputs[0]}
            options={inputs}
            onChange={(name) => action.send(commandLine(["input", name]))}
          />
        )}
        {status?.job && (
          <button onClick={() => action.send(`cancel ${COMMAND_OF_JOB[status.job!] ?? ""}`.trim())}>
            Stop {status.job.replace(/^(an?|the) /, "the ")}
          </button>
        )}
      </fieldset>
      <Problem text={status?.problem} />
      {status?.power === "protect" && (
        <Problem text="protection has switched the set off; the log says why" />
      )}
      {action.outcome}
    </section>
  );
}
