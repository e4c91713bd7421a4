import { forgetRemote } from "../remote/edit-remotes.js";
import { learnRemote, type Lesson, type LessonParts } from "../remote/lesson.js";
import { deepFreeze } from "../support/freeze.js";
import { capitalised, inWords, spread } from "./lettering.js";
import { confirm, type Entry, type ErrandParts, type Page, type PageParts } from "./page.js";
import { namedEntries, type SettingParts } from "./setting-entry.js";

export interface TeachParts extends PageParts, ErrandParts, LessonParts {}

export interface RemotePageParts extends TeachParts, SettingParts {}

export function startLesson(parts: TeachParts): void {
  parts.menus.close();
  parts.operator.finish(
    learnRemote(parts, () => {}),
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

export const TEACH_ENTRY = deepFreeze<Entry<TeachParts>>({
  label: "Teach a remote",
  offered: ({ board }) => board.profile.ir !== undefined,
  enter: startLesson,
});

function forgetEntry(name: string): Entry<RemotePageParts> {
  return {
    label: `Forget ${name}`,
    enter: (parts) =>
      confirm(parts, `The set will stop obeying ${name}.`, () =>
        parts.operator.finish(forgetRemote(parts, name), "Forgotten"),
      ),
  };
}

export const REMOTE_PAGE = deepFreeze<Page<RemotePageParts>>({
  title: "Remote controls",
  entries: (parts) => [
    TEACH_ENTRY,
    ...namedEntries(parts, { "default-remote": "Built-in" }),
    ...parts.remote.list.all.map(({ name }) => forgetEntry(name)),
  ],
});
