/** Which of a file's signals becomes which of the set's keys. */
import { type Key, KEYS } from "../../modules/hardware/keys.js";
import { quote } from "../../modules/support/text.js";
import type { Signal } from "./flipper-file.js";
import { type KeyName, keyNamed } from "./key-names.js";
import { areAlike, type Press } from "./press.js";

export interface PlacedKey {
  readonly key: Key;
  /** Its name in the file. */
  readonly name: string;
  readonly code: string;
}

export interface UnplacedKey {
  readonly name: string;
  readonly line: number;
  readonly reason: string;
  /** For `remote set`, where the signal has one. */
  readonly code: string | null;
}

export interface Placing {
  readonly placed: readonly PlacedKey[];
  readonly unplaced: readonly UnplacedKey[];
}

export const NO_SUCH_KEY = "the set has no such key";
/** Two names for one key are common, as where the arrows also step the programmes. */
const MOST_KEYS_OF_ONE_CODE = 2;

type Candidate = Signal & KeyName & { readonly press: Press };

/** A frame that many keys send would answer to them all, and power must answer to no other. */
function isAmbiguous({ key, press }: Candidate, candidates: readonly Candidate[]): boolean {
  const keys = new Set(candidates.filter((other) => areAlike(press, other.press)).map((other) => other.key));
  return keys.size > (key === "power" ? 1 : MOST_KEYS_OF_ONE_CODE);
}

export function placeSignals(signals: readonly Signal[]): Placing {
  const unplaced: UnplacedKey[] = [];
  const leave = ({ name, line, press }: Signal, reason: string): void =>
    void unplaced.push({ name, line, reason, code: typeof press === "string" ? null : press.code });

  const candidates: Candidate[] = [];
  for (const signal of signals) {
    const [named, { press }] = [keyNamed(signal.name), signal];
    if (!named) leave(signal, NO_SUCH_KEY);
    else if (typeof press === "string") leave(signal, press);
    else candidates.push({ ...signal, ...named, press });
  }
  candidates.sort((a, b) => KEYS.indexOf(a.key) - KEYS.indexOf(b.key) || a.rank - b.rank);

  const taken: Candidate[] = [];
  for (const candidate of candidates) {
    const holder = taken.find(({ key }) => key === candidate.key);
    const twin = taken.find(({ press }) => areAlike(press, candidate.press));
    if (holder) leave(candidate, `${quote(holder.name)} is ${holder.key} already`);
    else if (twin) leave(candidate, `it has the code of ${quote(twin.name)}`);
    else if (isAmbiguous(candidate, candidates))
      leave(candidate, "it cannot be told from other keys of the file");
    else taken.push(candidate);
  }
  return {
    placed: taken.map(({ key, name, press }) => ({ key, name, code: press.code })),
    unplaced: unplaced.sort((a, b) => a.line - b.line),
  };
}

/** For the owner. The many keys that a television has no use for share one sentence. */
export function remarksOnUnplaced(unplaced: readonly UnplacedKey[]): string[] {
  const foreign = unplaced.filter(({ reason }) => reason === NO_SUCH_KEY).map(({ name }) => name);
  return [
    ...unplaced
      .filter(({ reason }) => reason !== NO_SUCH_KEY)
      .map(({ name, line, reason }) => `Left out ${quote(name)} on line ${line}: ${reason}.`),
    ...(foreign.length > 0 ? [`Left out, as the set has no such key: ${foreign.join(", ")}.`] : []),
  ];
}
