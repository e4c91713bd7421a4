/** The steps on a set, in their order. */
import { readBackup } from "../../link/backup.js";
import { type Check, checksFor, chipChecks, COMMON_CHECKS } from "../checklist.js";
import { Detour } from "../presenter.js";
import { gatherReport } from "../report.js";
import { checkStep } from "./check.js";
import { CAPTURE_AGAIN, DARKEN, FIRST_VALUES } from "./load.js";
import { BLACK, chooseSource, FIRST_LIGHT, GEOMETRY, SCREEN_CONTROL, WHITE, YOKE_TARGET } from "./picture.js";
import { goOn, jsonFile, readingOf, type SetParts, type Step, tell } from "./step.js";

const SOURCE: Step<SetParts> = {
  id: "source",
  stage: "Check",
  title: "A source for the other checks",
  run: (parts) => chooseSource(parts, "dark"),
};

/** The way from the dark checks to a lit tube. */
function review(checks: readonly Check[]): Step<SetParts> {
  return {
    id: "review",
    stage: "Check",
    title: "The checklist's results",
    async run(parts) {
      const { presenter, set } = parts;
      for (;;) {
        const verdictOf = ({ id }: Check): string =>
          set.fitting.checks.find((result) => result.id === id)?.verdict ?? "skipped";
        const rows = checks.map((check) => [check.title, verdictOf(check)]);
        presenter.show({ kind: "table", title: "Results", headings: ["Check", "Result"], rows });
        const open = checks.filter((check) => check.vital && verdictOf(check) !== "passed");
        if (open.length === 0)
          return goOn(presenter, "Every check that the tube's safety rests on has passed.");
        const titles = open.map(({ title }) => title).join("; ");
        tell(presenter, `The tube's safety rests on these, and they have not passed: ${titles}.`, "caution");
        const choice = await presenter.choose("What now?", [
          { id: "repeat", label: "Do them now" },
          { id: "risk", label: "Go on, and risk the tube", weighty: true },
          { id: "later", label: "Stop here for now" },
        ]);
        if (choice === "later") throw new Detour("stop");
        if (choice === "risk") return;
        for (const check of open) {
          const step = checkStep(check, "again");
          presenter.begin(step.stage, step.title);
          await step.run(parts);
        }
        presenter.begin(this.stage, this.title);
      }
    },
  };
}

const KEEP: Step<SetParts> = {
  id: "keep",
  stage: "Keep",
  title: "A backup and a report",
  async run({ presenter, journal, set }) {
    presenter.showProgress({ stage: "measuring", percent: 0 });
    const simulated = set.target.simulated !== undefined;
    const report = await set.run((client) => gatherReport(client, { simulated, journal }));
    await set.letStartItself();
    const backup = await set.run((client) => readBackup(client));
    tell(
      presenter,
      "The backup holds the profile and all that you have set. Keep it safe: it makes a new board into this one.",
    );
    presenter.handOver(jsonFile("backup.json", "the backup", backup));
    tell(
      presenter,
      "Please send the report to Jungle's makers. What you saw confirms or corrects their guesses about this chip.",
    );
    presenter.handOver(jsonFile("report.json", "the report", report));
    presenter.handOver(jsonFile("profile.json", "the profile", set.fitting.profile));
    await goOn(presenter, "Have you kept them?", "Finish");
  },
};

export function setSteps({ journal, set }: SetParts): Step<SetParts>[] {
  const { profile } = set;
  const common = checksFor(profile, COMMON_CHECKS);
  const checks = [...common, ...checksFor(profile, chipChecks(profile.chip))];
  const steps = checks.map((check, index) => checkStep(check, `${index + 1} of ${checks.length}`));
  const hasCapture = readingOf(journal) !== undefined;
  return [
    FIRST_VALUES,
    DARKEN,
    ...steps.slice(0, common.length),
    SOURCE,
    ...steps.slice(common.length),
    review(checks),
    ...(hasCapture && Object.keys(profile.fields).length > 0 ? [CAPTURE_AGAIN] : []),
    FIRST_LIGHT,
    ...(hasCapture ? [SCREEN_CONTROL] : [BLACK, GEOMETRY, WHITE]),
    ...(profile.yoke ? [YOKE_TARGET] : []),
    KEEP,
  ];
}
