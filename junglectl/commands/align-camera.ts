import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { FIELD_RATES_HZ, type FieldHz } from "../../chips/signal.js";
import { Refusal, wrongUse } from "../../modules/support/refusal.js";
import { pickName } from "../../modules/support/suggest.js";
import { CameraAlignment, type CameraOptions, type CameraResult } from "../camera-loop/alignment.js";
import { OWN_GRID } from "../camera-loop/crosshatch.js";
import { describeResult } from "../camera-loop/describe.js";
import { namedPhotos, phonePhotos, type PhotoSource, simulatedPhotos } from "../camera-loop/photo-sources.js";
import { runAlignment } from "../camera-loop/run.js";
import { FIGURE_NAMES, FIGURES, showFigure } from "../camera-loop/targets.js";
import type { Trial } from "../camera-loop/trial.js";
import { checkRereadable } from "../files/disk.js";
import { commandLine } from "../link/client.js";
import { openPort, PortConnection } from "../link/port-connection.js";
import { choosePort } from "../link/ports.js";
import { type Grid, parseGrid } from "../photo/figures.js";
import type { PhoneDoor } from "../server/phone-door.js";
import { type Output, type Session, withSet } from "../session.js";
import { showSource } from "../simulation/camera/show-source.js";
import { TubeCamera } from "../simulation/camera/tube-camera.js";
import { errorsShown, type WorstErrors } from "../simulation/truth.js";
import { showPhoneCode } from "../terminal/phone-code.js";
import { table } from "../terminal/tables.js";
import { define } from "./define.js";
import { addPhoneOptions, doorFor, type PhoneOptions } from "./phone-options.js";

interface Options extends CameraOptions, PhoneOptions {
  readonly grid?: Grid;
}

const RECONNECT_ATTEMPTS = 10;
const RECONNECT_EVERY_MS = 1000;
/** So that the phone hears of its last photo before the door closes. */
const LAST_WORD_MS = 200;

/** A port that has gone away is given some seconds to come back. Returns whether the old values are on the screen. */
async function takeBack(trial: Trial, { connection, options, bar }: Session): Promise<boolean> {
  const succeeds = (work: Promise<void>): Promise<boolean> =>
    work.then(
      () => true,
      () => false,
    );
  if (await succeeds(trial.takeBack())) return true;
  if (connection.rig) return false;
  bar.say("Trying to reach the set, to put the old values back...");
  await connection.close(false);
  for (let attempt = 0; attempt < RECONNECT_ATTEMPTS; attempt++) {
    const port = await choosePort(options.port)
      .then(({ path }) => openPort(path))
      .catch(() => sleep(RECONNECT_EVERY_MS));
    if (!port) continue;
    const again = new PortConnection(port);
    return succeeds(trial.takeBack(again)).finally(() => again.close());
  }
  return false;
}

function describe(
  result: CameraResult,
  before: Trial["before"],
  truth?: Record<string, WorstErrors>,
): string {
  const { controls, figures, targets, left, confirmed } = result;
  const parts = [
    table(
      ["Control", ">Before", ">After"],
      Object.keys(controls).map((name) => [name, before[name], controls[name]]),
    ),
    table(
      [confirmed ? "Last photo" : "Before the last move", ">Measured", ">Target"],
      FIGURE_NAMES.map((name) => [
        FIGURES[name].label,
        showFigure(name, figures[name]),
        showFigure(name, targets[name]),
      ]),
    ),
  ];
  if (truth) {
    const rows = Object.entries(truth).map(([when, { heightErrorPercent, centreErrorPercent }]) => [
      when,
      heightErrorPercent.toFixed(2),
      centreErrorPercent.toFixed(2),
    ]);
    parts.push(table(["Tube model", ">Height error %", ">Centre error %"], rows));
  }
  if (left.length > 0) parts.push(left.map(({ text }) => text).join("\n"));
  parts.push(describeResult(result));
  return parts.join("\n\n");
}

async function openSource(
  session: Session,
  paths: string[],
  grid: Grid,
  door?: PhoneDoor,
): Promise<PhotoSource> {
  const { rig } = session.connection;
  if (rig && !door && paths.length === 0)
    return simulatedPhotos(new TubeCamera(rig.set, session.options.seed ?? 1));
  session.bar.say(
    `Photograph the whole screen from 1 to 2 m, with a crosshatch of ${grid.columns}x${grid.rows} cells on it.`,
  );
  if (!door) return namedPhotos(paths);
  showPhoneCode(await door.open());
  return phonePhotos(door);
}

async function alignByCamera(
  session: Session,
  paths: string[],
  options: Options,
  door?: PhoneDoor,
): Promise<Output> {
  const { connection } = session;
  const { rig } = connection;
  const switchedFrom = rig && (await showSource(connection, rig.set, options));
  const alignment = await CameraAlignment.begin(connection, options);
  const before = rig && errorsShown(rig);
  const signal = session.takeInterrupt();
  const { grid = OWN_GRID } = options;
  const source = await openSource(session, paths, grid, door);
  let result: CameraResult;
  try {
    result = await runAlignment(alignment, source, grid, (text) => session.bar.say(text), signal);
  } catch (error) {
    const outcome = (await takeBack(alignment.trial, session))
      ? "the old values are back"
      : 'the old values could not be put back, but "junglectl revert" or unplugging the set brings back the saved ones';
    const message = `${(error as Error).message}; ${outcome}`;
    source.tell?.({ isGood: false, text: message });
    throw new Refusal(message, error instanceof Refusal ? error.kind : "failed");
  } finally {
    source.close?.();
    if (door) await sleep(LAST_WORD_MS).then(() => door.close());
  }
  const truth = rig && before && { before, after: errorsShown(rig) };
  if (switchedFrom) await connection.ask(commandLine(["input", switchedFrom]));
  return { json: { ...result, truth }, text: describe(result, alignment.trial.before, truth) };
}

export function addAlignCameraCommand(align: Command): void {
  const command = define(
    align,
    "camera [photos...]",
    "solve the geometry from photos of a crosshatch",
    "align camera --port /dev/ttyUSB0",
    "align camera first.jpg --grid 20x14 --port COM3",
    "align camera --phone 192.168.1.20 --port COM3",
    "align camera --sim --chip la76850 --seed 7",
  )
    .option(
      "--grid <cells>",
      `the cells across and down (default: ${OWN_GRID.columns}x${OWN_GRID.rows})`,
      parseGrid,
    )
    .option(
      "--field-hz <rate>",
      "insist on a source of this rate (default: the one on the screen)",
      (text) => Number(pickName("field rate", text, FIELD_RATES_HZ.map(String))) as FieldHz,
    )
    .option("--input <name>", "align only this input, which is on the screen");
  addPhoneOptions(command).action((paths: string[], options: Options) => {
    const door = doorFor(options);
    if (door && paths.length > 0) throw wrongUse("give photos or --phone, not both");
    paths.forEach(checkRereadable);
    return withSet(command, (session) => alignByCamera(session, paths, options, door));
  });
}
