import type { Adjuster } from "../operations/adjuster.js";
import { deepFreeze } from "../support/freeze.js";
import type { Viewer } from "../viewing/viewer.js";
import { INSET_PAGE, type InsetPageParts } from "./inset-page.js";
import {
  confirm,
  type Entry,
  type ErrandParts,
  offeredOf,
  onOrOff,
  type Page,
  type PageParts,
} from "./page.js";
import { openPicturePage, type PicturePageParts } from "./picture-page.js";
import { REMOTE_PAGE, type RemotePageParts } from "./remote-page.js";
import { namedEntries } from "./setting-entry.js";
import { TUNING_PAGE, type TuningPageParts } from "./tuning-pages.js";
import { INPUT_ENTRY, SLEEP_ENTRY, type SleepEntryParts } from "./viewing-entries.js";

const SOUND_LABELS = deepFreeze({ volume: "Volume", "max-volume": "Maximum volume" });

const OPTION_LABELS = deepFreeze({
  "no-signal": "With no signal",
  "no-signal-minutes": "Then standby, min",
  "mains-return": "When plugged in",
  "mains-input": "Start on",
});

interface ResetParts extends PageParts, ErrandParts {
  readonly adjuster: Adjuster;
}

/** The main page only leads to others, so it needs what they do. */
export interface MainPageParts
  extends PicturePageParts, InsetPageParts, TuningPageParts, RemotePageParts, SleepEntryParts, ResetParts {
  readonly adjuster: Adjuster;
}

const MUTE_ENTRY = deepFreeze<Entry<{ readonly viewer: Viewer }>>({
  label: "Mute",
  value: ({ viewer }) => onOrOff(viewer.muted),
  step: ({ viewer }) => void (viewer.muted = !viewer.muted),
});

const RESET_ENTRY = deepFreeze<Entry<ResetParts>>({
  label: "Reset settings",
  enter: (parts) =>
    confirm(parts, "Picture, sound and options go back to their defaults. Programmes and remotes stay.", () =>
      parts.operator.finish(parts.adjuster.resetUserSettings(), "The defaults are back"),
    ),
});

const MAIN_ENTRIES = deepFreeze<Entry<MainPageParts>[]>([
  { label: "Picture", enter: openPicturePage },
  {
    label: "Sound",
    page: {
      title: "Sound",
      entries: (parts) => [...namedEntries(parts, SOUND_LABELS), MUTE_ENTRY],
    },
  },
  INPUT_ENTRY,
  { label: "Tuning", offered: ({ frontEnd }) => frontEnd !== undefined, page: TUNING_PAGE },
  { label: "Picture-in-picture", offered: ({ board }) => board.pip !== undefined, page: INSET_PAGE },
  SLEEP_ENTRY,
  { label: "Remote controls", offered: ({ board }) => board.profile.ir !== undefined, page: REMOTE_PAGE },
  {
    label: "Options",
    page: {
      title: "Options",
      entries: (parts) => [...namedEntries(parts, OPTION_LABELS), RESET_ENTRY],
    },
  },
]);

export const MAIN_PAGE = deepFreeze<Page<MainPageParts>>({
  title: "Menu",
  entries: (parts) => offeredOf(parts, MAIN_ENTRIES),
});
