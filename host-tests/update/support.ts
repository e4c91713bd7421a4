import assert from "node:assert/strict";
import { update } from "../../junglectl/link/update.js";
import { YmodemSender } from "../../junglectl/link/ymodem-sender.js";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import { Television } from "../../modules/television.js";
import { identityIn } from "../../modules/update/identity.js";
import { VERSION } from "../../modules/version.js";
import { makeRig } from "../support/rig.js";

export const OLD = VERSION;
export const NEW = "99.0.0";

/** A set in standby, with settings worth keeping. */
export function updatableRig(options = {}) {
  const rig = makeRig("m52779sp", { codecs: NODE_CODECS, ...options });
  rig.plugIn();
  rig.ask("set contrast 77");
  rig.ask("set v-size 41");
  return rig;
}

/** Firmware whose new version starts with `faulty`. */
export function whenNew(faulty) {
  return (hardware) =>
    identityIn(hardware.slots.running)?.version === NEW ? faulty(hardware) : new Television(hardware).start();
}

export function assertSettingsWhole(rig): void {
  assert.deepEqual([rig.ask("get contrast").value, rig.ask("get v-size").value], [77, 41]);
}

export const install = (rig, image, options?) => rig.run(update(rig.client, image, options));

export const updateLog = (rig): string[] =>
  rig
    .list("log")
    .rows.filter(({ code }) => code === "update")
    .map(({ detail }) => detail);

/** As a terminal program does it: the command by hand, then plain YMODEM. Returns the transfer's time. */
export function sendByHand(rig, file, command = "update"): number {
  const { client, set } = rig;
  const sender = new YmodemSender(client.wire);
  client.borrower = (bytes) => sender.receive(bytes);
  client.wire.send(Buffer.from(`${command}\r`));
  const startedAtMs = set.nowMs;
  try {
    rig.run(sender.send(file));
    return set.nowMs - startedAtMs;
  } finally {
    client.borrower = null;
  }
}

/** Lets a transfer time out, or a trial end. */
export function settle(rig, ms = 4000) {
  rig.set.advance(ms);
  return rig.ask("firmware");
}
