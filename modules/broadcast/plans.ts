import { DIGITS } from "../support/characters.js";
import { deepFreeze } from "../support/freeze.js";
import { wrongUse } from "../support/refusal.js";
import { pickName } from "../support/suggest.js";
import { quote } from "../support/text.js";

export interface Channel {
  readonly name: string;
  readonly pictureKHz: number;
}

/** Evenly spaced channels with consecutive numbers, or one channel with a name of its own. */
type Run =
  | readonly [prefix: string, first: number, last: number, firstKHz: number, spacingKHz: number]
  | readonly [name: string, pictureKHz: number];

function uhf(prefix: string, last: number): Run {
  return [prefix, 21, last, 471250, 8000];
}

/** Channels 2 to 13 of the Americas. Cable plans shift the grid, and treat 5 and 6 in their own way. */
function americanVhf(shiftKHz = 0, channel5KHz = 77250): Run[] {
  return [
    ["", 2, 4, 55250 + shiftKHz, 6000],
    ["", 5, 6, channel5KHz, 6000],
    ["", 7, 13, 175250 + shiftKHz, 6000],
  ];
}

function americanCable(shiftKHz = 0, channel5KHz = 77250): Run[] {
  return [
    ...americanVhf(shiftKHz, channel5KHz),
    ["", 14, 22, 121250 + shiftKHz, 6000],
    ["", 23, 94, 217250 + shiftKHz, 6000],
    ["", 95, 99, 91250 + shiftKHz, 6000],
    ["", 100, 125, 649250 + shiftKHz, 6000],
  ];
}

function japaneseVhf(): Run[] {
  return [
    ["", 1, 3, 91250, 6000],
    ["", 4, 7, 171250, 6000],
    ["", 8, 12, 193250, 6000],
  ];
}

function australia(topOfBand3: Run[]): Run[] {
  return [
    ["0", 46250],
    ["", 1, 2, 57250, 7000],
    ["3", 86250],
    ["", 4, 5, 95250, 7000],
    ["5A", 138250],
    ["", 6, 9, 175250, 7000],
    ...topOfBand3,
    ["", 28, 69, 527250, 7000],
  ];
}

function china(last: number): Run[] {
  return [
    ["DS", 1, 3, 49750, 8000],
    ["DS", 4, 5, 77250, 8000],
    ["DS", 6, 12, 168250, 8000],
    ["DS", 13, 24, 471250, 8000],
    ["DS", 25, last, 607250, 8000],
  ];
}

/** Channels named A, B, C and so on. */
function lettered(...carriersKHz: number[]): Run[] {
  return carriersKHz.map((pictureKHz, index) => ["ABCDEFGHI"[index], pictureKHz]);
}

// prettier-ignore
const PLANS: Readonly<Record<string, readonly Run[]>> = deepFreeze({
  "us-broadcast": [...americanVhf(), ["", 14, 83, 471250, 6000]],
  "us-cable": americanCable(),
  "us-cable-hrc": [["1", 72000], ...americanCable(-1250, 78000)],
  "us-cable-irc": [["1", 73250], ...americanCable(0, 79250)],
  "japan-broadcast": [...japaneseVhf(), ["", 13, 62, 471250, 6000]],
  "japan-cable": [
    ...japaneseVhf(), ["C", 13, 21, 109250, 6000], ["C22", 165250], ["C23", 223250],
    ["C", 24, 27, 231250, 6000], ["C", 28, 63, 253250, 6000],
  ],
  "europe-west": [
    ["E", 2, 4, 48250, 7000], ["E", 5, 12, 175250, 7000], uhf("E", 69), ["S0", 1, 3, 69250, 7000],
    ["S", 1, 10, 105250, 7000], ["S", 11, 20, 231250, 7000], ["S", 21, 41, 303250, 8000],
  ],
  "europe-east": [
    ["R1", 49750], ["R2", 59250], ["R", 3, 5, 77250, 8000], ["R", 6, 12, 175250, 8000], uhf("", 69),
    ["SR", 1, 8, 111250, 8000], ["SR", 11, 19, 231250, 8000], ["S", 21, 41, 303250, 8000],
  ],
  italy: [
    ...lettered(53750, 62250, 82250, 175250, 183750, 192250, 201250, 210250),
    ["H", 1, 2, 217250, 7000], uhf("", 69),
  ],
  ireland: [...lettered(45750, 53750, 61750, 175250, 183250, 191250, 199250, 207250, 215250), uhf("", 69)],
  uk: [uhf("", 68)],
  france: [["L2", 55750], ["L3", 60500], ["L4", 63750], ["L", 5, 10, 176000, 8000], uhf("", 69)],
  australia: australia([["9A", 203250], ["", 10, 12, 210250, 7000]]),
  "australia-old": australia([["", 10, 11, 209250, 7000]]),
  "new-zealand": [["1", 45250], ["", 2, 3, 55250, 7000], ["", 4, 11, 175250, 7000], uhf("", 69)],
  "south-africa": [["", 4, 13, 175250, 8000], uhf("", 68)],
  "china-broadcast": china(68),
  "china-cable": [...china(56), ["Z", 1, 7, 112250, 8000], ["Z", 8, 37, 224250, 8000], ["Z", 38, 42, 567250, 8000]],
  argentina: [...americanVhf(), ["", 14, 69, 471250, 6000]],
  brazil: [...americanVhf(), ["", 14, 69, 471250, 6000]],
});

export const PLAN_NAMES: readonly string[] = Object.freeze(Object.keys(PLANS));

function channelOf(run: Run, index: number): Channel {
  if (run.length === 2) return { name: run[0], pictureKHz: run[1] };
  return { name: `${run[0]}${run[1] + index}`, pictureKHz: run[3] + index * run[4] };
}

function lengthOf(run: Run): number {
  return run.length === 2 ? 1 : run[2] - run[1] + 1;
}

/** In channel order, which is not always that of frequency. */
export function planChannels(plan: string): Channel[] {
  return PLANS[pickName("plan", plan, PLAN_NAMES)].flatMap((run) =>
    Array.from({ length: lengthOf(run) }, (_, index) => channelOf(run, index)),
  );
}

/** Walks a plan by frequency with no list of it, which would take a tenth of the heap. */
export function channelFinder(plan: string): (aboveKHz: number) => Channel | null {
  const runs = PLANS[pickName("plan", plan, PLAN_NAMES)];
  return (aboveKHz) => {
    let nearestKHz = Infinity;
    let nearestRun: Run | undefined;
    let nearestIndex = 0;
    for (let at = 0; at < runs.length; at++) {
      const run = runs[at];
      const index = run.length === 2 || aboveKHz < run[3] ? 0 : Math.floor((aboveKHz - run[3]) / run[4]) + 1;
      const kHz = run.length === 2 ? run[1] : run[3] + index * run[4];
      if (kHz <= aboveKHz || kHz >= nearestKHz || index >= lengthOf(run)) continue;
      nearestKHz = kHz;
      nearestRun = run;
      nearestIndex = index;
    }
    return nearestRun ? channelOf(nearestRun, nearestIndex) : null;
  };
}

export function findChannel(plan: string, name: string): Channel {
  const wanted = name.toUpperCase();
  let digits = "";
  for (const character of wanted.slice(-4)) digits = DIGITS.includes(character) ? digits + character : "";
  const number = Number(digits);
  for (const run of PLANS[pickName("plan", plan, PLAN_NAMES)]) {
    const index = run.length === 2 ? 0 : number - run[1];
    if (index >= 0 && index < lengthOf(run) && channelOf(run, index).name === wanted)
      return channelOf(run, index);
  }
  throw wrongUse(`${plan} has no channel ${quote(name)}`);
}

/** Null unless the plan has a channel whose whole name is this number. */
export function numberedChannel(plan: string, number: number): Channel | null {
  return hasChannelNumbered(plan, number, number) ? findChannel(plan, String(number)) : null;
}

export function hasChannelNumbered(plan: string, lowest: number, highest: number): boolean {
  return PLANS[plan].some((run) =>
    run.length === 2
      ? Number(run[0]) >= lowest && Number(run[0]) <= highest
      : run[0] === "" && run[1] <= highest && run[2] >= lowest,
  );
}

/** The name of a carrier that is on no known channel. */
export function frequencyName(pictureKHz: number): string {
  return `${(pictureKHz / 1000).toFixed(2)} MHz`;
}
