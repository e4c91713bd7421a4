import type { Receiver } from "../receiver.js";
import { learnRemote, type Lesson } from "../remote/lesson.js";
import { deepFreeze } from "../support/freeze.js";
import { capitalised, inWords, spread } from "./lettering.js";
import { confirm, type Entry, type Page } from "./page.js";
import { namedEntries } from "./setting-entry.js";

export function startLesson(receiver: Receiver): void {
  receiver.menus.close();
  receiver.operator.finish(
    learnRemote(receiver, () => {}),
    "The remote is stored",
  );
}

export function lessonRows({ key, index, keys, hint }: Lesson): string[] {
  if (!key) return [];
  return [
    spread("TEACH A REMOTE", `${index + 1}/${keys.length}`),
    spread(`Press: ${inWords(key).toUpperCase()}`),
    spread(capitalised(hint)),
    spread("No such key? Wait, or use"),
    spread("the set's own keys:"),
    spread("PROG skips, MENU finishes"),
  ];
}

export const TEACH_ENTRY = deepFreeze<Entry>({
  label: "Teach a remote",
  offered: ({ board }) => board.profile.ir !== undefined,
  enter: startLesson,
});

function forgetEntry(name: string): Entry {
  return {
    label: `Forget ${name}`,
    enter: (receiver) =>
      confirm(receiver, `The set will stop obeying ${name}.`, () => {
        const { remote, settings, operator } = receiver;
        remote.list.forget(name);
        operator.finish(settings.save(settings.remote), "Forgotten");
      }),
  };
}

export const REMOTE_PAGE = deepFreeze<Page>({
  title: "Remote controls",
  entries: (receiver) => [
    TEACH_ENTRY,
    ...namedEntries(receiver, { "default-remote": "Built-in" }),
    ...receiver.remote.list.all.map(({ name }) => forgetEntry(name)),
  ],
});
