/** Which chip's map explains a capture best. */
import { DRIVERS } from "../../chips/catalogue/processors.js";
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
  return { strays: strays.length, unwritten, unwrittenShare: unwritten.length / used.length };
}

function faultsOf({ strays, unwritten }: Fit): number {
  return strays + unwritten.length;
}

/** A capture that starts late fits every small map, so a rival must have had all, or nearly all, of its table. */
function isBetter(rival: Fit, own: Fit): boolean {
  const allowedShare = rival.strays < own.strays ? LOOSEST_SHARE : 0;
  return (
    rival.strays <= own.strays && faultsOf(rival) < faultsOf(own) && rival.unwrittenShare <= allowedShare
  );
}

export function betterChip(evidence: Evidence): string[] {
  const { driver, map } = evidence;
  const own = fitOf(map, evidence);
  const [best] = DRIVERS.filter((other) => other.name !== driver.name && other.map.address === map.address)
    .map((other) => ({ name: other.name, fit: fitOf(other.map, evidence) }))
    .filter(({ fit }) => isBetter(fit, own))
    .sort((a, b) => faultsOf(a.fit) - faultsOf(b.fit));
  if (!best) return [];
  const missed =
    own.unwritten.length > 0 ? `, whose ${shortList(own.unwritten.map(byteName))} it never writes` : "";
  return [
    `The capture fits the ${best.name.toUpperCase()} better than the ${driver.name.toUpperCase()}${missed}.`,
  ];
}

/** Names the chip from a capture alone, with no profile to say which it should be. */
export class ChipFinder {
  readonly #uses = new Map<number, Use & { statusLengths: Set<number> }>(
    DRIVERS.map(({ map }) => [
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
    const fits = DRIVERS.flatMap(({ name, map }) => {
      const use = this.#uses.get(map.address)!;
      const fit = fitOf(map, use);
      const written = use.registers.written.size;
      return written > 0 && fit.strays <= LOOSEST_SHARE * written ? { name, ...fit } : [];
    }).sort((a, b) => faultsOf(a) - faultsOf(b) || a.strays - b.strays);
    if (fits.length === 0)
      return { chip: null, sentence: "The capture fits none of the chips that Jungle drives." };

    const whole = fits.filter(({ unwrittenShare }) => unwrittenShare <= LOOSEST_SHARE);
    const best = whole.filter(
      (fit) => faultsOf(fit) === faultsOf(whole[0]) && fit.strays === whole[0].strays,
    );
    const names = (chosen: typeof fits): string =>
      chosen.map(({ name }) => name.toUpperCase()).join(" or the ");
    if (best.length === 1)
      return { chip: best[0].name, sentence: `The chip that fits the capture best is the ${names(best)}.` };
    const sentence =
      best.length > 1
        ? `The capture fits the ${names(best)} equally well; read the name on the chip.`
        : `The capture writes too few registers to name its chip, which may be the ${names(fits)}; record from before the set is switched on.`;
    return { chip: null, sentence };
  }
}
