import { frequencyName } from "../broadcast/plans.js";
import { SWEEP } from "../controls/preferences.js";
import { autoTune } from "../operations/auto-tune.js";
import { ProgrammeEditor } from "../operations/edit-programmes.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { JobPage } from "./job-page.js";
import { spread } from "./lettering.js";
import { confirm, type Entry, offeredOf, type Page } from "./page.js";
import { PROGRAMME_LIST_PAGE } from "./programme-pages.js";
import { TEACH_ENTRY } from "./remote-page.js";
import { namedEntries } from "./setting-entry.js";

const REGION = deepFreeze({ region: "Region" });

function startScan(receiver: Receiver, add: boolean): void {
  const region = receiver.controls.preference("region") as string;
  function* scan(report: Report): Work<string> {
    const { found } = yield* autoTune(receiver, { plan: region === SWEEP ? undefined : region, add }, report);
    if (found === 0)
      throw new Refusal(`no ${add ? "new " : ""}station was found; check the aerial and the region`);
    return `Found ${found} ${add ? "new " : ""}programme${found === 1 ? "" : "s"}`;
  }
  JobPage.start(receiver, "Auto-tune", scan, (text) => {
    receiver.menus.close();
    receiver.overlay.tell(text);
  });
}

function hasProgrammes({ settings }: Receiver): boolean {
  return settings.programmes.count > 0;
}

const AUTO_TUNE_ENTRY = deepFreeze<Entry>({
  label: "Auto-tune",
  enter(receiver) {
    const start = (): void => startScan(receiver, false);
    if (hasProgrammes(receiver)) confirm(receiver, "This replaces the stored programmes.", start);
    else start();
  },
});

function tunedKHz(receiver: Receiver): number {
  const { sources } = receiver;
  return (
    sources.details({ ...sources.last, input: "tuner" }).pictureKHz ?? receiver.frontEnd!.tuner.lowestKHz
  );
}

function tuneBy(receiver: Receiver, stepKHz: number): void {
  const pictureKHz = tunedKHz(receiver) + stepKHz;
  receiver.requireIdle();
  if (receiver.frontEnd!.tuner.covers(pictureKHz))
    receiver.viewer.choose({ input: "tuner", programme: 0, pictureKHz });
}

const BY_HAND_ENTRIES = deepFreeze<Entry[]>([
  { label: "Move by 8 MHz", step: (receiver, by) => tuneBy(receiver, 8000 * by) },
  { label: "Move by 1 MHz", step: (receiver, by) => tuneBy(receiver, 1000 * by) },
  { label: "Move by 0.25 MHz", step: (receiver, by) => tuneBy(receiver, 250 * by) },
  {
    label: "Store",
    offered: ({ sources }) => sources.last.pictureKHz !== undefined,
    enter: (receiver) => receiver.operator.finish(new ProgrammeEditor(receiver).storeTuned(), "Stored"),
  },
]);

const BY_HAND_PAGE = deepFreeze<Page>({
  title: "Tune by hand",
  entries: (receiver) => offeredOf(receiver, BY_HAND_ENTRIES),
  header: (receiver) => [
    spread(frequencyName(tunedKHz(receiver)), receiver.viewer.watcher?.locked ? "Signal" : "No signal"),
  ],
});

const TUNING_ENTRIES = deepFreeze<Entry[]>([
  AUTO_TUNE_ENTRY,
  { label: "Add new stations", offered: hasProgrammes, enter: (receiver) => startScan(receiver, true) },
  { label: "Edit programmes", offered: hasProgrammes, page: PROGRAMME_LIST_PAGE },
  { label: "Tune by hand", page: BY_HAND_PAGE },
]);

export const TUNING_PAGE = deepFreeze<Page>({
  title: "Tuning",
  entries: (receiver) => [...namedEntries(receiver, REGION), ...offeredOf(receiver, TUNING_ENTRIES)],
});

export const FIRST_SET_UP_PAGE = deepFreeze<Page>({
  title: "Set-up",
  entries: (receiver) => [
    ...namedEntries(receiver, REGION),
    ...offeredOf(receiver, [AUTO_TUNE_ENTRY, TEACH_ENTRY]),
  ],
});
