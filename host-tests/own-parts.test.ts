/** Work and pages built from the parts that they declare, with no Receiver, Television or console. */
import assert from "node:assert/strict";
import { prepareChip } from "../chips/catalogue/processors.js";
import { readProfile } from "../junglectl/link/profile.js";
import { referenceBoard } from "../junglectl/simulation/reference-boards.js";
import { alignGeometry } from "../modules/alignment/geometry.js";
import { Board } from "../modules/board/board.js";
import { Controls } from "../modules/controls/controls.js";
import { Timing } from "../modules/detection/timing.js";
import { LOG_PAGE } from "../modules/menu/log-page.js";
import { Menus } from "../modules/menu/menus.js";
import { SLEEP_ENTRY } from "../modules/menu/viewing-entries.js";
import { autoTune } from "../modules/operations/auto-tune.js";
import { Picture } from "../modules/picture/picture.js";
import { FaultLog } from "../modules/power/fault-log.js";
import { Jobs } from "../modules/power/jobs.js";
import { Power } from "../modules/power/power.js";
import { RECORD, Settings } from "../modules/settings/settings.js";
import { finishNow, Scheduler } from "../modules/support/tasks.js";
import { FrontEnd } from "../modules/tuning/front-end.js";
import { Programmes } from "../modules/tuning/programmes.js";
import { SleepTimer } from "../modules/viewing/sleep-timer.js";
import { Sources } from "../modules/viewing/sources.js";
import { Viewer } from "../modules/viewing/viewer.js";
import { SimulatedSet } from "../simulator/simulated-set.js";
import { PAL, station } from "./support/signals.js";

/** Fails on a reach for any part that was not given. */
function only(parts) {
  return new Proxy(parts, {
    get: (_, name) => (name in parts ? parts[name] : assert.fail(`${String(name)} was not handed in`)),
  });
}

describe("built from its own parts", () => {
  const { chassis, profile } = referenceBoard("m52779sp");
  let set;
  let hardware;
  let scheduler;
  let settings;

  function run(work) {
    let ended;
    scheduler.spawn(work, { done: (result) => (ended = { result }), refused: assert.fail });
    set.runUntil(() => ended || set.crashes.length > 0, 60_000);
    assert.deepEqual(set.crashes, []);
    return ended.result;
  }

  /** The floors up to `power/`, switched on. */
  function poweredParts() {
    const board = new Board(hardware, readProfile(profile), finishNow(prepareChip("m52779sp")));
    const programmes = new Programmes(RECORD.programmes);
    const timing = new Timing();
    const controls = new Controls(board.profile, board.chip.controls, settings);
    const picture = new Picture(board, controls);
    const sources = new Sources(board.profile, settings, programmes);
    const frontEnd = new FrontEnd(board, settings, timing);
    const shared = { board, frontEnd, picture, scheduler, settings };
    const viewer = new Viewer(
      only({ ...shared, controls, programmes, sources, timing, jobs: { running: null } }),
    );
    const power = new Power(only({ ...shared, log: new FaultLog(settings), rest: undefined, viewer }));
    power.turnOn();
    return { ...shared, controls, programmes, sources, viewer, jobs: new Jobs(only({ power, viewer })) };
  }

  function menusOver(parts) {
    const all = { ...parts, screen: { invalidate() {} } };
    return (all.menus = new Menus(only(all)));
  }

  const shown = (menus) => menus.rows(10).map((row) => row.replace(/ +/g, " ").trim());

  beforeEach(() => {
    const stations = [station(175_250), station(511_250)];
    set = new SimulatedSet({ chassis, stations, firmware: (ports) => (hardware = ports) });
    set.plugIn();
    scheduler = new Scheduler(hardware.clock, () => {});
    settings = new Settings(hardware.flash, scheduler, assert.fail);
    run(settings.load());
  });

  it("a scan finds the stations and saves them", () => {
    const { board, controls, frontEnd, jobs, picture, programmes, sources, viewer } = poweredParts();
    const parts = only({ board, controls, frontEnd, jobs, picture, programmes, settings, sources, viewer });
    assert.equal(run(autoTune(parts, { plan: "europe-west" }, () => {})).found, 2);
    const stored = new Programmes(RECORD.programmes);
    settings.revert(stored);
    assert.deepEqual([stored.get(1).name, stored.get(2).name], ["E5", "E26"]);
  });

  it("an alignment brings a squashed picture back, and saves that", () => {
    const { board, controls, frontEnd, jobs, picture, programmes, viewer } = poweredParts();
    const adjuster = { forgetSteps() {} };
    const parts = only({
      adjuster,
      board,
      controls,
      frontEnd,
      jobs,
      picture,
      programmes,
      scheduler,
      settings,
      viewer,
    });
    set.connect("av", PAL);
    const fromDefault = run(alignGeometry(parts, 50, () => {})).controls["v-size"];
    controls.set(controls.named("v-size"), fromDefault - 12, { fieldHz: 50 });
    const fromSquashed = run(alignGeometry(parts, 50, () => {})).controls["v-size"];
    assert.ok(Math.abs(fromSquashed - fromDefault) <= 1, `${fromSquashed} against ${fromDefault}`);
    assert.equal(settings.stored(RECORD.alignment).get(["m52779sp", "geometry", 50, "v-size"]), fromSquashed);
  });

  it("the fault log's page lists a fault and clears it, with no board", () => {
    const log = new FaultLog(settings);
    const menus = menusOver({ log, operator: { finish: run } });
    log.note("xray", "the X-ray protection input is active");
    menus.open(LOG_PAGE);
    assert.deepEqual(shown(menus), ["FAULT LOG", "Run hours 0", ">xray 0 h x1", "Clear the log"]);
    for (const key of ["down", "ok", "down", "ok"]) menus.press(key, false);
    assert.deepEqual(shown(menus), ["FAULT LOG", "Run hours 0", "No faults"]);
  });

  it("the sleep timer's entry needs only its timer", () => {
    const menus = menusOver({ sleep: new SleepTimer(hardware.clock) });
    menus.open({ title: "Timer", entries: () => [SLEEP_ENTRY] });
    menus.press("right", false);
    assert.deepEqual(shown(menus), ["TIMER", ">Sleep timer 15 min"]);
  });
});
