/** What the guide does to the set for each kind of check. */
import { chipInfo } from "../../../chips/catalogue/processors.js";
import type { ProtectionName } from "../../../modules/board/profile.js";
import { PLAN_NAMES } from "../../../modules/broadcast/plans.js";
import type { ChannelRow } from "../../../modules/console/commands/channels.js";
import type { ControlValue } from "../../../modules/console/commands/controls.js";
import type { Status } from "../../../modules/console/status.js";
import type { Finding } from "../../../modules/diagnosis/doctor.js";
import type { LogEntry } from "../../../modules/power/fault-log.js";
import type { Trial } from "../checklist.js";
import { type FittedSet, tripWithinMs } from "../fitted-set.js";
import type { Option } from "../presenter.js";
import { withProcedure } from "./procedure.js";
import { goOn, type SetParts, showFindings, tell } from "./step.js";

/** Something that the owner can have done again and again, before saying what they saw. */
export interface Action extends Option {
  run(): Promise<void>;
}

export interface Observation {
  readonly actions?: readonly Action[];
  /** Where the set can tell by itself: what is wrong, or null. */
  readonly fault?: string | null;
  /** Puts back what the actions have changed. */
  undo?(): Promise<unknown>;
}

const SETTLE_MS = 500;
/** Of a control's range: enough to see, and little enough to do no harm. */
const STRIDE_SHARE = 1 / 16;

export function signalInWords({ source, locked, colour, fieldHz }: Status): string {
  if (!locked) return `The set finds no picture signal on ${source}.`;
  const details = [colour && (colour === "none" ? "no colour" : colour), fieldHz && `${fieldHz} Hz`];
  return `${[`The set is locked to a signal on ${source}`, ...details].filter(Boolean).join(", ")}.`;
}

async function doctor({ presenter, set }: SetParts): Promise<Observation> {
  await set.getLeave("dark");
  presenter.showProgress({ stage: "checking", percent: 0 });
  const findings = (set.fitting.doctor = await set.list<Finding>("doctor"));
  const counted = findings.filter(({ step }) => step !== "sync");
  showFindings(presenter, "The doctor's findings", counted);
  return { fault: counted.find(({ ok }) => !ok)?.detail ?? null };
}

async function timesLogged(set: FittedSet, input: string): Promise<number> {
  return (await set.list<LogEntry>("log")).find(({ code }) => code === input)?.count ?? 0;
}

async function trip({ presenter, set }: SetParts, input: ProtectionName): Promise<Observation> {
  const before = await timesLogged(set, input);
  await set.switchOn("dark");
  await goOn(presenter, "The set is on. Have you pressed the test switch?", "I have");
  const chassis = set.target.simulated?.set;
  chassis?.setFault(input, true);
  await set.wait(chassis ? tripWithinMs(set.profile.protection[input]!) : SETTLE_MS);
  chassis?.setFault(input, false);
  const { power, problem } = await set.status();
  if (power === "on")
    return { fault: "the set is still on; check the divider, and whether the signal goes high or low" };
  if ((await timesLogged(set, input)) <= before)
    return { fault: `the set stopped for another reason: ${problem ?? power}` };
  // A trip that was asked for must not count towards the latch.
  await set.ask("power", "clear");
  return { fault: null };
}

async function reset({ presenter, set }: SetParts): Promise<Observation> {
  await set.switchOn("dark");
  await goOn(presenter, "The set is on. Have you pressed the button, and let go?", "I have");
  set.target.simulated?.set.restartController("power");
  await set.wait(SETTLE_MS);
  const { power } = await set.status();
  return power === "on" ? { fault: "the set is still on, so the ESP32 was not reset" } : {};
}

async function scan({ presenter, set }: SetParts): Promise<Observation> {
  const plan = await presenter.choose("Which channels are used where you are?", [
    ...PLAN_NAMES.map((id) => ({ id, label: id })),
    { id: "sweep", label: "Search every frequency, which takes about a minute" },
  ]);
  await set.switchOn("dark");
  await set.ask("scan", plan);
  const channels = await set.list<ChannelRow>("channels");
  if (channels.length === 0)
    return { fault: "no station was found; check the aerial, the tuner's type and the IF" };
  const rows = channels.map(({ name, pictureKHz, colour }) => [
    name,
    (pictureKHz / 1000).toFixed(2),
    colour ?? "",
  ]);
  presenter.show({ kind: "table", title: "Stations", headings: ["Station", "Picture MHz", "Colour"], rows });
  return {};
}

async function start({ set }: SetParts): Promise<Observation> {
  const restart = async (): Promise<void> => {
    await set.switchOff();
    await set.switchOn("dark");
  };
  await restart();
  return { actions: [{ id: "again", label: "Start the set again", run: restart }] };
}

async function serviceLine({ presenter, set }: SetParts): Promise<Observation> {
  const show = async (): Promise<void> => {
    await set.switchOn("dark");
    // The procedure's own words are not passed on, as they say to turn the screen control up.
    await withProcedure(set, "cut-off", async (next) => {
      await next();
      await set.ask("answer");
      await next();
      await goOn(presenter, "The line is on, for 30 seconds at most.", "End it");
    });
  };
  await show();
  return { actions: [{ id: "again", label: "Show the line again", run: show }] };
}

async function control({ presenter, set }: SetParts, listedName: string): Promise<Observation> {
  const { chip, fields } = set.profile;
  const { name, max } = chipInfo(chip, fields).controls.find(
    (each) => (each.storedAs ?? each.name) === listedName,
  )!;
  await set.switchOn("dark");
  const stride = Math.ceil(max * STRIDE_SHARE);
  const move = (id: string, label: string, change: string): Action => ({
    id,
    label,
    async run() {
      await set.switchOn("dark");
      tell(presenter, `${name} is now ${(await set.ask<ControlValue>("try", name, change)).value}.`);
    },
  });
  return {
    actions:
      max === 1
        ? [move("up", "Set it to 1", "1"), move("down", "Set it to 0", "0")]
        : [
            move("up", `Raise it by ${stride}`, `+${stride}`),
            move("down", `Lower it by ${stride}`, `-${stride}`),
          ],
    undo: () => set.ask("revert"),
  };
}

async function commands(
  { presenter, set }: SetParts,
  lines: readonly string[],
  after?: string,
): Promise<Observation> {
  await set.switchOn("dark");
  const { source } = await set.status();
  const send = (line: string): Action => ({
    id: line.replace(" ", "-"),
    label: line === "status" ? "Read the status" : `Send "${line}"`,
    async run() {
      await set.switchOn("dark");
      await set.ask(...line.split(" "));
      tell(presenter, signalInWords(await set.status()));
    },
  });
  return {
    actions: [...lines, "status"].map(send),
    async undo() {
      const now = await set.status();
      if (now.power !== "on") return;
      if (after) await set.ask(...after.split(" "));
      if (now.source !== source) await set.ask("input", source);
    },
  };
}

export function observe(parts: SetParts, trial: Trial): Promise<Observation> {
  if (trial.kind === "trip") return trip(parts, trial.input);
  if (trial.kind === "control") return control(parts, trial.control);
  if (trial.kind === "commands") return commands(parts, trial.lines, trial.after);
  return { doctor, start, reset, scan, "service-line": serviceLine }[trial.kind](parts);
}
