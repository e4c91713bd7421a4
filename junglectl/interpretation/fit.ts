/** Whether another chip's map explains a capture better. All of them answer at one address. */
import { DRIVERS } from "../../chips/catalogue/processors.js";
import { fieldMask, type RegisterMap, subAddresses } from "../../chips/register-map.js";
import type { Evidence } from "./evidence.js";
import { byteName, shortList } from "./traffic.js";

interface Fit {
  /** Registers, bits of a register and lengths of status that the capture has and the map has not. */
  readonly strays: number;
  /** The registers with a function that were never written, and their share of all such. */
  readonly unwritten: readonly number[];
  readonly unwrittenShare: number;
}

function fitOf(map: RegisterMap, { registers, statusLengths }: Evidence): Fit {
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
  const allowedShare = rival.strays < own.strays ? 1 / 4 : 0;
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
