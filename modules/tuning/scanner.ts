import { SOUND_OFFSETS_KHZ } from "../../chips/signal.js";
import { frequencyName } from "../broadcast/plans.js";
import { SystemIdentifier } from "../detection/identify.js";
import { awaitSync } from "../detection/sync.js";
import { HOPEFUL, QUICKEST_SYNC_MS, SLOWEST_SYNC_MS } from "../detection/timing.js";
import type { Picture } from "../picture/picture.js";
import { freezeGenerators } from "../support/freeze.js";
import { clamp } from "../support/numbers.js";
import type { Report } from "../support/progress.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { findCarrier } from "./centre.js";
import type { FrontEnd, Sighting } from "./front-end.js";
import { Programmes } from "./programmes.js";
import type { Route, Stop } from "./scan-route.js";
import { findSound } from "./sound.js";

/** Carriers this close are one station seen twice. */
export const SAME_STATION_KHZ = 1000;
const MAX_MISSED_LOCKS = 3;

/** Finds the stations along a route, and changes nothing that is stored. */
export class Scanner {
  readonly #frontEnd: FrontEnd;
  readonly #route: Route;
  readonly #report: Report;
  readonly #identifier: SystemIdentifier;
  readonly #found = new Programmes(0);
  /** Up to here, stops got only the time that typical parts need. */
  #hopedToKHz = 0;

  constructor(frontEnd: FrontEnd, picture: Picture, route: Route, report: Report) {
    this.#frontEnd = frontEnd;
    this.#route = route;
    this.#report = report;
    this.#identifier = new SystemIdentifier(frontEnd.board, picture, frontEnd.timing);
  }

  /**
   * Hopes for typical parts until a station shows otherwise. If they prove slower, or nothing is found,
   * it goes back over what it passed too quickly. Returns the stations in order of frequency.
   */
  *run(): Work<Programmes> {
    const { timing, board } = this.#frontEnd;
    this.#frontEnd.missedLocks = 0;
    yield* this.pass("scan", true, Infinity);
    const { syncMs, ifLockMs } = timing.patience;
    const tooQuick =
      syncMs > HOPEFUL.syncMs || (board.chip.abilities.reportsIfLock && ifLockMs > HOPEFUL.ifLockMs);
    if (tooQuick) yield* this.pass("second look", false, this.#hopedToKHz);
    return this.#found;
  }

  private *pass(stage: string, hopeful: boolean, toKHz: number): Work {
    const { timing, tuner } = this.#frontEnd;
    let clearToKHz = 0;
    let stop: Stop | null = null;
    while ((stop = this.#route.next(stop, clearToKHz)) && stop.probeKHz <= toKHz) {
      const { probeKHz } = stop;
      const share = (probeKHz - tuner.lowestKHz) / (tuner.highestKHz - tuner.lowestKHz);
      this.#report({
        stage,
        percent: 100 * clamp(share, 0, 1),
        probeKHz,
        found: this.#found.count,
      });
      const hoping = hopeful && timing.leavesHope;
      if (hoping) this.#hopedToKHz = probeKHz;
      const sighting = yield* this.#frontEnd.probe(probeKHz, hoping ? HOPEFUL : timing.patience);
      if (this.#frontEnd.missedLocks >= MAX_MISSED_LOCKS) {
        throw new Refusal(
          `the tuner does not lock at ${frequencyName(probeKHz)}; check its module and its supply`,
        );
      }
      const { count } = this.#found;
      const number = sighting ? yield* this.examine(stop, sighting) : 0;
      if (number === 0) continue;
      if (this.#found.count > count) this.#route.noteStation?.(stop);
      const { pictureKHz, soundKHz } = this.#found.get(number);
      clearToKHz = pictureKHz + (soundKHz ?? SOUND_OFFSETS_KHZ[0]);
    }
  }

  /** Returns the station's number in the list, or 0 if there is none after all. */
  private *examine({ probeKHz, channel }: Stop, sighting: Sighting): Work<number> {
    const { timing, tuner, board } = this.#frontEnd;
    timing.noteIfLock(sighting.ifLockMs);
    timing.noteSync(sighting.syncMs);
    const known = this.#found.near(probeKHz, 1.5 * SAME_STATION_KHZ);
    if (known) return known;
    const carrierKHz = yield* findCarrier(this.#frontEnd, probeKHz);
    // A sound carrier centres too, but only a picture has sync.
    const syncAtMs =
      carrierKHz && (yield* awaitSync(board, tuner.lockedAtMs + SLOWEST_SYNC_MS, tuner.unlockedAtMs));
    if (!carrierKHz || syncAtMs === null) return 0;

    const system = yield* this.#identifier.identify(syncAtMs, tuner.unlockedAtMs + QUICKEST_SYNC_MS);
    const soundKHz = yield* findSound(this.#frontEnd, carrierKHz);
    // AFT cannot tell a carrier from its channel's frequency when they are within a step.
    const onChannel = channel && Math.abs(channel.pictureKHz - carrierKHz) <= tuner.stepKHz / 2 + 1;
    const pictureKHz = onChannel ? channel.pictureKHz : Math.round(carrierKHz);
    let number = this.#found.add({
      ...system,
      name: channel?.name ?? frequencyName(pictureKHz),
      pictureKHz,
      soundKHz,
    });
    while (number > 1 && this.#found.get(number - 1).pictureKHz > pictureKHz)
      this.#found.move(number, --number);
    return number;
  }
}

freezeGenerators(Scanner);
