/** One row of the bring-up checklist as a step, with the corrections that a wrong answer leads to. */
import { Refusal } from "../../../modules/support/refusal.js";
import type { Check } from "../checklist.js";
import { corrected, correctionsOfControl } from "../corrections.js";
import { type CheckResult, LONGEST_NOTE, type Verdict } from "../journal.js";
import { PIN_NAMES, placeOf } from "../wiring/chip-pins.js";
import { goOn, type SetParts, type Step, tell } from "./step.js";
import { type Observation, observe } from "./trials.js";

interface Outcome {
  readonly verdict: Verdict;
  readonly note?: string;
}

async function ownersVerdict({ presenter }: SetParts, { actions = [], undo }: Observation): Promise<Verdict> {
  try {
    for (;;) {
      const choice = await presenter.choose("Is it as expected?", [
        ...actions,
        { id: "yes", label: "Yes" },
        { id: "no", label: "No" },
        { id: "skip", label: "I cannot tell" },
      ]);
      const action = actions.find(({ id }) => id === choice);
      if (!action) return choice === "yes" ? "passed" : choice === "no" ? "failed" : "skipped";
      await action.run();
    }
  } finally {
    await undo?.();
  }
}

async function attempt(parts: SetParts, { trial }: Check): Promise<Outcome> {
  const { presenter } = parts;
  let fault: Observation["fault"];
  try {
    const observation = await observe(parts, trial);
    fault = observation.fault;
    if (fault === undefined) return { verdict: await ownersVerdict(parts, observation) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    fault = error.message;
  }
  if (fault !== null) {
    tell(presenter, fault, "problem");
    return { verdict: "failed", note: fault };
  }
  tell(presenter, "That is as expected.", "good");
  await goOn(presenter);
  return { verdict: "passed" };
}

function record({ set }: SetParts, { id, title }: Check, changes: Partial<CheckResult>): void {
  const { checks } = set.fitting;
  const earlier = checks.find((result) => result.id === id);
  const result: CheckResult = { id, title, verdict: "skipped", corrected: earlier?.corrected, ...changes };
  if (earlier) checks[checks.indexOf(earlier)] = result;
  else checks.push(result);
  set.keep();
}

/** Returns whether to do the check again. */
async function mend(parts: SetParts, check: Check, { note }: Outcome): Promise<boolean> {
  const { presenter, set } = parts;
  const { trial, corrections = [] } = check;
  const offers = [
    ...corrections,
    ...(trial.kind === "control" ? correctionsOfControl(set.profile.chip, trial.control) : []),
  ].flatMap((correction) => {
    const profile = corrected(set.fitting.profile, correction);
    return profile ? [{ ...correction, label: correction.symptom, profile }] : [];
  });
  const choice = await presenter.choose(offers.length > 0 ? "What did you see?" : "What now?", [
    ...offers.map(({ id, label }) => ({ id, label })),
    { id: "again", label: "Do the check again" },
    { id: "other", label: offers.length > 0 ? "Something else: note it, and go on" : "Note it, and go on" },
  ]);
  if (choice === "other") {
    const words = (await presenter.write("What did you see? This goes into the report.")).slice(
      0,
      LONGEST_NOTE,
    );
    record(parts, check, { verdict: "failed", note: [note, words].filter(Boolean).join("; ") || undefined });
    return false;
  }
  const offer = offers.find(({ id }) => id === choice);
  if (!offer) return true;
  tell(presenter, `That calls for this in the profile: "fields": ${JSON.stringify(offer.profile.fields)}`);
  const agreed = await presenter.choose("Correct the profile? The set goes to standby.", [
    { id: "correct", label: "Correct it, and do the check again" },
    { id: "leave", label: "Leave it, and do the check again" },
  ]);
  if (agreed === "leave") return true;
  await set.load(offer.profile);
  const earlier = set.fitting.checks.find(({ id }) => id === check.id)?.corrected ?? [];
  record(parts, check, { verdict: "failed", corrected: [...earlier, offer.symptom] });
  return true;
}

export function checkStep(check: Check, place: string): Step<SetParts> {
  return {
    id: `check-${check.id}`,
    stage: "Check",
    title: `${check.title} (${place})`,
    async run(parts) {
      const { presenter, set } = parts;
      tell(presenter, check.action);
      if (check.probe)
        tell(
          presenter,
          `Oscilloscope: ${PIN_NAMES[check.probe].toLowerCase()}, ${placeOf(set.profile.chip, check.probe)}.`,
        );
      tell(presenter, `Expect this: ${check.expect}`);
      if (set.target.simulated)
        tell(presenter, "This set is simulated, so the guide presses any switch for you.");
      const choice = await presenter.choose("Do this check?", [
        { id: "check", label: "Do it" },
        { id: "skip", label: check.vital ? "Skip it, though the tube's safety rests on it" : "Skip it" },
      ]);
      if (choice === "skip") {
        // Skipping does not take back what has been seen.
        if (!set.fitting.checks.some(({ id }) => id === check.id)) record(parts, check, {});
        return;
      }
      for (;;) {
        const outcome = await attempt(parts, check);
        record(parts, check, outcome);
        if (outcome.verdict !== "failed" || !(await mend(parts, check, outcome))) return;
      }
    },
  };
}
