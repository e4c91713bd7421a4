/** The first-run guide, from the first question to a backup. A terminal and the page both run this. */
import type { JsonObject } from "../../modules/support/json-reader.js";
import { FittedSet } from "./fitted-set.js";
import { type Fitting, type Journal, journalText } from "./journal.js";
import { Detour, type Host, type Presenter, type Target } from "./presenter.js";
import { describedProfile, deskSteps } from "./steps/describe.js";
import { setSteps } from "./steps/fit.js";
import { ensureProfile } from "./steps/load.js";
import { type Step, tell } from "./steps/step.js";

export type Ending = "finished" | "stopped";

/** Whatever goes wrong, from a refusal to a pulled cable, is shown and can be tried again. */
async function persevere<Result>(presenter: Presenter, work: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (error instanceof Detour) throw error;
      tell(presenter, (error as Error).message, "problem");
      const choice = await presenter.choose("What now?", [
        { id: "again", label: "Try again" },
        { id: "later", label: "Stop here for now" },
      ]);
      if (choice === "later") throw new Detour("stop");
    }
  }
}

/** Does the steps that are not done. Going back from the first of them is left to the caller. */
async function walk<Parts extends { presenter: Presenter }>(
  parts: Parts,
  stepsNow: () => Step<Parts>[],
  progress: { done: string[] },
  keep: () => void,
): Promise<void> {
  for (;;) {
    const steps = stepsNow();
    const index = steps.findIndex(({ id }) => !progress.done.includes(id));
    if (index < 0) return;
    const step = steps[index];
    const before = steps.slice(0, index).map(({ id }) => id);
    try {
      parts.presenter.begin(step.stage, step.title);
      await persevere(parts.presenter, () => step.run(parts));
      progress.done = [...before, step.id];
    } catch (error) {
      if (!(error instanceof Detour && error.to === "back" && index > 0)) throw error;
      progress.done = before.slice(0, -1);
    }
    keep();
  }
}

/** Other answers mean other wiring, so the work on the set begins again. */
function fittingFor(earlier: Fitting | undefined, profile: JsonObject): Fitting {
  const origin = JSON.stringify(profile);
  if (earlier?.origin === origin) return earlier;
  return { origin, profile, done: [], checks: [], mainsReturn: earlier?.mainsReturn };
}

async function connect(host: Host, profile: JsonObject): Promise<Target> {
  const { presenter } = host;
  presenter.begin("Load", "Connect the set");
  tell(
    presenter,
    "Install the firmware with the board out of the set, and then wire the board as the sheet says.",
  );
  tell(presenter, host.connectionAdvice);
  const choice = await presenter.choose("Is it connected?", [
    { id: "connect", label: "Yes: go on" },
    { id: "later", label: "Not yet" },
  ]);
  if (choice === "later") throw new Detour("stop");
  return persevere(presenter, () => host.connect(profile));
}

async function fit(host: Host, journal: Journal, keep: () => void): Promise<void> {
  const { presenter } = host;
  const profile = describedProfile(journal);
  const target = await connect(host, profile);
  const kind = target.simulated ? "simulated" : "real";
  const fitting = (journal.fittings[kind] = fittingFor(journal.fittings[kind], profile));
  const set = new FittedSet(target, fitting, presenter, keep);
  const parts = { presenter, journal, set };
  try {
    presenter.begin("Load", "Load the profile");
    await persevere(presenter, async () => {
      // A sitting that was cut off may have left a procedure waiting.
      await set.ask("cancel", "align");
      await ensureProfile(parts);
    });
    // A finished guide hands its files over again.
    fitting.done = fitting.done.filter((id) => id !== "keep");
    keep();
    await walk(parts, () => setSteps(parts), fitting, keep);
  } catch (error) {
    await set.leave().catch(({ message }: Error) => {
      tell(presenter, `The set could not be switched off, so unplug it: ${message}`, "problem");
    });
    throw error;
  }
}

export async function runGuide(host: Host, journal: Journal): Promise<Ending> {
  const keep = (): void => host.keep(journalText(journal));
  for (;;) {
    let isAtDesk = true;
    try {
      await walk({ presenter: host.presenter, journal }, () => deskSteps(journal), journal, keep);
      isAtDesk = false;
      await fit(host, journal, keep);
      return "finished";
    } catch (error) {
      if (!(error instanceof Detour)) throw error;
      if (error.to === "stop") return "stopped";
      if (error.to === "start") journal.done = [];
      else if (!isAtDesk) journal.done = journal.done.slice(0, journal.done.indexOf("sheet"));
      keep();
    }
  }
}
