import type { Key } from "../hardware/keys.js";
import type { Receiver } from "../receiver.js";
import { Refusal } from "../support/refusal.js";
import { INPUT_ENTRY, PRESET_ENTRY, SLEEP_ENTRY } from "./main-page.js";
import type { Entry } from "./page.js";
import { settingEntry } from "./setting-entry.js";

function stepAndTell(receiver: Receiver, entry: Entry, by = 1): void {
  entry.step!(receiver, by);
  receiver.overlay.tell(entry);
}

function stepNamed(receiver: Receiver, name: string, label: string, by = 1): void {
  const setting = receiver.controls.find(name);
  if (!setting) throw new Refusal(`${label} is not fitted`);
  stepAndTell(receiver, settingEntry(setting, label), by);
}

export function watchProgramme(receiver: Receiver, programme: number): void {
  const { settings, viewer, sources, overlay } = receiver;
  receiver.requireIdle();
  receiver.requireFrontEnd();
  if (settings.programmes.count === 0) throw new Refusal("no programmes are stored");
  if (programme < 1 || programme > settings.programmes.count) throw new Refusal(`no programme ${programme}`);
  if (sources.last.input === "tuner" && sources.last.programme === programme) overlay.showBanner();
  else viewer.choose({ input: "tuner", programme });
}

function stepProgramme(receiver: Receiver, by: 1 | -1): void {
  const { sources, frontEnd } = receiver;
  // A monitor has only its inputs to go through.
  if (!frontEnd) return INPUT_ENTRY.step!(receiver, by);
  const { input, programme } = sources.last;
  watchProgramme(receiver, input !== "tuner" && programme > 0 ? programme : sources.neighbour(by));
}

/** What a key does while no menu is open. Power, mute, menu and the digits are dealt with before. */
export function pressWhileViewing(receiver: Receiver, key: Key, held: boolean): void {
  const { viewer, overlay } = receiver;
  switch (key) {
    case "volume-up":
    case "right":
      viewer.muted = false;
      return stepNamed(receiver, "volume", "Volume", held ? 2 : 1);
    case "volume-down":
    case "left":
      return stepNamed(receiver, "volume", "Volume", held ? -2 : -1);
    case "programme-up":
    case "up":
      return stepProgramme(receiver, 1);
    case "programme-down":
    case "down":
      return stepProgramme(receiver, -1);
    case "previous":
      receiver.requireIdle();
      return viewer.choose(viewer.previous);
    case "input":
      return INPUT_ENTRY.step!(receiver, 1);
    case "info":
    case "ok":
      return overlay.toggleBanner();
    case "back":
      return overlay.dismissNote();
    case "sleep":
      return stepAndTell(receiver, SLEEP_ENTRY);
    case "picture":
      return stepAndTell(receiver, { ...PRESET_ENTRY, label: "Picture" });
    case "pip":
      return stepNamed(receiver, key, "Inset");
    case "pip-source":
      return stepNamed(receiver, key, "Inset source");
    case "pip-swap":
      return stepNamed(receiver, key, "Inset swap");
  }
}
