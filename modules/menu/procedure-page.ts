import { alignGeometry, captureTarget, type GeometryParts } from "../alignment/geometry.js";
import { alignGuided, type GuidedParts } from "../alignment/guided.js";
import { runService, type ServiceParts, serviceProcedures } from "../alignment/service.js";
import { deepFreeze } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import type { Work } from "../support/tasks.js";
import { JobPage, type JobPageParts } from "./job-page.js";
import { confirm, type Entry, offeredOf, type Page } from "./page.js";

export interface ProcedurePageParts extends JobPageParts, GeometryParts, GuidedParts, ServiceParts {}

type Procedure = (report: Report) => Work<object>;

function start(parts: ProcedurePageParts, name: string, procedure: Procedure): void {
  JobPage.start(parts, name, function* (report) {
    const { controls = {} } = (yield* procedure(report)) as { controls?: Record<string, number> };
    const values = Object.entries(controls).map(([control, value]) => `${control}=${value}`);
    return `Done and saved. ${values.join(" ")}`;
  });
}

function sensesYoke({ board }: ProcedurePageParts): boolean {
  return board.yokeVoltage !== undefined;
}

const GEOMETRY_ENTRIES = deepFreeze<Entry<ProcedurePageParts>[]>([
  {
    label: "geometry",
    offered: sensesYoke,
    enter: (parts) => start(parts, "geometry", (report) => alignGeometry(parts, undefined, report)),
  },
  {
    label: "geometry, this rate",
    offered: sensesYoke,
    enter: (parts) =>
      start(parts, "geometry", (report) => alignGeometry(parts, parts.picture.mode.fieldHz, report)),
  },
  {
    label: "capture",
    offered: sensesYoke,
    enter: (parts) =>
      confirm(parts, "The picture as it is now becomes the target of the geometry loop.", () =>
        start(parts, "capture", () => captureTarget(parts)),
      ),
  },
  {
    label: "guided",
    enter: (parts) => start(parts, "guided", (report) => alignGuided(parts, undefined, report)),
  },
]);

/** Under the names that the console's "align" gives them. */
export const PROCEDURE_PAGE = deepFreeze<Page<ProcedurePageParts>>({
  title: "Procedures",
  entries: (parts) => [
    ...offeredOf(parts, GEOMETRY_ENTRIES),
    ...serviceProcedures(parts).map((procedure) => ({
      label: procedure.name,
      enter: () => start(parts, procedure.name, (report) => runService(parts, procedure, report)),
    })),
  ],
});
