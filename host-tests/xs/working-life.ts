import assert from "node:assert/strict";
import { readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { Sofa } from "../menu/sofa.js";
import { assertUnharmed, channels, makeRig, station } from "../support/rig.js";
import { makeImage } from "../update/images.js";
import { install, NEW, settle } from "../update/support.js";
import { Footprint } from "./footprint.js";

const hundredStations = (firstKHz) =>
  Array.from({ length: 100 }, (_, index) => station(firstKHz + 8000 * index));

/** The way to every page, by the labels that lead there. */
const VIEWER_PAGES = [
  "Picture",
  "Sound",
  "Tuning",
  "Tuning/Edit programmes",
  "Tuning/Edit programmes/",
  "Tuning/Tune by hand",
  "Picture-in",
  "Remote controls",
  "Options",
];
const SERVICE_PAGES = ["Geometry", "Alignment", "Procedures", "Fault log"];

function walkPages(sofa, opening, paths) {
  for (const path of paths) {
    const labels = path.split("/");
    sofa.press(...opening).choose(...labels);
    sofa.press(...Array(12).fill("down"), ...labels.map(() => "back"), "back", "back");
  }
}

const ACTIVITIES = {
  "first start": (rig) => rig.powerUp(),
  "scans of 200 programmes"(rig) {
    rig.ask("scan sweep");
    rig.set.aerial.setStations(hundredStations(52_250));
    rig.ask("scan sweep add");
    assert.equal(channels(rig).length, 200);
  },
  "boot with 200 programmes"(rig) {
    rig.set.unplug();
    rig.powerUp();
  },
  "keys while viewing": (rig) =>
    new Sofa(rig)
      .press("programme-up", "info", "1", "0", "5", "mute", "mute", "input", "previous", "pip", "pip")
      .hold("volume-up", 1500),
  "every menu"(rig) {
    walkPages(new Sofa(rig), ["menu"], VIEWER_PAGES);
    walkPages(new Sofa(rig), ["menu", "7", "4", "5", "6"], SERVICE_PAGES);
  },
  alignment: (rig) => rig.ask("align geometry"),
  "backup and restore"(rig) {
    const { board, alignment, user, remote, channels } = rig.run(readBackup(rig.client));
    rig.run(stageRestore(rig.client, { board, alignment, user, remote, channels: channels.reverse() }));
    rig.ask("restore commit");
  },
  "compressed update"(rig) {
    install(rig, makeImage({ version: NEW, sizeBytes: 128 * 1024, noise: 0.5 }));
    assert.equal(settle(rig).version, NEW);
  },
};

/** Takes the M52779SP reference set, with its display and inset, through all that it does; then it is watched. */
export async function measureWorkingLife(watchedMinutes) {
  const footprint = new Footprint();
  const { recorder } = footprint;
  const rig = makeRig("m52779sp", {
    stations: hundredStations(48_250),
    codecs: NODE_CODECS,
    firmware: recorder.firmware,
  });
  async function measure(name, act, turnsPerWeighing) {
    const startMs = rig.set.nowMs;
    recorder.activity = name;
    act(rig);
    await footprint.catchUp(turnsPerWeighing);
    footprint.activities.get(name).elapsedMs += rig.set.nowMs - startMs;
  }
  try {
    for (const [name, act] of Object.entries(ACTIVITIES))
      await measure(name, act, name.startsWith("scans") ? 1000 : 150);
    await measure(
      "watching",
      () => [rig.ask("power on"), rig.ask("programme 50"), rig.set.advance(60_000)],
      1e6,
    );
    const settledBytes = footprint.heapBytes;
    for (let minute = 0; minute < watchedMinutes; minute++)
      await measure("watching", () => rig.set.advance(60_000), 1e6);
    assert.equal(rig.ask("status").locked, true);
    assertUnharmed(rig);
    return { activities: footprint.activities, growthBytes: footprint.heapBytes - settledBytes };
  } finally {
    footprint.close();
  }
}
