import { chipInfo } from "../chips/catalogue/processors.js";
import { assertUnharmed, channels, CHIPS, poweredRig } from "../host-tests/support/rig.js";
import { PAL, SYSTEMS } from "../host-tests/support/signals.js";
import { PLAN_NAMES, planChannels } from "../modules/broadcast/plans.js";
import type { ChannelRow } from "../modules/console/commands/channels.js";
import { Random } from "../simulator/random.js";
import type { Station } from "../simulator/signal.js";
import type { Slowdown } from "../simulator/slowdown.js";

export const LOWEST_KHZ = 48_250;
export const HIGHEST_KHZ = 863_250;
const SOUNDS_KHZ = [4500, 5500, 6000, 6500];
/** A station's sound lies at least this far under the next picture, or the two would jam each other. */
const LEAST_GAP_KHZ = 500;
const STANDARD_GAP_KHZ = 1500;

type Carrier = Pick<Station, "pictureKHz">;

export const pick = <Item>(random: Random, list: readonly Item[]): Item =>
  list[Math.floor(random.next() * list.length)];

/** The picture carriers of a plan that the reference tuners can reach, from the lowest. */
export function reachableKHz(plan: string): number[] {
  return planChannels(plan)
    .map(({ pictureKHz }) => pictureKHz)
    .filter((kHz) => kHz >= LOWEST_KHZ && kHz <= HIGHEST_KHZ)
    .sort((left, right) => left - right);
}

/** 20 stations on europe-west, 40 to 80 dBµV: seven in ten PAL B/G, the others anything. */
export function typicalAerial(seed: number): Station[] {
  const random = new Random(seed, "typical aerial");
  const all = reachableKHz("europe-west");
  const chosen = new Set<number>();
  while (chosen.size < 20) chosen.add(pick(random, all));
  return [...chosen]
    .sort((left, right) => left - right)
    .map((pictureKHz) => {
      const usual = random.chance(0.7);
      const { colour, fieldHz } = usual ? PAL : pick(random, SYSTEMS);
      const soundKHz = usual ? 5500 : pick(random, SOUNDS_KHZ);
      return { pictureKHz, colour, fieldHz, soundKHz, levelDbuv: 40 + 40 * random.next() };
    });
}

/**
 * Up to 24 stations of any system from 25 dBµV: half follow on the next channel, and a third are off theirs.
 * A sound system fits its channel's width, unless the aerial is `crowded`.
 */
export function hostileAerial(
  seed: number,
  crowded = false,
): { chip: string; route: string; stations: Station[] } {
  const random = new Random(seed, "hostile aerial");
  const plan = PLAN_NAMES[Math.floor(seed / CHIPS.length) % PLAN_NAMES.length];
  const all = reachableKHz(plan);
  const places = new Set<number>();
  for (let left = 1 + Math.floor(24 * random.next()), place = 0; left > 0; left--) {
    place = random.chance(0.5) ? (place + 1) % all.length : Math.floor(random.next() * all.length);
    places.add(place);
  }
  const stations: Station[] = [];
  for (const place of [...places].sort((left, right) => right - left)) {
    const pictureKHz = all[place] + (random.chance(1 / 3) ? Math.round(random.within(500)) : 0);
    const widthKHz = (all[place + 1] ?? Infinity) - all[place];
    const fitsKHz = crowded ? Infinity : Math.max(SOUNDS_KHZ[0], widthKHz - STANDARD_GAP_KHZ);
    const roomKHz = Math.min(fitsKHz, (stations[0]?.pictureKHz ?? Infinity) - pictureKHz - LEAST_GAP_KHZ);
    const soundKHz = pick(
      random,
      SOUNDS_KHZ.filter((kHz) => kHz <= roomKHz),
    );
    const { colour, fieldHz } = pick(random, SYSTEMS);
    const levelDbuv = 25 + (random.chance(0.4) ? 20 : 60) * random.next();
    if (soundKHz) stations.unshift({ pictureKHz, colour, fieldHz, soundKHz, levelDbuv });
  }
  return { chip: CHIPS[seed % CHIPS.length], route: random.chance(0.2) ? "sweep" : plan, stations };
}

/** Everything that a list gets wrong about an aerial, in words. */
export function scanErrors(
  chip: string,
  stations: readonly Station[],
  found: readonly ChannelRow[],
): string[] {
  const { colourSystems, reportsFieldRate } = chipInfo(chip).abilities;
  const isNear = (left: Carrier, right: Carrier): boolean =>
    Math.abs(left.pictureKHz - right.pictureKHz) <= 125;
  const errors = found
    .filter((entry) => !stations.some((station) => isNear(station, entry)))
    .map((entry) => `invented ${entry.pictureKHz}`);
  for (const station of stations) {
    const entries = found.filter((entry) => isNear(station, entry));
    if (entries.length > 1) errors.push(`stored ${station.pictureKHz} twice`);
    if (entries.length === 0 && station.levelDbuv >= 35) errors.push(`missed ${station.pictureKHz}`);
    if (entries.length === 0 || station.levelDbuv < 40) continue;
    const expected = {
      colour: colourSystems.length > 0 ? station.colour : null,
      fieldHz: reportsFieldRate ? station.fieldHz : null,
      soundKHz: station.soundKHz,
    };
    for (const fact of ["colour", "fieldHz", "soundKHz"] as const) {
      if (entries[0][fact] !== expected[fact])
        errors.push(`${fact} of ${station.pictureKHz} is ${entries[0][fact]}, not ${expected[fact]}`);
    }
  }
  return errors;
}

export function scanHostileAerial(
  seed: number,
  slowdown: number | Partial<Slowdown>,
  crowded = false,
  openRig = poweredRig,
): { stations: number; errors: string[] } {
  const { chip, route, stations } = hostileAerial(seed, crowded);
  const rig = openRig(chip, { stations, seed, slowdown });
  rig.ask(`scan ${route}`);
  assertUnharmed(rig);
  const errors = scanErrors(chip, stations, channels(rig));
  return {
    stations: stations.length,
    errors: errors.map((error) => `seed ${seed}, ${chip}, ${route}: ${error}`),
  };
}
