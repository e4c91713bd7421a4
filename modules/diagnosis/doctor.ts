import type { Board } from "../board/board.js";
import { PROTECTION_NAMES } from "../board/profile.js";
import type { Fitted } from "../fitting/fitting.js";
import { type FaultName, FAULTS } from "../power/faults.js";
import type { Jobs } from "../power/jobs.js";
import { LATCHED } from "../power/power.js";
import { problemOf, type ProblemParts } from "../power/problem.js";
import { isRampWatched, RAMP_TRIP_MS } from "../power/ramp-watch.js";
import { keyDown } from "../remote/front-keys.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal } from "../support/refusal.js";
import { supervised, until, type Work } from "../support/tasks.js";
import type { FrontEnd } from "../tuning/front-end.js";
import type { Sources } from "../viewing/sources.js";

const KEY_RELEASE_MS = 2000;

const CHIP_ADVICE: Readonly<Partial<Record<FaultName, string>>> = Object.freeze({
  xray: "check the high voltage, and the circuit that senses it for the chip",
  verticalFailure: "check the vertical stage; only if it has no guard output, set verticalGuard to false",
  reset: "check the chip's supplies",
  crystals: "check the bus for noise, and that the profile names the right chip",
  variant: "read the chip's marking, and put that in the profile",
});

export interface DoctorParts extends ProblemParts {
  readonly board: Board;
  readonly frontEnd?: FrontEnd;
  readonly jobs: Jobs;
  readonly sources: Sources;
}

export interface Finding {
  readonly step: string;
  readonly ok: boolean;
  /** What was seen, and if it is wrong, what to look at. */
  readonly detail: string;
}

/** Reports a finding and passes its verdict on. */
type Check = (step: string, ok: boolean, good: string, bad: string) => Work<boolean>;

/** What the firmware cannot see or hold on this board, and so leaves to the chassis's own circuits. */
function blindSpots({ profile, chip }: Board): string {
  const { protection, yoke, power } = profile;
  const { reportsFaults, wakesInStandby } = chip.abilities;
  const unwatched = [
    !protection.xray && !reportsFaults && "X-rays (no protection.xray)",
    !protection.verticalFailure &&
      !profile.verticalGuard &&
      !isRampWatched(profile) &&
      `vertical collapse (no protection.verticalFailure, and ${yoke ? "yoke.watch is off" : "no yoke sensor"})`,
    !protection.beamCurrent && "beam current (no protection.beamCurrent)",
    !protection.supplyFailure && "the supplies (no protection.supplyFailure)",
  ].filter(Boolean);
  const watched = unwatched.length > 0 ? `not watched: ${unwatched.join(", ")}` : "every hazard is watched";
  return power.lineDrive || wakesInStandby
    ? watched
    : `${watched}; the line drive has no gate (no power.lineDrive)`;
}

function* checkPower(parts: DoctorParts, check: Check): Work<boolean> {
  const { board, power } = parts;
  const { profile, bus } = board;
  // Few chassis bring out every signal, so this is no fault.
  yield* check("protection", true, blindSpots(board), "");
  if (!(yield* check("latch", !power.latched, "protection is not latched", LATCHED))) return false;
  if (board.protection.xray?.isActive()) {
    const advice =
      "check the high voltage, the sensing circuit and protection.xray.activeLow; the set was left off";
    return yield* check("xray", false, "", `GPIO${profile.protection.xray!.pin} is active: ${advice}`);
  }
  power.turnOn();
  while (power.state === "stop") yield 10;
  if (power.coolingMs > 0) yield* check("rest", true, problemOf(parts)!, "");
  while (power.state === "start") yield 10;
  if (power.fault === "bus") {
    const lines = `SDA (GPIO${profile.bus.sda}) and SCL (GPIO${profile.bus.scl})`;
    const advice = bus.recover()
      ? `check that GPIO${profile.power.supply.pin} switches the supply on, that power.supplySettleMs is long enough, and that ${lines} are not swapped`
      : `${lines} do not both go high: check the supply, the pull-ups, the level shifter and for a short`;
    return yield* check("supply and chip", false, "", `the ${board.chip.name} does not answer; ${advice}`);
  }
  if (power.supplied) yield* check("supply and chip", true, `the ${board.chip.name} answers`, "");

  // Long enough for the slowest input to trip.
  const watchesRamp = isRampWatched(profile);
  const lines = Object.values(profile.protection);
  const endMs =
    board.clock.nowMs() +
    Math.max(
      watchesRamp || board.chip.health ? RAMP_TRIP_MS : 0,
      ...lines.map((line) => line.startGraceMs + line.debounceMs),
    ) +
    50;
  while (power.supplied && (power.state !== "on" || board.clock.nowMs() < endMs)) yield 10;
  if (power.fault && power.reportedByChip) {
    const advice = CHIP_ADVICE[power.fault];
    return yield* check("chip's status", false, "", `${power.faultInWords}; ${advice}`);
  }
  for (const name of PROTECTION_NAMES) {
    const line = profile.protection[name];
    if (!line || (!power.supplied && power.fault !== name)) continue;
    const advice = `${FAULTS[name].meaning} (GPIO${line.pin}); check that circuit and protection.${name}.activeLow`;
    yield* check(name, power.fault !== name, `GPIO${line.pin} is quiet`, advice);
  }
  const isFlat = power.fault === "flatRamp";
  if (isFlat || (watchesRamp && power.supplied)) {
    const pin = `GPIO${profile.yoke!.pin}`;
    const advice = `${FAULTS.flatRamp.meaning} (${pin}); only if the sensor is known to be bad, set yoke.watch to false`;
    yield* check("vertical ramp", !isFlat, `it moves on ${pin}`, advice);
  }
  if (!power.supplied && !isFlat && !PROTECTION_NAMES.some((name) => name === power.fault)) {
    yield* check("supply and chip", false, "", problemOf(parts) ?? "the set was switched off");
  }
  return power.supplied;
}

function* checkSignal(parts: DoctorParts, check: Check): Work {
  const { frontEnd, viewer, board } = parts;
  if (frontEnd) {
    const { tuner } = frontEnd;
    const address = `address ${board.profile.tuner!.address}`;
    const silent = `no answer at ${address}; check its 5 V supply, its address pin and tuner.address`;
    if (yield* check("tuner", tuner.answers(), `it answers at ${address}`, silent)) {
      viewer.suspend();
      for (const { upToKHz } of board.profile.tuner!.bands) {
        const advice = "it does not lock; check its 33 V supply and tuner.module";
        yield* check(`tuner band to ${upToKHz} kHz`, yield* tuner.tune(upToKHz), "it locks", advice);
      }
      viewer.resume();
    }
  }
  yield* viewer.settled();
  const { input } = viewer.source;
  const untuned = input === "tuner" && !parts.sources.details(viewer.source).pictureKHz;
  const advice = untuned
    ? "no programme is stored; scan, or choose an input that has a source"
    : `none on ${input}; check the source, its cable${board.profile.sync ? " and the sync pin" : ""}`;
  yield* check("sync", viewer.watcher?.locked === true, `locked on ${input}`, advice);
}

/** A finger lets go; a jammed key does not. */
function* checkKeys({ board }: DoctorParts, check: Check): Work {
  const { keys, clock } = board;
  const key = keys && keyDown(keys);
  if (!key || (yield* until(clock, () => keyDown(keys) !== key, KEY_RELEASE_MS))) return;
  const { pin } = keys.profile.buttons.find((button) => button.key === key) ?? keys.profile.ladder!;
  yield* check(
    "front keys",
    false,
    "",
    `${key} is stuck down on GPIO${pin}; check its switch, its wiring and the profile's keys`,
  );
}

/** Goes through what a picture needs, in order, switching the set on if that is safe. Returns whether all is well. */
export function* examine(
  { fitting }: { readonly fitting: Fitted<DoctorParts> },
  tell: (finding: Finding) => Work,
): Work<boolean> {
  const { current: parts, problem } = fitting;
  let healthy = true;
  const check: Check = function* (step, ok, good, bad) {
    healthy &&= ok;
    yield* tell({ step, ok, detail: ok ? good : bad });
    return ok;
  };
  yield* check("profile", parts !== null, `for the ${parts?.board.chip.name}`, problem ?? "");
  if (!parts) return false;
  parts.jobs.requireIdle();
  const stillFitted = (): void => {
    if (fitting.current !== parts) throw new Refusal("the board profile was replaced meanwhile");
  };
  function* checkBoard(parts: DoctorParts): Work {
    stillFitted();
    yield* checkKeys(parts, check);
    if (yield* checkPower(parts, check)) yield* parts.jobs.run("the doctor", checkSignal(parts, check));
  }
  try {
    yield* supervised(checkBoard(parts), stillFitted);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    yield* check("running", false, "", error.message);
  }
  return healthy;
}

freezeGenerators(checkKeys, checkPower, checkSignal, examine);
