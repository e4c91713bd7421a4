import type { ControlKind } from "../../chips/chip.js";
import { FIELD_RATES_HZ } from "../../chips/signal.js";
import { type Controls, isAlignment, type Scope } from "../controls/controls.js";
import type { Setting } from "../controls/preferences.js";
import type { Receiver } from "../receiver.js";
import { deepFreeze } from "../support/freeze.js";
import { toJson } from "../support/text.js";
import { VERSION } from "../support/version.js";
import { capitalised, spread, wrap } from "./lettering.js";
import { confirm, entriesOver, type Entry, messagePage, onOrOff, type Page } from "./page.js";
import { PROCEDURE_PAGE } from "./procedure-page.js";

function alignmentEntry(setting: Setting, scope: Scope, saved: Controls): Entry {
  return {
    label: setting.name,
    value: ({ controls }) => `${controls.get(setting, scope)} (${saved.get(setting, scope)})`,
    level: ({ controls }) => controls.get(setting, scope) / setting.max,
    step: ({ controls, adjuster }, by) =>
      adjuster.change(setting, controls.get(setting, scope) + (setting.max > 63 ? by : Math.sign(by)), scope),
  };
}

/** Flash is read once, as the page opens, and not at every redraw. */
function openControls(receiver: Receiver, title: string, kind: ControlKind, input?: string): void {
  const saved = receiver.adjuster.saved();
  const { picture, controls } = receiver;
  const settings = controls.all.filter((setting) => setting.kind === kind);
  const rate = (): string => (kind === "geometry" ? `At ${picture.mode.fieldHz} Hz` : "");
  receiver.menus.open({
    title,
    header: () => [spread(rate(), "now (saved)")],
    entries: () =>
      entriesOver(settings, (setting) =>
        alignmentEntry(setting, { fieldHz: picture.mode.fieldHz, input }, saved),
      ),
  });
}

/** Far cheaper than going through the controls, and the usual case. */
function isAlignmentUntouched({ settings }: Receiver): boolean {
  const { key, root } = settings.alignment;
  return toJson(root) === toJson(settings.stored(key).root);
}

function hasUnsavedChanges(receiver: Receiver): boolean {
  if (isAlignmentUntouched(receiver)) return false;
  const { adjuster, controls, sources } = receiver;
  const saved = adjuster.saved();
  const scopes = FIELD_RATES_HZ.flatMap((fieldHz): Scope[] => [
    { fieldHz },
    { fieldHz, input: sources.last.input },
  ]);
  const differs = (setting: Setting, scope: Scope): boolean =>
    controls.get(setting, scope) !== saved.get(setting, scope);
  return controls.all.some((setting) =>
    setting.kind === "geometry"
      ? scopes.some((scope) => differs(setting, scope))
      : isAlignment(setting) && differs(setting, scopes[0]),
  );
}

const CLEAR_LOG_ENTRY = deepFreeze<Entry>({
  label: "Clear the log",
  enter: (receiver) =>
    confirm(receiver, "Every entry will be lost.", () => {
      receiver.log.clear();
      receiver.log.save();
    }),
});

const LOG_PAGE = deepFreeze<Page>({
  title: "Fault log",
  header: ({ log }) => [
    spread("Run hours", String(log.hours)),
    ...wrap(log.entries.length ? "" : "No faults"),
  ],
  entries({ log: { entries } }) {
    const faults = entries.map(({ code, detail, hours, count }): Entry => ({
      label: code,
      value: () => `${hours} h x${count}`,
      enter: ({ menus }) => menus.open(messagePage(code, capitalised(detail))),
    }));
    return faults.length > 0 ? [...faults, CLEAR_LOG_ENTRY] : [];
  },
});

const SERVICE_ENTRIES = deepFreeze<Entry[]>([
  { label: "Geometry", enter: (receiver) => openControls(receiver, "Geometry", "geometry") },
  {
    label: "Geometry of this input",
    enter(receiver) {
      const { input } = receiver.sources.last;
      openControls(receiver, `Geometry of ${input}`, "geometry", input);
    },
  },
  { label: "Alignment", enter: (receiver) => openControls(receiver, "Alignment", "alignment") },
  { label: "Procedures", page: PROCEDURE_PAGE },
  {
    label: "Undo",
    enter: ({ adjuster, overlay }) => overlay.tell(`Undone: ${adjuster.undo().setting.name}`),
  },
  { label: "Save", enter: ({ adjuster, operator }) => operator.finish(adjuster.save(), "Saved") },
  {
    label: "Alignment before last",
    enter: (receiver) =>
      confirm(receiver, "The alignment that the last save replaced comes back.", () =>
        receiver.operator.finish(receiver.adjuster.bringBackPrevious(), "It is back, and saved"),
      ),
  },
  {
    label: "Known state",
    value: ({ picture }) => onOrOff(picture.knownState),
    step: ({ picture }) => picture.useKnownState(!picture.knownState),
  },
  { label: "Fault log", page: LOG_PAGE },
]);

const UNSAVED_PAGE = deepFreeze<Page>({
  title: "Unsaved changes",
  entries: (receiver): Entry[] => [
    {
      label: "Save and leave",
      enter: ({ adjuster, operator, menus }) =>
        operator.finish(adjuster.save(), "Saved", () => menus.close()),
    },
    { label: "Discard and leave", enter: () => receiver.menus.close() },
  ],
});

export const SERVICE_PAGE = deepFreeze<Page>({
  title: "Service",
  header: ({ board }) => [spread(board.chip.name.toUpperCase(), `Jungle ${VERSION}`)],
  entries: () => SERVICE_ENTRIES,
  press(receiver, key) {
    if (key !== "back" || !hasUnsavedChanges(receiver)) return false;
    receiver.menus.open(UNSAVED_PAGE);
    return true;
  },
});

/** However the menu is left, by standby too, what has not been saved is dropped. */
export function openServiceMenu(receiver: Receiver): void {
  const { menus, adjuster } = receiver;
  menus.close();
  adjuster.forgetSteps();
  menus.open(SERVICE_PAGE, () => {
    if (receiver.runningJob || receiver.settings.saving) return;
    if (isAlignmentUntouched(receiver)) adjuster.forgetSteps();
    else receiver.changeGradually(() => adjuster.revert());
  });
}
