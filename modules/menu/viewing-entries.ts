/** The entries that a key of the remote steps as well. */
import type { Board } from "../board/board.js";
import { inputSource, watch, type WatchParts } from "../operations/watching.js";
import { deepFreeze } from "../support/freeze.js";
import type { SleepTimer } from "../viewing/sleep-timer.js";
import { type Entry, nextOf } from "./page.js";
import { labelInWords } from "./setting-entry.js";

const SLEEP_MINUTES: readonly number[] = deepFreeze([0, 15, 30, 45, 60, 90, 120]);

export interface InputEntryParts extends WatchParts {
  readonly board: Board;
}

export interface SleepEntryParts {
  readonly sleep: SleepTimer;
}

export const INPUT_ENTRY = deepFreeze<Entry<InputEntryParts>>({
  label: "Input",
  offered: ({ board }) => board.profile.inputs.length > 1,
  value: ({ sources }) => labelInWords(sources.last.input),
  step(parts, by) {
    const { board, sources } = parts;
    const names = board.profile.inputs.map(({ name }) => name);
    watch(parts, inputSource(parts, nextOf(names, sources.last.input, by)));
  },
});

export const SLEEP_ENTRY = deepFreeze<Entry<SleepEntryParts>>({
  label: "Sleep timer",
  value: ({ sleep }) => (sleep.minutesLeft ? `${sleep.minutesLeft} min` : "Off"),
  step({ sleep }, by) {
    const left = sleep.minutesLeft;
    const longer = SLEEP_MINUTES.find((minutes) => minutes > left) ?? 0;
    const shorter = SLEEP_MINUTES.filter((minutes) => minutes < left || left === 0).at(-1)!;
    sleep.start(by > 0 ? longer : shorter);
  },
});
