import type { FaultLog } from "../power/fault-log.js";
import { deepFreeze } from "../support/freeze.js";
import { capitalised, spread, wrap } from "./lettering.js";
import { confirm, type Entry, type ErrandParts, messagePage, type Page, type PageParts } from "./page.js";

export interface LogPageParts extends PageParts, ErrandParts {
  readonly log: FaultLog;
}

const CLEAR_LOG_ENTRY = deepFreeze<Entry<LogPageParts>>({
  label: "Clear the log",
  enter: (parts) =>
    confirm(parts, "Every entry will be lost.", () => parts.operator.finish(parts.log.empty(), "")),
});

export const LOG_PAGE = deepFreeze<Page<LogPageParts>>({
  title: "Fault log",
  header: ({ log }) => [
    spread("Run hours", String(log.hours)),
    ...wrap(log.entries.length ? "" : "No faults"),
  ],
  entries({ log: { entries } }) {
    const faults = entries.map(({ code, detail, hours, count }): Entry<LogPageParts> => ({
      label: code,
      value: () => `${hours} h x${count}`,
      enter: ({ menus }) => menus.open(messagePage(code, capitalised(detail))),
    }));
    return faults.length > 0 ? [...faults, CLEAR_LOG_ENTRY] : [];
  },
});
