import type { ControlKind } from "../../chips/chip.js";
import type { Controls, Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Adjuster } from "../operations/adjuster.js";
import { changeGradually, type GradualParts, type Picture } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import type { Settings } from "../settings/settings.js";
import { deepFreeze } from "../support/freeze.js";
import { VERSION } from "../support/version.js";
import { spread } from "./lettering.js";
import { LOG_PAGE, type LogPageParts } from "./log-page.js";
import {
  confirm,
  entriesOver,
  type Entry,
  type NoteParts,
  onOrOff,
  type Page,
  type PageParts,
  type PageStack,
} from "./page.js";
import { PROCEDURE_PAGE, type ProcedurePageParts } from "./procedure-page.js";

interface ControlPageParts extends PageParts {
  readonly adjuster: Adjuster;
  readonly controls: Controls;
  readonly picture: Picture;
}

export interface ServicePageParts extends ControlPageParts, ProcedurePageParts, LogPageParts, NoteParts {
  readonly adjuster: Adjuster;
}

function alignmentEntry(setting: Setting, scope: Scope, saved: Controls): Entry<ControlPageParts> {
  return {
    label: setting.name,
    value: ({ controls }) => `${controls.get(setting, scope)} (${saved.get(setting, scope)})`,
    level: ({ controls }) => controls.get(setting, scope) / setting.max,
    step: ({ controls, adjuster }, by) =>
      adjuster.change(setting, controls.get(setting, scope) + (setting.max > 63 ? by : Math.sign(by)), scope),
  };
}

/** Flash is read once, as the page opens, and not at every redraw. */
function openControls(parts: ControlPageParts, title: string, kind: ControlKind, input?: string): void {
  const saved = parts.adjuster.saved();
  const { picture, controls } = parts;
  const settings = controls.all.filter((setting) => setting.kind === kind);
  const rate = (): string => (kind === "geometry" ? `At ${picture.mode.fieldHz} Hz` : "");
  parts.menus.open({
    title,
    header: () => [spread(rate(), "now (saved)")],
    entries: () =>
      entriesOver(settings, (setting) =>
        alignmentEntry(setting, { fieldHz: picture.mode.fieldHz, input }, saved),
      ),
  });
}

const SERVICE_ENTRIES = deepFreeze<Entry<ServicePageParts>[]>([
  { label: "Geometry", enter: (parts) => openControls(parts, "Geometry", "geometry") },
  {
    label: "Geometry of this input",
    enter(parts) {
      const { input } = parts.sources.last;
      openControls(parts, `Geometry of ${input}`, "geometry", input);
    },
  },
  { label: "Alignment", enter: (parts) => openControls(parts, "Alignment", "alignment") },
  { label: "Procedures", page: PROCEDURE_PAGE },
  {
    label: "Undo",
    enter: ({ adjuster, overlay }) => overlay.tell(`Undone: ${adjuster.undo().setting.name}`),
  },
  { label: "Save", enter: ({ adjuster, operator }) => operator.finish(adjuster.saveAlignment(), "Saved") },
  {
    label: "Alignment before last",
    enter: (parts) =>
      confirm(parts, "The alignment that the last save replaced comes back.", () =>
        parts.operator.finish(parts.adjuster.bringBackPrevious(), "It is back, and saved"),
      ),
  },
  {
    label: "Known state",
    value: ({ picture }) => onOrOff(picture.knownState),
    step: ({ picture }) => picture.useKnownState(!picture.knownState),
  },
  { label: "Fault log", page: LOG_PAGE },
]);

const UNSAVED_PAGE = deepFreeze<Page<ServicePageParts>>({
  title: "Unsaved changes",
  entries: (parts): Entry<ServicePageParts>[] => [
    {
      label: "Save and leave",
      enter: ({ adjuster, operator, menus }) =>
        operator.finish(adjuster.saveAlignment(), "Saved", () => menus.close()),
    },
    { label: "Discard and leave", enter: () => parts.menus.close() },
  ],
});

export const SERVICE_PAGE = deepFreeze<Page<ServicePageParts>>({
  title: "Service",
  header: ({ board }) => [spread(board.chip.name.toUpperCase(), `Jungle ${VERSION}`)],
  entries: () => SERVICE_ENTRIES,
  press(parts, key) {
    if (key !== "back" || !parts.adjuster.hasUnsavedAlignment()) return false;
    parts.menus.open(UNSAVED_PAGE);
    return true;
  },
});

export interface ServiceExitParts extends GradualParts {
  readonly adjuster: Adjuster;
  readonly jobs: Jobs;
  readonly settings: Settings;
  readonly menus: PageStack<ServicePageParts>;
}

/** However the menu is left, by standby too, what has not been saved is dropped. */
export function openServiceMenu(parts: ServiceExitParts): void {
  const { menus, adjuster } = parts;
  menus.close();
  adjuster.forgetSteps();
  menus.open(SERVICE_PAGE, () => {
    if (parts.jobs.running || parts.settings.saving) return;
    if (adjuster.isAlignmentUntouched) adjuster.forgetSteps();
    else changeGradually(parts, () => adjuster.revert());
  });
}
