/** One file about a set, for its owner to send in. It is how a guessed register becomes a confirmed one. */
import type { Status } from "../../modules/console/status.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Work } from "../../modules/support/tasks.js";
import { VERSION } from "../../modules/support/version.js";
import type { Client } from "../link/client.js";
import type { Journal } from "./journal.js";

const MEASURE_SECONDS = 2;

export interface ReportOptions {
  readonly simulated: boolean;
  readonly journal?: Journal;
  /** The owner has agreed that the doctor may switch the set on. It is then switched off again. */
  readonly maySwitchOn?: boolean;
}

export interface SetReport extends JsonObject {
  /** Why a part is missing, by its name. */
  readonly leftOut: Record<string, string>;
}

/** Left alone, and then while the set works through its two longest listings. */
function* measureTurns(client: Client, { power, chip }: Status): Work<JsonObject> {
  const quiet = yield* client.ask(`turns ${MEASURE_SECONDS}`);
  if (chip === null) return { power, quiet };
  const measuring = client.ask(`turns ${MEASURE_SECONDS}`);
  measuring.next();
  yield* client.list("controls");
  yield* client.list("registers");
  return { power, quiet, listing: yield* measuring };
}

function checklistOf({ journal, simulated }: ReportOptions, { chip }: Status): JsonObject {
  const fitting = journal?.fittings[simulated ? "simulated" : "real"];
  if (!fitting) throw new Refusal("the setup guide has kept no results for this set here");
  if (chip !== null && fitting.profile.chip !== chip)
    throw new Refusal(`the setup guide's results are for the ${String(fitting.profile.chip)}`);
  const { checks, doctor, profile } = fitting;
  return {
    results: checks,
    doctor,
    fields: profile.fields,
    capture: journal.capture?.[String(profile.chip)],
  };
}

/** A set that is in trouble is the one worth hearing of, so a part that it refuses is only noted. */
export function* gatherReport(client: Client, options: ReportOptions): Work<SetReport> {
  const leftOut: Record<string, string> = {};
  const parts: JsonObject = {};
  function* add(name: string, read: () => Work<unknown>): Work {
    try {
      parts[name] = yield* read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      parts[name] = null;
      leftOut[name] = error.message;
    }
  }
  const status = yield* client.ask<Status>("status");
  const wasOn = status.power === "on";

  yield* add("firmware", () => client.ask("firmware"));
  yield* add("profile", function* () {
    return (yield* client.ask("board")).profile;
  });
  yield* add("doctor", function* () {
    if (!wasOn && !options.maySwitchOn)
      throw new Refusal("the set is not on, and the doctor would switch it on");
    const { rows, summary } = yield* client.list("doctor");
    return { ...summary, findings: rows };
  });
  const measuredIn = yield* client.ask<Status>("status");
  yield* add("turns", () => measureTurns(client, measuredIn));
  for (const name of ["controls", "registers"]) {
    yield* add(name, function* () {
      const { rows } = yield* client.list<JsonObject>(name);
      return Object.fromEntries(rows.map((row) => [row.name, row.value]));
    });
  }
  if (!wasOn && options.maySwitchOn && measuredIn.power === "on") yield* client.ask("power off");
  yield* add("log", function* () {
    const { rows, summary } = yield* client.list("log");
    return { ...summary, entries: rows };
  });
  yield* add("checklist", function* () {
    yield 0;
    return checklistOf(options, status);
  });
  return {
    format: "jungle-report",
    version: 1,
    madeAt: new Date().toISOString(),
    simulated: options.simulated,
    versions: { junglectl: VERSION, firmware: status.version },
    status,
    ...parts,
    leftOut,
  };
}

export function omissionsOf({ leftOut }: SetReport): string[] {
  return Object.entries(leftOut).map(([name, why]) => `It has no ${name}: ${why}.`);
}
