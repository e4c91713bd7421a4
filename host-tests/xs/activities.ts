/** All that a set is asked to do, in an order that leaves each step what it needs. */
import assert from "node:assert/strict";
import { readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { repliesFromScreen } from "../../junglectl/simulation/truth.js";
import { DEFAULT_REMOTE } from "../../modules/remote/default-remote.js";
import { Sofa } from "../menu/sofa.js";
import { channels, converse, NTSC, PAL, station } from "../support/rig.js";
import { makeImage } from "../update/images.js";
import { install, NEW, settle } from "../update/support.js";

export const hundredStations = (firstKHz) =>
  Array.from({ length: 100 }, (_, index) => station(firstKHz + 8000 * index));

/** The way to every page, by the labels that lead there. */
const VIEWER_PAGES = [
  "Picture",
  "Sound",
  "Tuning",
  "Tuning/Edit programmes",
  "Tuning/Edit programmes/",
  "Tuning/Edit programmes//Name",
  "Tuning/Tune by hand",
  "Picture-in",
  "Remote controls",
  "Options",
  "Options/Reset",
];
const SERVICE_PAGES = ["Geometry", "Geometry of", "Alignment", "Procedures", "Fault log"];
const SERVICE_KEYS = ["menu", "7", "4", "5", "6"];

const RAW_WRITES = [
  "service on",
  "registers",
  "registers set hPhase 7",
  "registers write 5 4",
  "service off",
  "watch 1",
];
const COMMANDS = [
  ...["help", "status", "plans", "controls", "channels", "board", "firmware", "procedures", "screen", "log"],
  ...[
    "set contrast 60",
    "try v-size 30",
    "undo",
    "try h-phase 5 input=av",
    "save",
    "try v-size 31",
    "revert",
  ],
  ...["preset save Console input=av", "preset use Console", "presets", "preset none", "align previous"],
  ...[
    "picture vivid",
    "known-state on",
    "known-state off",
    "reset user",
    "sleep 30",
    "sleep off",
    "system SECAM",
    "system auto",
  ],
  ...[
    "channel rename 3 Télé",
    "channel move 3 190",
    "channel skip 4 on",
    "channel fine 5 125",
    "programme 190",
  ],
  ...["tune E21 plan=europe-west", "input av", "input tuner", "programme 107", "mute on", "mute off"],
  ...RAW_WRITES,
  ...["remote set Old power RC-5 0 12", "remotes", "remote forget Old", "doctor", "power off", "power on"],
];
const SLIPS = [
  "contrsat",
  "align geomtry",
  "set cut-off-gren 3",
  "set v-size 900",
  "scan europe-wets",
  "key volume-upp",
];

function walkPages(sofa, opening, paths) {
  for (const path of paths) {
    const labels = path.split("/");
    sofa.press(...opening).choose(...labels);
    sofa.press(...Array(12).fill("down"), ...labels.map(() => "back"), "back", "back");
  }
}

/** As an import does. A stored value costs more to hold and to look up than a default. */
export function storeEveryControl(rig) {
  for (const { name, value, kind } of rig.list("controls").rows) {
    for (const fieldHz of kind === "geometry" ? [50, 60] : [50])
      rig.ask(`try ${name} ${value} field-hz=${fieldHz}`);
  }
  rig.ask("save");
}

/** Boot reads the whole log, which is longest just before a compaction. */
export function fillLog(rig) {
  const erases = () => rig.set.flash.eraseCounts.reduce((sum, count) => sum + count);
  let saves = 0;
  const save = () => rig.ask(`set contrast ${40 + (saves++ % 2)}`);
  function saveUntilCompaction() {
    const [erasesBefore, savesBefore] = [erases(), saves];
    while (erases() === erasesBefore) save();
    return saves - savesBefore;
  }
  saveUntilCompaction();
  for (let left = saveUntilCompaction() - 5; left > 0; left--) save();
}

function alignByEye(rig) {
  converse(rig, "align guided", (question) => repliesFromScreen(rig, question));
  if (!rig.ask("procedures").procedures.includes("cut-off")) return;
  converse(rig, "align cut-off", ({ controls }) => [
    ...controls.map((name) => `adjust ${name} +1`),
    "answer",
  ]);
}

/** It changes every programme and every value of the alignment. */
export function restore(rig, boardChanges) {
  const { board, alignment, user, remote, channels } = rig.run(readBackup(rig.client));
  for (const values of [alignment.controls, ...Object.values(alignment.geometry)]) {
    for (const name of Object.keys(values)) values[name] ^= 1;
  }
  const parts = {
    board: { ...board, ...boardChanges },
    alignment,
    user,
    remote,
    channels: channels.reverse(),
  };
  rig.run(stageRestore(rig.client, parts));
  rig.ask("restore commit");
}

export const OTHER_CHIPS = ["la76850", "m52727sp", "m52300bsp", "tda8376", "tda8366"];

/** What costs more or less with the chip: starting it, its pages, its registers, its alignment and its backup. */
export function workOtherChip(rig) {
  rig.powerUp();
  storeEveryControl(rig);
  const { profile } = rig.ask("board");
  if (profile.tuner) rig.ask("scan uk");
  rig.set.connect("av", NTSC);
  for (const line of ["input av", "controls", "picture vivid", "doctor", ...RAW_WRITES]) rig.list(line);
  rig.ask("key menu ok down down back back");
  rig.ask(`key ${SERVICE_KEYS.join(" ")}`);
  rig.ask("key ok right back back down down ok down right back back back down ok");
  if (profile.yoke) rig.ask("align geometry");
  alignByEye(rig);
  restore(rig, {});
  const guessed = rig.list("registers").rows.find(({ grade }) => grade !== "documented");
  if (guessed) restore(rig, { fields: { [guessed.name]: { register: guessed.register } } });
  rig.ask("power on");
}

export const ACTIVITIES = {
  "first start"(rig) {
    rig.powerUp();
    storeEveryControl(rig);
    for (const [key, code] of Object.entries(DEFAULT_REMOTE)) rig.ask(`remote set Taught ${key} ${code}`);
  },
  "scans of 200 programmes"(rig) {
    rig.ask("scan europe-west");
    rig.ask("scan sweep");
    rig.set.aerial.setStations(hundredStations(52_250));
    rig.ask("scan sweep add");
    assert.equal(channels(rig).length, 200);
  },
  "saves and compactions": fillLog,
  "boot with a full log"(rig) {
    rig.set.unplug();
    rig.powerUp();
  },
  "keys while viewing": (rig) =>
    new Sofa(rig)
      .press("programme-up", "info", "1", "0", "5", "mute", "mute", "input", "previous", "pip", "pip")
      .press("picture", "picture", "sleep")
      .hold("volume-up", 1500),
  "every menu"(rig) {
    const sofa = new Sofa(rig);
    walkPages(sofa, ["menu"], VIEWER_PAGES);
    walkPages(sofa, SERVICE_KEYS, SERVICE_PAGES);
    sofa.press(...SERVICE_KEYS).choose("Geometry");
    sofa
      .press("right", "back", "back", "back")
      .sees(/UNSAVED/)
      .choose("Discard");
  },
  alignment(rig) {
    rig.ask("programme 101");
    rig.ask("align geometry");
    rig.ask("align capture");
    rig.ask("align if-vco 52250");
    rig.set.connect("av", PAL);
    rig.ask("input av");
    alignByEye(rig);
    rig.ask("input tuner");
  },
  "console commands"(rig) {
    for (const line of COMMANDS) rig.list(line);
    for (const line of SLIPS) assert.throws(() => rig.ask(line), { kind: "usage" });
    storeEveryControl(rig);
  },
  "backup and restore"(rig) {
    restore(rig, {});
    restore(rig, { name: "Restored" });
    rig.ask("power on");
  },
  "compressed update"(rig) {
    install(rig, makeImage({ version: NEW, sizeBytes: 128 * 1024, noise: 0.5 }));
    assert.equal(settle(rig).version, NEW);
  },
};
