import assert from "node:assert/strict";
import { update, type UpdateOptions, type UpdateResult } from "../../junglectl/link/update.js";
import { YmodemSender } from "../../junglectl/link/ymodem-sender.js";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import type { Rig, RigOptions } from "../../junglectl/simulation/rig.js";
import type { Hardware } from "../../modules/hardware/ports.js";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { VERSION } from "../../modules/support/version.js";
import { Television } from "../../modules/television.js";
import { identityIn } from "../../modules/update/identity.js";
import { makeRig } from "../support/rig.js";

export const OLD = VERSION;
export const NEW = "99.0.0";

/** A set in standby, with settings worth keeping. */
export function updatableRig(options: Partial<RigOptions> = {}): Rig {
  const rig = makeRig("m52779sp", { codecs: NODE_CODECS, ...options });
  rig.plugIn();
  rig.ask("set contrast 77");
  rig.ask("set v-size 41");
  return rig;
}

/** Firmware whose new version starts with `faulty`. */
export function whenNew(faulty: (hardware: Hardware) => void): (hardware: Hardware) => void {
  return (hardware) =>
    identityIn(hardware.slots.running)?.version === NEW ? faulty(hardware) : Television.boot(hardware);
}

export function assertSettingsWhole(rig: Rig): void {
  assert.deepEqual([rig.ask("get contrast").value, rig.ask("get v-size").value], [77, 41]);
}

export const install = (rig: Rig, image: Uint8Array, options?: UpdateOptions): UpdateResult =>
  rig.run(update(rig.client, image, options));

export const updateLog = (rig: Rig): string[] =>
  rig
    .list<{ code: string; detail: string }>("log")
    .rows.filter(({ code }) => code === "update")
    .map(({ detail }) => detail);

/** As a terminal program does it: the command by hand, then plain YMODEM. Returns the transfer's time. */
export function sendByHand(rig: Rig, file: Uint8Array, command = "update"): number {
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
export function settle(rig: Rig, ms = 4000): JsonObject {
  rig.set.advance(ms);
  return rig.ask("firmware");
}
