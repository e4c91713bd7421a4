import type { Key } from "../hardware/keys.js";
import { levelRows, pageRows, withFoot } from "./layout.js";
import type { Entries, Entry, Page, PageStack } from "./page.js";

interface Place<Parts> {
  readonly page: Page<Parts>;
  cursor: number;
  readonly onLeave?: () => void;
}

/** The list may have become shorter since the cursor was last moved. */
function chosen<Parts>(place: Place<Parts>, entries: Entries<Parts>): Entry<Parts> | undefined {
  place.cursor = Math.max(0, Math.min(place.cursor, entries.length - 1));
  return entries.length > 0 ? entries.at(place.cursor) : undefined;
}

export interface MenusParts {
  readonly screen: { invalidate(): void };
}

/** The menus, for those who look at them or send them keys but open no page. */
export type OpenMenus = Omit<Menus<never>, "open">;

/** The open pages and their cursors. It hands `Parts` on to the pages. */
export class Menus<Parts extends MenusParts> implements PageStack<Parts> {
  /** Only the entry that is being moved is shown. */
  shrunk = false;

  readonly #parts: Parts;
  readonly #stack: Place<Parts>[] = [];
  /** A key that has opened a page must be let go before it does anything there. */
  #pressedOn: Page<Parts> | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  get page(): Page<never> | undefined {
    return this.#stack.at(-1)?.page;
  }

  set cursor(index: number) {
    this.#stack.at(-1)!.cursor = index;
    this.shrunk = false;
  }

  isOpen(page: Page<never>): boolean {
    return this.#stack.some((place) => place.page === page);
  }

  /** `onLeave` runs however the page comes to be closed. */
  open(page: Page<Parts>, onLeave?: () => void): void {
    this.#stack.push({ page, cursor: 0, onLeave });
    this.#parts.screen.invalidate();
    this.shrunk = false;
  }

  back(): void {
    this.shrunk = false;
    this.#stack.pop()?.onLeave?.();
  }

  close(): void {
    while (this.page) this.back();
  }

  /** `key` is an arrow, "ok", "back" or a digit. */
  press(key: Key, held: boolean): void {
    const parts = this.#parts;
    const place = this.#stack.at(-1)!;
    const { page } = place;
    if (held && page !== this.#pressedOn) return;
    this.#pressedOn = page;
    if (key === "back" && this.shrunk) {
      this.shrunk = false;
      return;
    }
    if (page.press?.(parts, key, held)) return;
    if (key === "back") return this.back();
    const entries = page.entries(parts);
    const entry = chosen(place, entries);
    if (!entry) return;
    if (key === "up" || key === "down") {
      const { length } = entries;
      this.cursor = (place.cursor + (key === "up" ? length - 1 : 1)) % length;
    } else if (entry.level && key === "ok") {
      this.shrunk = !this.shrunk;
    } else if (entry.step && (key === "left" || key === "right" || key === "ok")) {
      this.shrunk = entry.level !== undefined;
      entry.step(parts, (key === "left" ? -1 : 1) * (held ? 2 : 1));
    } else if (!held && (key === "right" || key === "ok")) {
      if (entry.page) this.open(entry.page);
      else entry.enter?.(parts);
    }
  }

  rows(height: number): string[] {
    const place = this.#stack.at(-1)!;
    const entries = place.page.entries(this.#parts);
    const entry = chosen(place, entries);
    return this.shrunk && entry?.level
      ? withFoot([], levelRows(this.#parts, entry), height)
      : pageRows(this.#parts, place.page, entries, place.cursor, height);
  }
}
