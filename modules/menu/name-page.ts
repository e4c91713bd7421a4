import { plain, spread } from "./lettering.js";
import { nextOf, type Page, type PageParts } from "./page.js";

const LETTERS = " ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.&";
const LONGEST_NAME = 12;

/** Spells a name with the four arrows. Leaving keeps it, as the front panel has no OK key. */
export function namePage(
  name: string,
  keep: (name: string) => void,
  when: "changed" | "always" = "changed",
): Page<PageParts> {
  const letters = Array.from(name);
  while (letters.length < LONGEST_NAME) letters.push(" ");
  let position = 0;
  return {
    title: "Name",
    header: () => [
      spread(` ${letters.map((letter) => plain(letter) || " ").join("")}`),
      spread(" ".repeat(position + 1) + "^"),
      spread("PROG +/-", "letter"),
      spread("VOL +/-", "place"),
      spread("MENU", "done"),
    ],
    entries: () => [],
    press({ menus }, key) {
      if (key === "left" || key === "right") {
        position = (position + (key === "left" ? letters.length - 1 : 1)) % letters.length;
      } else if (key === "up" || key === "down") {
        letters[position] = nextOf(LETTERS.split(""), letters[position].toUpperCase(), key === "up" ? 1 : -1);
      } else if (key === "ok" || key === "back") {
        const spelled = letters.join("").trim();
        menus.back();
        if (spelled !== "" && (when === "always" || spelled !== name)) keep(spelled);
      } else {
        letters[position] = key;
        position = Math.min(position + 1, letters.length - 1);
      }
      return true;
    },
  };
}
