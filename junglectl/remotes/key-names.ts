/** The names that people give to a remote's keys. */
import { type Key, KEYS } from "../../modules/hardware/keys.js";

const DIGIT_WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];
const VOLUME = ["vol", "volume", "v"];
const PROGRAMME = [
  "ch",
  "chan",
  "chann",
  "chn",
  "chnl",
  "channel",
  "chanel",
  "p",
  "pr",
  "prg",
  "prog",
  "program",
  "programme",
];
const RISING = ["up", "plus", "next"];
const FALLING = ["down", "dn", "dwn", "minus"];

const joined = (stems: string[], ends: string[]): string[] =>
  stems.flatMap((stem) => ends.map((end) => stem + end));

function arrow(...ways: string[]): string[] {
  const words = ["arrow", "cursor", "nav", "dpad"];
  return [...ways, ...joined(ways, words), ...joined(words, ways)];
}

/**
 * The likeliest first. Names that mean something else as often are left out: "prev" also skips a track, and a key that
 * only switches off must not switch on.
 */
const NAMES: Partial<Record<Key, readonly string[]>> = {
  power: ["pwr", "powertoggle", "onoff", "poweronoff", "tvpower", "powertv", "standby"],
  "volume-up": joined(VOLUME, RISING),
  "volume-down": joined(VOLUME, FALLING),
  "programme-up": joined(PROGRAMME, RISING),
  "programme-down": [...joined(PROGRAMME, FALLING), "chprev", "chnlprev", "channelprev"],
  mute: ["muting", "volmute"],
  input: ["source", "sources", "inputs", "inputselect", "tvav", "avtv", "tvvideo", "av", "src"],
  menu: ["settings", "setup", "home"],
  up: arrow("up"),
  down: arrow("down", "dn", "dwn"),
  left: arrow("left"),
  right: arrow("right"),
  ok: ["enter", "select", "okenter", "enterok", "setok", "center", "centre", "confirm", "ent"],
  back: ["return", "backreturn", "returnback", "backexit", "exit", "cancel"],
  info: ["display", "information", "osd", "status", "i"],
  previous: [
    "prech",
    "prevch",
    "prevchan",
    "chreturn",
    "prevchannel",
    "lastch",
    "lastchannel",
    "last",
    "recall",
    "flashback",
    "flashbk",
    "qview",
    "jump",
    "lastview",
  ],
  sleep: ["sleeptimer", "offtimer", "timer"],
  picture: ["picturemode", "pmode", "picmode", "psm", "pic"],
  "pip-source": ["pipinput"],
  "pip-swap": ["swap"],
  ...Object.fromEntries(
    DIGIT_WORDS.map((word, digit) => [digit, [word, ...joined(["num", "number", "digit"], [`${digit}`])]]),
  ),
};

function simplified(name: string): string {
  return name
    .toLowerCase()
    .replace(/^(key|btn|button)[\s_-]*(?=.)|[\s_-]+(key|btn|button)$/g, "")
    .replace(/\+/g, "plus")
    .replace(/[-−]$|^[-−](?=\d)/, "minus")
    .replace(/[\s_./-]/g, "");
}

export interface KeyName {
  readonly key: Key;
  /** Of two names for one key, the lower is the better. */
  readonly rank: number;
}

const BY_NAME: ReadonlyMap<string, KeyName> = new Map(
  KEYS.flatMap((key) =>
    // "Previous" alone is nearly always the key of a player.
    [...(key === "previous" ? [] : [simplified(key)]), ...(NAMES[key] ?? [])].map(
      (name, rank) => [name, { key, rank }] as const,
    ),
  ),
);

export function keyNamed(name: string): KeyName | undefined {
  return BY_NAME.get(simplified(name));
}
