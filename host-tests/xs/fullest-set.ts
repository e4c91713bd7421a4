/** A set that holds as much as the firmware allows. */
import assert from "node:assert/strict";
import { readBackup, stageRestore } from "../../junglectl/link/backup.js";
import { MAX_PRESETS } from "../../modules/alignment/presets.js";
import { KEYS } from "../../modules/hardware/keys.js";
import { toPattern } from "../../modules/remote/pattern.js";
import { MAX_REMOTES } from "../../modules/remote/remote-list.js";
import { MAX_NAME_BYTES } from "../../modules/support/names.js";
import { Television } from "../../modules/television.js";
import { MAX_PROGRAMMES } from "../../modules/tuning/programmes.js";
import { FOREIGN } from "../remote/frames.js";
import { channels, poweredRig } from "../support/rig.js";
import { fillLog, storeEveryControl } from "./activities.js";

/** The list of remotes is bounded by its text, which leaves each of four remotes this many patterns. */
const KEYS_EACH = 22;
const TAUGHT_KEYS = ["picture", ...KEYS.slice(0, KEYS_EACH - 1)].reverse();

const longName = (kind, number) => `${kind} ${number} `.padEnd(MAX_NAME_BYTES, "x");

/** A frame of the remote that was taught first, and so is looked through last, unless another is named. */
export const patternFrameUs = (key, remote = 0) =>
  FOREIGN.sharp(KEYS_EACH * remote + TAUGHT_KEYS.indexOf(key) + 1);

function storeProgrammes(rig) {
  rig.ask("scan europe-west");
  const found = rig.run(readBackup(rig.client)).channels;
  const list = Array.from({ length: MAX_PROGRAMMES }, (_, index) => ({
    ...found[index % found.length],
    name: longName("Programme", index),
  }));
  rig.run(stageRestore(rig.client, { channels: list }));
  rig.ask("restore commit");
  assert.equal(channels(rig).length, MAX_PROGRAMMES);
}

function storePresets(rig) {
  for (const { name, value, kind } of rig.list("controls").rows) {
    if (kind !== "geometry") continue;
    for (const fieldHz of [50, 60]) rig.ask(`set ${name} ${value ^ 1} field-hz=${fieldHz} input=av`);
  }
  for (let number = 0; number < MAX_PRESETS; number++)
    rig.ask(`preset save "${longName("Preset", number)}" input=av`);
}

function teachPatterns(rig) {
  for (let remote = 0; remote < MAX_REMOTES; remote++) {
    for (const key of TAUGHT_KEYS)
      rig.ask(`remote set R${remote} ${key} ${toPattern(patternFrameUs(key, remote))}`);
  }
}

let built;

/** The M52779SP reference set's settings partition, just before a compaction. */
export function fullestFlash() {
  if (built) return built.slice();
  let television;
  const rig = poweredRig("m52779sp", { firmware: (hardware) => (television = Television.boot(hardware)) });
  storeProgrammes(rig);
  storeEveryControl(rig);
  storePresets(rig);
  teachPatterns(rig);
  for (let number = 0; number < 20; number++) television.log.note("error", `${number} `.padEnd(200, "x"));
  television.log.save();
  rig.ask("power off");
  rig.set.advance(30_000);
  fillLog(rig);
  built = rig.set.flash.bytes.slice();
  return built.slice();
}
