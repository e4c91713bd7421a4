import type { Key } from "../hardware/keys.js";
import type { Receiver } from "../receiver.js";
import { wrap } from "./lettering.js";

/** One line of a menu. It holds no state: everything is asked of the receiver when it is drawn. */
export interface Entry {
  readonly label: string;
  readonly page?: Page;
  offered?(receiver: Receiver): boolean;
  value?(receiver: Receiver): string;
  /** 0 to 1. While an entry that has one is being moved, the menu shrinks to it and leaves the picture free. */
  level?(receiver: Receiver): number;
  /** `by` is 1 or -1, and twice that for a held key. */
  step?(receiver: Receiver, by: number): void;
  enter?(receiver: Receiver): void;
}

/** An array, or a list that makes only the entries that are asked for. */
export interface Entries {
  readonly length: number;
  at(index: number): Entry | undefined;
}

export interface Page {
  readonly title: string;
  /** Rows between the title and the entries. */
  header?(receiver: Receiver): string[];
  entries(receiver: Receiver): Entries;
  /** Returns whether it has dealt with the key. */
  press?(receiver: Receiver, key: Key, held: boolean): boolean;
}

export function entriesOver<Item>(items: readonly Item[], make: (item: Item) => Entry): Entries {
  return { length: items.length, at: (index) => make(items[index]) };
}

export function offeredOf(receiver: Receiver, entries: readonly Entry[]): Entry[] {
  return entries.filter((entry) => entry.offered?.(receiver) ?? true);
}

export function messagePage(title: string, text: string): Page {
  return {
    title,
    header: () => wrap(text),
    entries: (): Entry[] => [{ label: "OK", enter: ({ menus }) => menus.back() }],
  };
}

/** The cursor starts on "No", so a key pressed once too often does no harm. */
export function confirm({ menus }: Receiver, question: string, act: () => void): void {
  const yes = (): void => {
    menus.back();
    act();
  };
  menus.open({
    title: "Are you sure?",
    header: () => wrap(question),
    entries: () => [
      { label: "No", enter: () => menus.back() },
      { label: "Yes", enter: yes },
    ],
  });
}

/** The choice after or before this one, round and round. */
export function nextOf<Choice>(choices: readonly Choice[], present: unknown, by: number): Choice {
  const index = choices.indexOf(present as Choice);
  return choices.at((Math.max(index, by > 0 ? -1 : 0) + Math.sign(by)) % choices.length)!;
}

export function onOrOff(on: boolean): string {
  return on ? "On" : "Off";
}
