import { alignGeometry, captureTarget } from "../alignment/geometry.js";
import { alignGuided } from "../alignment/guided.js";
import { runService, serviceProcedures } from "../alignment/service.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import type { Work } from "../support/tasks.js";
import { JobPage } from "./job-page.js";
import { confirm, type Entry, offeredOf, type Page } from "./page.js";

type Procedure = (report: Report) => Work<object>;

function start(receiver: Receiver, name: string, procedure: Procedure): void {
  JobPage.start(receiver, name, function* (report) {
    const { controls = {} } = (yield* procedure(report)) as { controls?: Record<string, number> };
    const values = Object.entries(controls).map(([control, value]) => `${control}=${value}`);
    return `Done and saved. ${values.join(" ")}`;
  });
}

function sensesYoke({ board }: Receiver): boolean {
  return board.yokeVoltage !== undefined;
}

const GEOMETRY_ENTRIES = deepFreeze<Entry[]>([
  {
    label: "geometry",
    offered: sensesYoke,
    enter: (receiver) => start(receiver, "geometry", (report) => alignGeometry(receiver, undefined, report)),
  },
  {
    label: "geometry, this rate",
    offered: sensesYoke,
    enter: (receiver) =>
      start(receiver, "geometry", (report) => alignGeometry(receiver, receiver.picture.mode.fieldHz, report)),
  },
  {
    label: "capture",
    offered: sensesYoke,
    enter: (receiver) =>
      confirm(receiver, "The picture as it is now becomes the target of the geometry loop.", () =>
        start(receiver, "capture", () => captureTarget(receiver)),
      ),
  },
  {
    label: "guided",
    enter: (receiver) => start(receiver, "guided", (report) => alignGuided(receiver, undefined, report)),
  },
]);

/** Under the names that the console's "align" gives them. */
export const PROCEDURE_PAGE = deepFreeze<Page>({
  title: "Procedures",
  entries: (receiver) => [
    ...offeredOf(receiver, GEOMETRY_ENTRIES),
    ...serviceProcedures(receiver).map((procedure) => ({
      label: procedure.name,
      enter: () => start(receiver, procedure.name, (report) => runService(receiver, procedure, report)),
    })),
  ],
});
