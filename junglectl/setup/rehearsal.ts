/** Tries a profile on a simulated chassis that is wired as it says. */
import type { Profile } from "../../modules/board/profile.js";
import type { Status } from "../../modules/console/status.js";
import type { Finding } from "../../modules/diagnosis/doctor.js";
import type { LogEntry } from "../../modules/power/fault-log.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { Refusal } from "../../modules/support/refusal.js";
import type { Fault } from "../../simulator/chassis.js";
import { readProfile } from "../link/profile.js";
import { Rig } from "../simulation/rig.js";
import { connectSource } from "../simulation/sources.js";
import { wiredFrom } from "../simulation/wiring.js";
import { testFieldHz, tripWithinMs } from "./fitted-set.js";
import { PROTECTION_WORDS } from "./questions.js";

function showSource(rig: Rig, profile: Profile): Status | undefined {
  const socket = profile.inputs.find(({ kind }) => kind === "av" || kind === "yc");
  if (socket) {
    connectSource(rig.set, { input: socket.name, fieldHz: testFieldHz(profile) });
    return rig.ask<Status>(`input ${socket.name}`);
  }
  return profile.tuner && rig.ask<Status>(`tune ${rig.set.aerial.stations[0].pictureKHz}`);
}

function* findings(rig: Rig, profile: Profile): Iterable<Finding> {
  const { set } = rig;
  rig.plugIn();
  yield { step: "Load", ok: !set.supplyOn, detail: "the profile is stored, and the set waits in standby" };
  rig.ask("power on");
  const shown = showSource(rig, profile);
  if (shown)
    yield {
      step: "Picture",
      ok: shown.locked,
      detail: `it starts, and locks to a source on ${shown.source}`,
    };
  const wrong = rig.list<Finding>("doctor").rows.filter(({ ok, step }) => !ok && step !== "sync");
  yield { step: "Doctor", ok: wrong.length === 0, detail: wrong[0]?.detail ?? "it finds nothing wrong" };
  for (const [name, line] of Object.entries(profile.protection)) {
    rig.ask("power on");
    set.setFault(name as Fault, true);
    const stops = set.runUntil(() => !set.supplyOn, tripWithinMs(line));
    set.setFault(name as Fault, false);
    set.advance(100);
    const isLogged = rig.list<LogEntry>("log").rows.some(({ code }) => code === name);
    const detail = `the ${PROTECTION_WORDS[name as Fault]} signal on GPIO${line.pin} stops the set`;
    yield { step: "Protection", ok: stops && isLogged, detail };
    rig.ask("power clear");
  }
  rig.powerDown();
  const harm = [...set.crashes, ...set.tube.abuse, ...set.chip.misuse].map(String);
  yield { step: "Tube", ok: harm.length === 0, detail: harm[0] ?? "the simulated tube came to no harm" };
}

/** Each finding is worked out as it is asked for, so that a page can draw between them. */
export function* rehearse(json: JsonObject): Iterable<Finding> {
  const profile = readProfile(json);
  try {
    yield* findings(new Rig({ chassis: wiredFrom(profile), profile: json }), profile);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    yield { step: "Running", ok: false, detail: error.message };
  }
}
