import { type Colour, SOUND_OFFSETS_KHZ } from "../../chips/signal.js";
import { decodableSystems } from "../detection/systems.js";
import { ProgrammeEditor } from "../operations/edit-programmes.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import type { Work } from "../support/tasks.js";
import { MAX_FINE_KHZ, type Programme } from "../tuning/programmes.js";
import { namePage } from "./name-page.js";
import { confirm, type Entry, nextOf, offeredOf, onOrOff, type Page } from "./page.js";
import { colourInWords, soundInWords } from "./setting-entry.js";

const FINE_STEP_KHZ = 62.5;

/** The editor's own save is left unstarted, so that a held key makes one write instead of many. */
function edit(receiver: Receiver, change: (editor: ProgrammeEditor, number: number) => Work): void {
  const { settings, sources } = receiver;
  change(new ProgrammeEditor(receiver), sources.last.programme);
  settings.saveSoon(settings.programmes);
  settings.saveSoon(settings.user);
}

function update(receiver: Receiver, changes: Partial<Programme>): void {
  edit(receiver, (editor, number) => editor.update(number, changes));
}

function watched({ settings, sources }: Receiver): Programme {
  return settings.programmes.get(sources.last.programme);
}

function forcedColour({ sources }: Receiver): Colour | "auto" {
  const { forced, colour } = sources.details(sources.last);
  return forced && colour ? colour : "auto";
}

export const COLOUR_SYSTEM_ENTRY = deepFreeze<Entry>({
  label: "Colour system",
  offered: ({ board }) => decodableSystems(board, 50).length > 0,
  value(receiver) {
    const colour = forcedColour(receiver);
    return colour === "auto" ? "Auto" : colourInWords(colour);
  },
  step(receiver, by) {
    const { board, sources, viewer } = receiver;
    receiver.requireIdle();
    const choices: (Colour | "auto")[] = ["auto", ...decodableSystems(board, 50), "none"];
    const colour = nextOf(choices, forcedColour(receiver), by);
    sources.remember(
      sources.last,
      colour === "auto" ? { forced: false, colour: null } : { forced: true, colour },
    );
    viewer.restart();
  },
});

const PROGRAMME_ENTRIES = deepFreeze<Entry[]>([
  {
    label: "Name",
    value: (receiver) => watched(receiver).name,
    enter: (receiver) =>
      receiver.menus.open(namePage(watched(receiver).name, (name) => update(receiver, { name }))),
  },
  {
    label: "Number",
    value: ({ sources }) => String(sources.last.programme),
    step(receiver, by) {
      const to = receiver.sources.last.programme + Math.sign(by);
      if (to < 1 || to > receiver.settings.programmes.count) return;
      edit(receiver, (editor, number) => editor.move(number, to));
    },
  },
  {
    label: "Skip",
    value: (receiver) => onOrOff(watched(receiver).skip),
    step: (receiver) => update(receiver, { skip: !watched(receiver).skip }),
  },
  {
    label: "Fine tuning",
    value(receiver) {
      const { fineKHz } = watched(receiver);
      return fineKHz === 0 ? "Auto" : `${fineKHz > 0 ? "+" : ""}${fineKHz} kHz`;
    },
    level: (receiver) => 0.5 + watched(receiver).fineKHz / (2 * MAX_FINE_KHZ),
    step(receiver, by) {
      const steps = Math.round(watched(receiver).fineKHz / FINE_STEP_KHZ) + Math.sign(by);
      const fineKHz = Math.trunc(steps * FINE_STEP_KHZ);
      if (Math.abs(fineKHz) <= MAX_FINE_KHZ) update(receiver, { fineKHz });
    },
  },
  COLOUR_SYSTEM_ENTRY,
  {
    label: "Sound",
    value(receiver) {
      const { soundKHz } = watched(receiver);
      return soundKHz ? soundInWords(soundKHz) : "Unknown";
    },
    step: (receiver, by) =>
      update(receiver, { soundKHz: nextOf(SOUND_OFFSETS_KHZ, watched(receiver).soundKHz, by) }),
  },
  {
    label: "Delete",
    enter: (receiver) =>
      confirm(receiver, `Delete ${watched(receiver).name}?`, () => {
        receiver.menus.back();
        edit(receiver, (editor, number) => editor.remove(number));
      }),
  },
]);

/** It edits the programme being watched, so every change is seen as it is made. */
const PROGRAMME_PAGE = deepFreeze<Page>({
  title: "Programme",
  entries: (receiver) => (receiver.sources.last.programme > 0 ? offeredOf(receiver, PROGRAMME_ENTRIES) : []),
});

function listEntry({ settings }: Receiver, number: number): Entry {
  const { name, skip } = settings.programmes.get(number);
  return {
    label: `${String(number).padStart(3)} ${name}`,
    value: () => (skip ? "skip" : ""),
    enter(receiver) {
      receiver.requireIdle();
      receiver.viewer.choose({ input: "tuner", programme: number });
      receiver.menus.open(PROGRAMME_PAGE);
    },
  };
}

export const PROGRAMME_LIST_PAGE = deepFreeze<Page>({
  title: "Programmes",
  entries: (receiver) => ({
    length: receiver.settings.programmes.count,
    at: (index) => listEntry(receiver, index + 1),
  }),
});
