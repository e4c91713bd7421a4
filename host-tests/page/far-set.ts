/** A simulated set outside the page, for the page to take as a real one. */
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import assert from "node:assert/strict";
import { NODE_CODECS } from "../../junglectl/simulation/node-codecs.js";
import type { Rig } from "../../junglectl/simulation/rig.js";
import { poweredRig } from "../support/rig.js";
import { eventually } from "./browser.js";
import { stopProcess } from "./served.js";

const TICK_MS = 5;
/** Faster than real, but not so much that the set loses patience with a slow browser. */
const STRIDE_MS = 10;

export class FarSet {
  readonly rig: Rig = poweredRig("m52779sp", { codecs: NODE_CODECS });
  readonly #timer = setInterval(() => this.rig.set.advance(STRIDE_MS), TICK_MS);
  #socat: ChildProcess | undefined;

  constructor() {
    // Neither a pseudo-terminal nor the stand-in for Web Serial has a rate to get wrong.
    this.rig.set.serial.hostBaud = null;
  }

  /** Puts its serial line on a pseudo-terminal that appears at `path`, as an adapter does when plugged in. */
  async plugCable(path: string): Promise<void> {
    const socat = spawn("socat", [`PTY,rawer,link=${path}`, "STDIO"]);
    const { serial } = this.rig.set;
    this.#socat = socat;
    socat.stdin.on("error", () => {});
    socat.stdout.on("data", (bytes) => serial.send(bytes));
    serial.onData = (bytes) => void socat.stdin.write(bytes);
    await eventually(() => assert.ok(existsSync(path)));
  }

  async pullCable(): Promise<void> {
    if (this.#socat) await stopProcess(this.#socat);
  }

  close(): Promise<void> {
    clearInterval(this.#timer);
    return this.pullCable();
  }
}
