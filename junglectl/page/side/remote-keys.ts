import type { RemoteKey } from "../../../simulator/remote.js";

export interface KeySender {
  press(key: RemoteKey): void;
  release(): void;
}

export interface KeyCap {
  readonly key: RemoteKey;
  readonly label: string;
  /** As a keyboard event names it. */
  readonly shortcut: string;
}

const cap = (key: RemoteKey, label: string = key, shortcut = label[0].toLowerCase()): KeyCap => ({
  key,
  label,
  shortcut,
});
const digit = (key: string): KeyCap => cap(key as RemoteKey);

/** Three pads, each three keys wide. */
export const PADS: readonly (readonly (KeyCap | null)[])[] = [
  [...[..."123456789"].map(digit), cap("previous", "Last"), digit("0"), cap("info", "Info")],
  [
    ...[cap("menu", "Menu"), cap("up", "▲", "ArrowUp"), cap("back", "Back", "Backspace")],
    ...[cap("left", "◀", "ArrowLeft"), cap("ok", "OK", "Enter"), cap("right", "▶", "ArrowRight")],
    ...[null, cap("down", "▼", "ArrowDown"), cap("preset", "Preset", "g")],
    ...[cap("pip", "PIP", "n"), cap("pip-source", "Src", "b"), cap("pip-swap", "Swap", "w")],
  ],
  [
    ...[cap("input", "Input", "a"), cap("sleep", "Sleep"), cap("power", "Power")],
    ...[cap("volume-up", "Vol+", "+"), cap("mute", "Mute", "u"), cap("programme-up", "P+", "PageUp")],
    ...[cap("volume-down", "Vol−", "-"), cap("picture", "Pic", "c"), cap("programme-down", "P−", "PageDown")],
  ],
];

interface KeyboardHandlers {
  onKeyDown(event: KeyboardEvent): void;
  onKeyUp(): void;
  onFocusOut(): void;
}

/** Makes the keyboard the remote while the focus is within an element. */
export function keyboardAsRemote(handset: KeySender): KeyboardHandlers {
  return {
    onKeyDown(event) {
      const pressed = PADS.flat().find(
        (keyCap) => keyCap?.shortcut.toLowerCase() === event.key.toLowerCase(),
      );
      if (!pressed || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      if (!event.repeat) handset.press(pressed.key);
    },
    onKeyUp: () => handset.release(),
    onFocusOut: () => handset.release(),
  };
}
