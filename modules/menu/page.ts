import type { Key } from "../hardware/keys.js";
import type { Work } from "../support/tasks.js";
import { wrap } from "./lettering.js";

/** One line of a menu. It holds no state: everything is asked of its parts when it is drawn. */
export interface Entry<Parts> {
  readonly label: string;
  readonly page?: Page<Parts>;
  readonly offered?: (parts: Parts) => boolean;
  readonly value?: (parts: Parts) => string;
  /** 0 to 1. While an entry that has one is being moved, the menu shrinks to it and leaves the picture free. */
  readonly level?: (parts: Parts) => number;
  /** `by` is 1 or -1, and twice that for a held key. */
  readonly step?: (parts: Parts, by: number) => void;
  readonly enter?: (parts: Parts) => void;
}

/** An array, or a list that makes only the entries that are asked for. */
export interface Entries<Parts> {
  readonly length: number;
  at(index: number): Entry<Parts> | undefined;
}

/** `Parts` is all that the page, and those that it leads to, may touch. */
export interface Page<Parts> {
  readonly title: string;
  /** Rows between the title and the entries. */
  readonly header?: (parts: Parts) => string[];
  readonly entries: (parts: Parts) => Entries<Parts>;
  /** Returns whether it has dealt with the key. */
  readonly press?: (parts: Parts, key: Key, held: boolean) => boolean;
}

/** The open pages, as a page sees them. It can open only a page that needs no more than `Parts`. */
export interface PageStack<Parts> {
  cursor: number;
  readonly open: (page: Page<Parts>, onLeave?: () => void) => void;
  back(): void;
  close(): void;
}

/** For a page that opens or closes pages. */
export interface PageParts {
  readonly menus: PageStack<this>;
}

/** For a page that says something at the foot of the screen. */
export interface NoteParts {
  readonly overlay: { readonly tell: (note: string) => void };
}

/** For a page that starts work, which runs on while the owner goes elsewhere. */
export interface ErrandParts {
  readonly operator: { finish(work: Work<unknown>, doneText: string, then?: () => void): void };
}

export function entriesOver<Item, Parts>(
  items: readonly Item[],
  make: (item: Item) => Entry<Parts>,
): Entries<Parts> {
  return { length: items.length, at: (index) => make(items[index]) };
}

export function offeredOf<Parts>(parts: Parts, entries: readonly Entry<Parts>[]): Entry<Parts>[] {
  return entries.filter((entry) => entry.offered?.(parts) ?? true);
}

export function messagePage(title: string, text: string): Page<PageParts> {
  return {
    title,
    header: () => wrap(text),
    entries: (): Entry<PageParts>[] => [{ label: "OK", enter: ({ menus }) => menus.back() }],
  };
}

/** The cursor starts on "No", so a key pressed once too often does no harm. */
export function confirm({ menus }: PageParts, question: string, act: () => void): void {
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
