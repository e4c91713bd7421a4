import { frequencyName } from "../broadcast/plans.js";
import { SWEEP } from "../controls/preferences.js";
import { autoTune, type ScanParts } from "../operations/auto-tune.js";
import { storeTuned, type StoreTunedParts } from "../operations/edit-programmes.js";
import { carrierSource, type TunerWatchParts, watch } from "../operations/watching.js";
import { deepFreeze } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { JobPage, type JobPageParts } from "./job-page.js";
import { spread } from "./lettering.js";
import { confirm, type Entry, type ErrandParts, type NoteParts, offeredOf, type Page } from "./page.js";
import { PROGRAMME_LIST_PAGE, type ProgrammePageParts } from "./programme-pages.js";
import { TEACH_ENTRY, type TeachParts } from "./remote-page.js";
import { labelInWords, namedEntries, type SettingParts } from "./setting-entry.js";

const REGION = deepFreeze({ region: "Region" });

interface AutoTuneParts extends JobPageParts, NoteParts, ScanParts {}

interface ByHandParts extends ErrandParts, StoreTunedParts, TunerWatchParts {}

export interface TuningPageParts extends AutoTuneParts, ByHandParts, ProgrammePageParts, SettingParts {}

export interface SetUpPageParts extends AutoTuneParts, TeachParts, SettingParts {}

function startScan(parts: AutoTuneParts, add: boolean): void {
  const region = parts.controls.preference("region") as string;
  function* scan(report: Report): Work<string> {
    const { found, plan } = yield* autoTune(
      parts,
      { plan: region === SWEEP ? undefined : region, add },
      report,
    );
    if (found === 0)
      throw new Refusal(`no ${add ? "new " : ""}station was found; check the aerial and the region`);
    const where = plan && plan !== region ? `, on ${labelInWords(plan)}` : "";
    return `Found ${found} ${add ? "new " : ""}programme${found === 1 ? "" : "s"}${where}`;
  }
  JobPage.start(parts, "Auto-tune", scan, (text) => {
    parts.menus.close();
    parts.overlay.tell(text);
  });
}

function hasProgrammes({ programmes }: AutoTuneParts): boolean {
  return programmes.count > 0;
}

const AUTO_TUNE_ENTRY = deepFreeze<Entry<AutoTuneParts>>({
  label: "Auto-tune",
  enter(parts) {
    const start = (): void => startScan(parts, false);
    if (hasProgrammes(parts)) confirm(parts, "This replaces the stored programmes.", start);
    else start();
  },
});

function tunedKHz(parts: ByHandParts): number {
  const { sources } = parts;
  return sources.details({ ...sources.last, input: "tuner" }).pictureKHz ?? parts.frontEnd!.tuner.lowestKHz;
}

function tuneBy(parts: ByHandParts, stepKHz: number): void {
  watch(parts, carrierSource(parts, tunedKHz(parts) + stepKHz));
}

const BY_HAND_ENTRIES = deepFreeze<Entry<ByHandParts>[]>([
  { label: "Move by 8 MHz", step: (parts, by) => tuneBy(parts, 8000 * by) },
  { label: "Move by 1 MHz", step: (parts, by) => tuneBy(parts, 1000 * by) },
  { label: "Move by 0.25 MHz", step: (parts, by) => tuneBy(parts, 250 * by) },
  {
    label: "Store",
    offered: ({ sources }) => sources.last.pictureKHz !== undefined,
    enter: (parts) => parts.operator.finish(storeTuned(parts), "Stored"),
  },
]);

const BY_HAND_PAGE = deepFreeze<Page<ByHandParts>>({
  title: "Tune by hand",
  entries: (parts) => offeredOf(parts, BY_HAND_ENTRIES),
  header: (parts) => [
    spread(frequencyName(tunedKHz(parts)), parts.viewer.watcher?.locked ? "Signal" : "No signal"),
  ],
});

const TUNING_ENTRIES = deepFreeze<Entry<TuningPageParts>[]>([
  AUTO_TUNE_ENTRY,
  { label: "Add new stations", offered: hasProgrammes, enter: (parts) => startScan(parts, true) },
  { label: "Edit programmes", offered: hasProgrammes, page: PROGRAMME_LIST_PAGE },
  { label: "Tune by hand", page: BY_HAND_PAGE },
]);

export const TUNING_PAGE = deepFreeze<Page<TuningPageParts>>({
  title: "Tuning",
  entries: (parts) => [...namedEntries(parts, REGION), ...offeredOf(parts, TUNING_ENTRIES)],
});

export const FIRST_SET_UP_PAGE = deepFreeze<Page<SetUpPageParts>>({
  title: "Set-up",
  entries: (parts) => [
    ...namedEntries(parts, REGION),
    ...offeredOf<SetUpPageParts>(parts, [AUTO_TUNE_ENTRY, TEACH_ENTRY]),
  ],
});
