/** Which chip's map explains a capture best. */
import { VERSIONS } from "../../chips/catalogue/processors.js";
import type { Driver } from "../../chips/driver.js";
import { fieldMask, type RegisterMap, subAddresses } from "../../chips/register-map.js";
import type { Evidence } from "./evidence.js";
import { byteName, isRegisterWrite, shortList, type Transfer } from "./traffic.js";

/** What was done at one address. */
interface Use {
  readonly registers: { readonly written: Set<number>; readonly setBits: Uint8Array };
  readonly statusLengths: ReadonlySet<number>;
}

export interface ChipGuess {
  /** Null unless one chip stands out. */
  readonly chip: string | null;
  readonly variant?: string;
  /** For the owner. */
  readonly sentence: string;
}

/** How much of a table a capture may lack, and how much of it may lie outside the map, for the chip to be named. */
const LOOSEST_SHARE = 1 / 4;

interface Fit {
  /** Registers, bits of a register and lengths of status that the capture has and the map has not. */
  readonly strays: number;
  /** The registers with a function that were never written, and their share of all such. */
  readonly unwritten: readonly number[];
  readonly unwrittenShare: number;
  /** Those that only ever got 0, as the spare ones of a sister chip would. */
  readonly blanks: number;
}

function titleOf({ name, variant }: Pick<Driver, "name" | "variant">): string {
  return (variant ?? name).toUpperCase();
}

function fitOf(map: RegisterMap, { registers, statusLengths }: Use): Fit {
  const masks = new Map(subAddresses(map).map((register) => [register, 0]));
  for (const field of Object.values(map.fields)) {
    if (field.register !== null) masks.set(field.register, masks.get(field.register)! | fieldMask(field));
  }
  const used = [...masks.keys()].filter((register) => masks.get(register) !== 0);
  const unwritten = used.filter((register) => !registers.written.has(register));
  const strays = [
    ...[...registers.written].filter(
      (register) => !masks.has(register) || registers.setBits[register] & ~masks.get(register)!,
    ),
    ...[...statusLengths].filter((length) => length !== map.statusBytes),
  ];
  const blanks = used.filter((register) => registers.setBits[register] === 0).length;
  return { strays: strays.length, unwritten, unwrittenShare: unwritten.length / used.length, blanks };
}

function faultsOf({ strays, unwritten }: Fit): number {
  return strays + unwritten.length;
}

function byFit(a: Fit, b: Fit): number {
  return faultsOf(a) - faultsOf(b) || a.strays - b.strays || a.blanks - b.blanks;
}

/** A capture that starts late fits every small map, so a rival must have had all, or nearly all, of its table. */
function isBetter(rival: Fit, own: Fit): boolean {
  const allowedShare = rival.strays < own.strays ? LOOSEST_SHARE : 0;
  if (faultsOf(rival) + faultsOf(own) === 0) return rival.blanks < own.blanks;
  return (
    rival.strays <= own.strays && faultsOf(rival) < faultsOf(own) && rival.unwrittenShare <= allowedShare
  );
}

export function betterChip(evidence: Evidence): string[] {
  const { driver, map } = evidence;
  const own = fitOf(map, evidence);
  const [best] = VERSIONS.filter(
    (other) => titleOf(other) !== titleOf(driver) && other.map.address === map.address,
  )
    .map((other) => ({ name: titleOf(other), fit: fitOf(other.map, evidence) }))
    .filter(({ fit }) => isBetter(fit, own))
    .sort((a, b) => faultsOf(a.fit) - faultsOf(b.fit));
  if (!best) return [];
  const missed =
    own.unwritten.length > 0 ? `, whose ${shortList(own.unwritten.map(byteName))} it never writes` : "";
  return [`The capture fits the ${best.name} better than the ${titleOf(driver)}${missed}.`];
}

/** Names the chip from a capture alone, with no profile to say which it should be. */
export class ChipFinder {
  readonly #uses = new Map<number, Use & { statusLengths: Set<number> }>(
    VERSIONS.map(({ map }) => [
      map.address,
      { registers: { written: new Set(), setBits: new Uint8Array(256) }, statusLengths: new Set() },
    ]),
  );

  add(transfer: Transfer): void {
    const { address, read, bytes, acknowledged } = transfer;
    const use = this.#uses.get(address);
    if (use && read && acknowledged && bytes.length > 0) use.statusLengths.add(bytes.length);
    if (!use || !isRegisterWrite(transfer)) return;
    for (let index = 1; index < bytes.length; index++) {
      const register = (bytes[0] + index - 1) & 0xff;
      use.registers.written.add(register);
      use.registers.setBits[register] |= bytes[index];
    }
  }

  finish(): ChipGuess {
    const fits = VERSIONS.flatMap(({ name, variant, map }) => {
      const use = this.#uses.get(map.address)!;
      const fit = fitOf(map, use);
      const written = use.registers.written.size;
      return written > 0 && fit.strays <= LOOSEST_SHARE * written ? { name, variant, ...fit } : [];
    }).sort(byFit);
    if (fits.length === 0)
      return { chip: null, sentence: "The capture fits none of the chips that Jungle drives." };

    const whole = fits.filter(({ unwrittenShare }) => unwrittenShare <= LOOSEST_SHARE);
    const best = whole.filter((fit) => byFit(fit, whole[0]) === 0);
    const names = (chosen: typeof fits): string => chosen.map(titleOf).join(" or the ");
    if (best.length === 1)
      return {
        chip: best[0].name,
        variant: best[0].variant,
        sentence: `The chip that fits the capture best is the ${names(best)}.`,
      };
    const sentence =
      best.length > 1
        ? `The capture fits the ${names(best)} equally well; read the name on the chip.`
        : `The capture writes too few registers to name its chip, which may be the ${names(fits)}; record from before the set is switched on.`;
    return { chip: null, sentence };
  }
}
