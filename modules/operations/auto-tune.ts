import type { Board } from "../board/board.js";
import { PLAN_NAMES } from "../broadcast/plans.js";
import type { Controls } from "../controls/controls.js";
import type { Picture } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { type Report, secondsSince } from "../support/progress.js";
import { pickName } from "../support/suggest.js";
import type { Work } from "../support/tasks.js";
import { type FrontEnd, requireFrontEnd } from "../tuning/front-end.js";
import type { Programmes } from "../tuning/programmes.js";
import { CABLE_PLANS, cableRoute, planRoute, type Route, sweepRoute } from "../tuning/scan-route.js";
import { SAME_STATION_KHZ, Scanner } from "../tuning/scanner.js";
import type { Tuner } from "../tuning/tuner.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";

export interface ScanParts {
  readonly board: Board;
  readonly controls: Controls;
  readonly frontEnd?: FrontEnd;
  readonly jobs: Jobs;
  readonly picture: Picture;
  readonly programmes: Programmes;
  readonly settings: Settings;
  readonly sources: Sources;
  readonly viewer: Viewer;
}

export interface ScanRequest {
  /** Without a plan, the tuner's whole range is swept. */
  readonly plan?: string;
  /** Keep the list and put new stations after it. */
  readonly add?: boolean;
}

export interface ScanResult {
  readonly seconds: number;
  /** How many programmes the scan stored. With none, the old list stays. */
  readonly found: number;
  readonly skipped: readonly string[];
  /** After a scan of `us-cable`: which of the three cable plans the stations are on. */
  readonly plan?: string;
}

function routeOf(plan: string | undefined, tuner: Tuner): Route {
  if (plan === undefined) return sweepRoute(tuner);
  return plan === CABLE_PLANS[0] ? cableRoute(tuner) : planRoute(plan, tuner);
}

/** The digit keys go by the region's channel numbers, and the menus scan its plan. */
function adoptRegion({ controls, picture }: ScanParts, plan: string): void {
  const region = controls.find("region")!;
  const scope = { fieldHz: picture.mode.fieldHz };
  controls.dropTrial(region, scope);
  if (controls.preference("region") !== plan) controls.set(region, controls.parse(region, plan), scope);
}

function* addNew(list: Programmes, found: Programmes): Work<number> {
  const merged = list.copy();
  for (let number = 1; number <= found.count; number++) {
    const programme = found.get(number);
    if (!list.near(programme.pictureKHz, SAME_STATION_KHZ)) merged.add(programme);
    yield 0;
  }
  const added = merged.count - list.count;
  list.decode(merged.encode());
  return added;
}

/** Returns how many the list has taken. With none, it stays as it was. */
function* takeStations(list: Programmes, found: Programmes, add = false): Work<number> {
  if (found.count === 0) return 0;
  found.trim();
  if (add) return yield* addNew(list, found);
  list.decode(found.encode());
  return list.count;
}

/** Scans, saves the list and shows the first new programme. Until it ends, the old list is untouched. */
export function autoTune(
  parts: ScanParts,
  { plan: typed, add }: ScanRequest,
  report: Report,
): Work<ScanResult> {
  const { board, programmes, settings, sources, viewer, picture } = parts;
  const frontEnd = requireFrontEnd(parts);
  const plan = typed === undefined ? undefined : pickName("plan", typed, PLAN_NAMES);
  const route = routeOf(plan, frontEnd.tuner);

  function* scan(): Work<ScanResult> {
    const startedAtMs = board.clock.nowMs();

    viewer.suspend();
    // The last programme's own modulation would hide every station of the other kind.
    if (picture.mode.modulation) picture.update({ modulation: null });
    yield* picture.selectInputInSteps(sources.inputNamed("tuner"));
    const found = yield* takeStations(
      programmes,
      yield* new Scanner(frontEnd, picture, route, report).run(),
      add,
    );
    if (found > 0) {
      if (plan && !add) adoptRegion(parts, route.plan ?? plan);
      viewer.choose({ input: "tuner", programme: programmes.count - found + 1 });
      yield* settings.save(programmes, settings.learned, settings.user);
    }
    const result = { seconds: secondsSince(board.clock, startedAtMs), found, skipped: route.skipped };
    return found > 0 && route.plan ? { ...result, plan: route.plan } : result;
  }
  return parts.jobs.run("a scan", scan());
}

freezeGenerators(addNew, takeStations);
