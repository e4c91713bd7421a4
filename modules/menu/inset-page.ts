import type { Board } from "../board/board.js";
import { deepFreeze } from "../support/freeze.js";
import { wrap } from "./lettering.js";
import type { Page } from "./page.js";
import { namedEntries, type SettingParts } from "./setting-entry.js";

export interface InsetPageParts extends SettingParts {
  readonly board: Board;
}

const PIP_LABELS = deepFreeze({
  pip: "Inset",
  "pip-source": "Source",
  "pip-swap": "Swap",
  "pip-frame": "Frame",
});

const PIP_TROUBLES: Readonly<Record<string, string>> = deepFreeze({
  secam: "No inset on SECAM",
  "other-system": "No inset on this system",
  "no-sync": "No inset without a signal",
});

/** Why an inset that is wanted does not show. */
export function pipTrouble({ board }: Pick<InsetPageParts, "board">): string | undefined {
  return board.pip && PIP_TROUBLES[board.pip.state];
}

export const INSET_PAGE = deepFreeze<Page<InsetPageParts>>({
  title: "Picture-in-picture",
  header: (parts) => wrap(pipTrouble(parts) ?? ""),
  entries: (parts) => namedEntries(parts, PIP_LABELS),
});
