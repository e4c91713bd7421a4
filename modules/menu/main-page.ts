import { Presets } from "../alignment/presets.js";
import { presetChoices, presetOf, usePreset } from "../picture/picture-presets.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import { inWords, wrap } from "./lettering.js";
import { confirm, entriesOver, type Entry, nextOf, offeredOf, onOrOff, type Page } from "./page.js";
import { COLOUR_SYSTEM_ENTRY } from "./programme-pages.js";
import { REMOTE_PAGE } from "./remote-page.js";
import { labelInWords, namedEntries, settingEntry } from "./setting-entry.js";
import { TUNING_PAGE } from "./tuning-pages.js";

const SLEEP_MINUTES: readonly number[] = deepFreeze([0, 15, 30, 45, 60, 90, 120]);
const SOUND_LABELS = deepFreeze({ volume: "Volume", "max-volume": "Maximum volume" });
const PIP_LABELS = deepFreeze({
  pip: "Inset",
  "pip-source": "Source",
  "pip-swap": "Swap",
  "pip-frame": "Frame",
});
const OPTION_LABELS = deepFreeze({
  "no-signal": "With no signal",
  "no-signal-minutes": "Then standby, min",
  "mains-return": "When plugged in",
  "mains-input": "Start on",
});
const PIP_TROUBLES: Readonly<Record<string, string>> = deepFreeze({
  secam: "No inset on SECAM",
  "other-system": "No inset on this system",
  "no-sync": "No inset without a signal",
});

/** Why an inset that is wanted does not show. */
export function pipTrouble({ board }: Receiver): string | undefined {
  return board.pip && PIP_TROUBLES[board.pip.state];
}

export const INPUT_ENTRY = deepFreeze<Entry>({
  label: "Input",
  offered: ({ board }) => board.profile.inputs.length > 1,
  value: ({ sources }) => labelInWords(sources.last.input),
  step(receiver, by) {
    const { board, sources, viewer } = receiver;
    const names = board.profile.inputs.map(({ name }) => name);
    receiver.requireIdle();
    viewer.choose({ ...sources.last, input: nextOf(names, sources.last.input, by) });
  },
});

export const SLEEP_ENTRY = deepFreeze<Entry>({
  label: "Sleep timer",
  value: ({ sleep }) => (sleep.minutesLeft ? `${sleep.minutesLeft} min` : "Off"),
  step({ sleep }, by) {
    const left = sleep.minutesLeft;
    const longer = SLEEP_MINUTES.find((minutes) => minutes > left) ?? 0;
    const shorter = SLEEP_MINUTES.filter((minutes) => minutes < left || left === 0).at(-1)!;
    sleep.start(by > 0 ? longer : shorter);
  },
});

export const PRESET_ENTRY = deepFreeze<Entry>({
  label: "Preset",
  value: (receiver) => inWords(presetOf(receiver, receiver.sources.last.input)),
  step(receiver, by) {
    const { input } = receiver.sources.last;
    const present = presetOf(receiver, input);
    const next = nextOf(presetChoices(receiver, input, present), present, by);
    receiver.changeGradually(() => usePreset(receiver, input, next, present));
    receiver.settings.saveSoon(receiver.settings.user);
  },
});

const GEOMETRY_PRESETS_PAGE = deepFreeze<Page>({
  title: "Geometry preset",
  entries(receiver) {
    const { operator, sources } = receiver;
    const presets = new Presets(receiver);
    const { input } = sources.last;
    return entriesOver([null, ...presets.all], (preset) => ({
      label: preset?.name ?? "None",
      enter: () =>
        operator.finish(preset ? presets.use(preset.name, input) : presets.useNone(input), "In use"),
    }));
  },
});

const PICTURE_EXTRAS = deepFreeze<Entry[]>([
  COLOUR_SYSTEM_ENTRY,
  {
    label: "Geometry preset",
    offered: (receiver) => new Presets(receiver).all.length > 0,
    page: GEOMETRY_PRESETS_PAGE,
  },
]);

/** The longest of the owner's pages, so its entries are made as it opens, and not at every key and redraw. */
function openPicturePage(receiver: Receiver): void {
  const { controls, menus } = receiver;
  const entries = controls.all
    .filter((setting) => setting.kind !== "geometry" && controls.variesByInput(setting))
    .map((setting) => settingEntry(setting));
  entries.unshift(PRESET_ENTRY);
  menus.open({ title: "Picture", entries: () => entries.concat(offeredOf(receiver, PICTURE_EXTRAS)) });
}

const MUTE_ENTRY = deepFreeze<Entry>({
  label: "Mute",
  value: ({ viewer }) => onOrOff(viewer.muted),
  step: ({ viewer }) => void (viewer.muted = !viewer.muted),
});

const RESET_ENTRY = deepFreeze<Entry>({
  label: "Reset settings",
  enter: (receiver) =>
    confirm(
      receiver,
      "Picture, sound and options go back to their defaults. Programmes and remotes stay.",
      () => receiver.operator.finish(receiver.adjuster.resetUserSettings(), "The defaults are back"),
    ),
});

const MAIN_ENTRIES = deepFreeze<Entry[]>([
  { label: "Picture", enter: openPicturePage },
  {
    label: "Sound",
    page: {
      title: "Sound",
      entries: (receiver) => [...namedEntries(receiver, SOUND_LABELS), MUTE_ENTRY],
    },
  },
  INPUT_ENTRY,
  { label: "Tuning", offered: ({ frontEnd }) => frontEnd !== undefined, page: TUNING_PAGE },
  {
    label: "Picture-in-picture",
    offered: ({ board }) => board.pip !== undefined,
    page: {
      title: "Picture-in-picture",
      header: (receiver) => wrap(pipTrouble(receiver) ?? ""),
      entries: (receiver) => namedEntries(receiver, PIP_LABELS),
    },
  },
  SLEEP_ENTRY,
  { label: "Remote controls", offered: ({ board }) => board.profile.ir !== undefined, page: REMOTE_PAGE },
  {
    label: "Options",
    page: {
      title: "Options",
      entries: (receiver) => [...namedEntries(receiver, OPTION_LABELS), RESET_ENTRY],
    },
  },
]);

export const MAIN_PAGE = deepFreeze<Page>({
  title: "Menu",
  entries: (receiver) => offeredOf(receiver, MAIN_ENTRIES),
});
