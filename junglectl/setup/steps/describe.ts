/** The steps that need no set: from the first question to a rehearsed profile. */
import type { Finding } from "../../../modules/diagnosis/doctor.js";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import { Refusal } from "../../../modules/support/refusal.js";
import { likeliestChips, readAsEachChip } from "../capture.js";
import type { Journal } from "../journal.js";
import { Detour } from "../presenter.js";
import { profileFor } from "../profile.js";
import { isValidAnswer, QUESTIONS, type SetupQuestion, standingAnswers } from "../questions.js";
import { rehearse } from "../rehearsal.js";
import { SAFETY_RULES } from "../safety.js";
import { chipPins } from "../wiring/chip-pins.js";
import { NEVER_BUILT } from "../wiring/circuits.js";
import { wiringSheet } from "../wiring/sheet.js";
import { WIRE_HEADINGS, wireRows } from "../wiring/wires.js";
import { type DeskParts, goOn, jsonFile, readingOf, showFindings, type Step, tell } from "./step.js";

export function describedProfile(journal: Journal): JsonObject {
  return profileFor(standingAnswers(journal.answers).answers, readingOf(journal)?.controls);
}

const WELCOME: Step<DeskParts> = {
  id: "welcome",
  stage: "Describe",
  title: "Before you begin",
  async run({ presenter }) {
    tell(
      presenter,
      "This guide leads from a few questions about your set to a wiring sheet, a checked set and a first picture. " +
        "It keeps your progress, and it always asks before it switches the set on.",
    );
    tell(presenter, "Jungle has not yet run in a real set. Use one that you can afford to lose.", "caution");
    for (const rule of SAFETY_RULES) tell(presenter, rule.join(" "));
    await goOn(presenter, "Have you read this?", "Begin");
  },
};

const CAPTURE: Step<DeskParts> = {
  id: "capture",
  stage: "Describe",
  title: "The original controller",
  async run({ presenter, journal }) {
    tell(
      presenter,
      "If the set's own controller still works, record its I²C bus with a logic analyser, from switching on to a " +
        "settled picture. That recording, a capture, holds the factory's alignment. Without one you align the set by eye.",
    );
    for (;;) {
      const choice = await presenter.choose("Do you have a capture?", [
        { id: "none", label: "No: the controller is dead, or I cannot record it" },
        { id: "capture", label: "Yes: read it now" },
        ...(journal.capture ? [{ id: "same", label: "Yes: keep the one that I gave before" }] : []),
      ]);
      if (choice === "none") journal.capture = undefined;
      if (choice !== "capture") return;
      const picked = await presenter.pickCapture("Which file is the capture?");
      if (!picked) continue;
      try {
        journal.capture = await readAsEachChip(picked.source, picked.options);
        return;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        tell(presenter, `${picked.source.name}: ${error.message}`, "problem");
      }
    }
  },
};

/** Returns false if the owner would rather name another chip. */
async function acceptCapture({ presenter, journal }: DeskParts, chip: string): Promise<boolean> {
  const doubts = journal.capture![chip]?.contradictions ?? [
    `The capture never writes to the ${chip.toUpperCase()}.`,
  ];
  if (doubts.length === 0) return true;
  for (const doubt of doubts) tell(presenter, doubt, "problem");
  const choice = await presenter.choose("The capture does not fit this chip. What now?", [
    { id: "chip", label: "Name the chip again" },
    { id: "drop", label: "Go on without the capture" },
    ...(journal.capture![chip] ? [{ id: "overrule", label: "Use its values even so", weighty: true }] : []),
  ]);
  if (choice === "drop") journal.capture = undefined;
  return choice !== "chip";
}

async function answerOf({ presenter, journal }: DeskParts, question: SetupQuestion): Promise<string[]> {
  const { answers } = standingAnswers(journal.answers);
  const options = question.options(answers);
  const earlier = answers[question.id];
  if (!question.fewest) {
    // What must be agreed to in so many words can also be declined.
    const refusal = options.every(({ weighty }) => weighty) ? [{ id: "later", label: "Not now" }] : [];
    const choice = await presenter.choose(question.text, [...options, ...refusal], earlier?.[0]);
    if (choice === "later") throw new Detour("stop");
    return [choice];
  }
  for (;;) {
    const chosen = await presenter.chooseSeveral(question.text, options, earlier);
    // In the question's order, so that the same answers always give the same pins.
    const answer = options.map(({ id }) => id).filter((id) => chosen.includes(id));
    if (isValidAnswer(question, answers, answer)) return answer;
    tell(presenter, "A set with no tuner needs at least one input.", "problem");
  }
}

function questionStep(question: SetupQuestion): Step<DeskParts> {
  return {
    id: question.id,
    stage: "Describe",
    title: question.title,
    async run(parts) {
      const { presenter, journal } = parts;
      const isOfCapture = question.id === "chip" && journal.capture;
      if (isOfCapture) {
        const names = likeliestChips(journal.capture!).map((chip) => `the ${chip.toUpperCase()}`);
        tell(
          presenter,
          `The capture fits ${names.join(" or ")} best. Check that against the chip itself.`,
          "good",
        );
      }
      if (question.help) tell(presenter, question.help);
      const told = question.id === "crystals" && readingOf(journal)?.crystals;
      if (told) tell(presenter, told, "good");
      let answer: string[];
      do answer = await answerOf(parts, question);
      while (isOfCapture && !(await acceptCapture(parts, answer[0])));
      journal.answers[question.id] = answer;
    },
  };
}

const SHEET: Step<DeskParts> = {
  id: "sheet",
  stage: "Wire",
  title: "Your profile and wiring sheet",
  async run({ presenter, journal }) {
    const profile = describedProfile(journal);
    tell(
      presenter,
      "The profile is the file that tells the firmware about your set. The wiring sheet has these wires, with a drawing " +
        "of each circuit: open it in a browser and print it.",
    );
    presenter.handOver({ name: "wiring.html", what: "the wiring sheet", contents: wiringSheet(profile) });
    presenter.handOver(jsonFile("profile.json", "the profile", profile));
    presenter.show({ kind: "table", title: "Wires", headings: WIRE_HEADINGS, rows: wireRows(profile) });
    const { caution } = chipPins(String(profile.chip));
    if (caution) tell(presenter, caution, "caution");
    tell(presenter, NEVER_BUILT, "caution");
    await goOn(
      presenter,
      "The profile is tried on a simulated set next, so there is nothing to solder yet.",
      "Rehearse",
    );
  },
};

const REHEARSAL: Step<DeskParts> = {
  id: "rehearsal",
  stage: "Rehearse",
  title: "A rehearsal on a simulated set",
  async run({ presenter, journal }) {
    const findings: Finding[] = [];
    for (const finding of rehearse(describedProfile(journal))) {
      presenter.showProgress({ stage: "rehearsing", percent: 12 * findings.push(finding) });
      await new Promise((resolve) => setTimeout(resolve));
    }
    showFindings(presenter, "Rehearsal", findings);
    if (findings.some(({ ok }) => !ok))
      throw new Refusal("the profile fails on the simulated set, so it is not loaded");
    tell(
      presenter,
      "The profile works on a simulated set that is wired as it says. That proves nothing about your wiring.",
      "good",
    );
    await goOn(presenter);
  },
};

/** Only as far as the answers reach: the later steps depend on them. */
export function deskSteps(journal: Journal): Step<DeskParts>[] {
  const { answers, open } = standingAnswers(journal.answers);
  const asked = QUESTIONS.filter((question) => question === open || answers[question.id]).map(questionStep);
  if (open) journal.done = journal.done.filter((id) => id !== open.id);
  return [WELCOME, CAPTURE, ...asked, ...(open ? [] : [SHEET, REHEARSAL])];
}
