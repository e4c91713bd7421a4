import { type Colour, MODULATIONS, SOUND_OFFSETS_KHZ } from "../../chips/signal.js";
import { decodableSystems } from "../detection/systems.js";
import {
  chooseModulation,
  type EditParts,
  moveProgramme,
  removeProgramme,
  updateProgramme,
} from "../operations/edit-programmes.js";
import {
  type ColourParts,
  forceColour,
  programmeSource,
  type TunerWatchParts,
  watch,
} from "../operations/watching.js";
import { deepFreeze } from "../support/freeze.js";
import { MAX_FINE_KHZ, type Programme } from "../tuning/programmes.js";
import { inWords } from "./lettering.js";
import { namePage } from "./name-page.js";
import { confirm, type Entry, nextOf, offeredOf, onOrOff, type Page, type PageParts } from "./page.js";
import { colourInWords, soundInWords } from "./setting-entry.js";

const FINE_STEP_KHZ = 62.5;

export interface ProgrammePageParts extends PageParts, EditParts, TunerWatchParts, ColourParts {}

function update(parts: ProgrammePageParts, changes: Partial<Programme>): void {
  updateProgramme(parts, parts.sources.last.programme, changes).saveSoon();
}

function watched({ programmes, sources }: ProgrammePageParts): Programme {
  return programmes.get(sources.last.programme);
}

function forcedColour({ sources }: ColourParts): Colour | "auto" {
  const { forced, colour } = sources.details(sources.last);
  return forced && colour ? colour : "auto";
}

export const COLOUR_SYSTEM_ENTRY = deepFreeze<Entry<ColourParts>>({
  label: "Colour system",
  offered: ({ board }) => decodableSystems(board, 50).length > 0,
  value(parts) {
    const colour = forcedColour(parts);
    return colour === "auto" ? "Auto" : colourInWords(colour);
  },
  step(parts, by) {
    const choices: (Colour | "auto")[] = ["auto", ...decodableSystems(parts.board, 50), "none"];
    forceColour(parts, nextOf(choices, forcedColour(parts), by));
  },
});

const PROGRAMME_ENTRIES = deepFreeze<Entry<ProgrammePageParts>[]>([
  {
    label: "Name",
    value: (parts) => watched(parts).name,
    enter: (parts) => parts.menus.open(namePage(watched(parts).name, (name) => update(parts, { name }))),
  },
  {
    label: "Number",
    value: ({ sources }) => String(sources.last.programme),
    step(parts, by) {
      const from = parts.sources.last.programme;
      const to = from + Math.sign(by);
      if (to >= 1 && to <= parts.programmes.count) moveProgramme(parts, from, to).saveSoon();
    },
  },
  {
    label: "Skip",
    value: (parts) => onOrOff(watched(parts).skip),
    step: (parts) => update(parts, { skip: !watched(parts).skip }),
  },
  {
    label: "Fine tuning",
    value(parts) {
      const { fineKHz } = watched(parts);
      return fineKHz === 0 ? "Auto" : `${fineKHz > 0 ? "+" : ""}${fineKHz} kHz`;
    },
    level: (parts) => 0.5 + watched(parts).fineKHz / (2 * MAX_FINE_KHZ),
    step(parts, by) {
      const steps = Math.round(watched(parts).fineKHz / FINE_STEP_KHZ) + Math.sign(by);
      const fineKHz = Math.trunc(steps * FINE_STEP_KHZ);
      if (Math.abs(fineKHz) <= MAX_FINE_KHZ) update(parts, { fineKHz });
    },
  },
  COLOUR_SYSTEM_ENTRY,
  {
    label: "Sound",
    value(parts) {
      const { soundKHz } = watched(parts);
      return soundKHz ? soundInWords(soundKHz) : "Unknown";
    },
    step: (parts, by) => update(parts, { soundKHz: nextOf(SOUND_OFFSETS_KHZ, watched(parts).soundKHz, by) }),
  },
  {
    label: "Modulation",
    offered: ({ board }) => board.chip.abilities.switchesModulation === true,
    value: (parts) => inWords(watched(parts).modulation ?? "default"),
    step(parts, by) {
      const choice = nextOf(["default", ...MODULATIONS] as const, watched(parts).modulation ?? "default", by);
      chooseModulation(parts, parts.sources.last.programme, choice).saveSoon();
    },
  },
  {
    label: "Delete",
    enter: (parts) =>
      confirm(parts, `Delete ${watched(parts).name}?`, () => {
        parts.menus.back();
        removeProgramme(parts, parts.sources.last.programme).saveSoon();
      }),
  },
]);

/** It edits the programme being watched, so every change is seen as it is made. */
const PROGRAMME_PAGE = deepFreeze<Page<ProgrammePageParts>>({
  title: "Programme",
  entries: (parts) => (parts.sources.last.programme > 0 ? offeredOf(parts, PROGRAMME_ENTRIES) : []),
});

function listEntry({ programmes }: ProgrammePageParts, number: number): Entry<ProgrammePageParts> {
  const { name, skip } = programmes.get(number);
  return {
    label: `${String(number).padStart(3)} ${name}`,
    value: () => (skip ? "skip" : ""),
    enter(parts) {
      watch(parts, programmeSource(parts, number));
      parts.menus.open(PROGRAMME_PAGE);
    },
  };
}

export const PROGRAMME_LIST_PAGE = deepFreeze<Page<ProgrammePageParts>>({
  title: "Programmes",
  entries: (parts) => ({
    length: parts.programmes.count,
    at: (index) => listEntry(parts, index + 1),
  }),
});
