import assert from "node:assert/strict";
import { poweredRig, station } from "../support/rig.js";

export const STATIONS = [station(175_250), station(196_250), station(511_250)];

/** A person in front of a set, who has only the keys and the screen. */
export class Sofa {
  constructor(rig) {
    this.rig = rig;
    this.set = rig.set;
    this.byFrontKeys = false;
  }

  get screen() {
    return this.set.osd.text().join("\n");
  }

  get cursorRow() {
    return this.set.osd.text().find((row) => row.startsWith("  >")) ?? "";
  }

  press(...keys) {
    for (const key of keys) this.hold(key, 0);
    return this;
  }

  hold(key, ms) {
    const { set } = this;
    if (this.byFrontKeys) {
      set.frontPanel.press(key);
      set.advance(Math.max(ms, 100));
      set.frontPanel.release();
      set.advance(200);
    } else {
      set.pressRemote(key, ms);
      set.advance(set.ir.idleAtMs - set.nowMs + 60);
    }
  }

  /** Sends any remote's frames, and waits as long as a finger would. */
  send(timingsUs, copies = 1, periodMs = 45) {
    const { set } = this;
    const gapUs = 1000 * periodMs - timingsUs.reduce((sum, us) => sum + us);
    for (let copy = 0; copy < copies; copy++) set.ir.send(set.chassis.pins.ir, [...timingsUs, gapUs]);
    set.advance(set.ir.idleAtMs - set.nowMs + 450);
  }

  goTo(label) {
    for (let moves = 0; !this.cursorRow.startsWith(`  >${label}`); moves++) {
      assert.ok(moves < 40, `no "${label}" in\n${this.screen}`);
      this.press("programme-down");
    }
    return this;
  }

  choose(...labels) {
    for (const label of labels) this.goTo(label).press("volume-up");
    return this;
  }

  /** Waits for the text to be on the screen. With SHOW_SCREENS set, it prints each screen that it has waited for. */
  sees(pattern, withinMs = 1500) {
    for (let ms = 0; ms < withinMs && !pattern.test(this.screen); ms += 50) this.set.advance(50);
    assert.match(this.screen, pattern);
    if (process.env.SHOW_SCREENS) console.log(`${"-".repeat(30)}\n${this.screen.trimEnd()}`);
    return this;
  }

  /** Every entry of the open page. */
  entries() {
    const rows = [];
    while (!rows.includes(this.cursorRow.slice(3))) {
      rows.push(this.cursorRow.slice(3));
      this.press("programme-down");
    }
    return rows;
  }
}

/** A set with three programmes stored, showing the first. */
export function tunedSofa(chip, options = {}) {
  const rig = poweredRig(chip, { stations: STATIONS, ...options });
  for (const [index, { pictureKHz }] of STATIONS.entries()) {
    rig.ask(`tune ${pictureKHz}`);
    rig.ask(`channel store ${["One", "Two", "Three"][index]}`);
  }
  rig.ask("programme 1");
  return new Sofa(rig);
}
