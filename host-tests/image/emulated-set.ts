import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "../../junglectl/link/client.js";
import { Pty } from "../../junglectl/simulation/pty.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { overhearSourceRequests } from "../../junglectl/simulation/sources.js";
import { remotePressUs } from "../../simulator/remote.js";
import { SimulatedSet } from "../../simulator/simulated-set.js";
import { Sofa } from "../menu/sofa.js";
import { JUNGLECTL } from "../support/cli.js";
import { assertUnharmed, poweredRig } from "../support/rig.js";
import { addressOf } from "./built-image.js";
import { Esp32 } from "./emulator/esp32.js";
import { freshEfuses, freshFlash } from "./emulator/memories.js";
import { Qemu } from "./emulator/qemu.js";
import { lowMarks } from "./emulator/ram.js";
import { QEMU } from "./tools.js";

const SEED = 1;
const GREETING = /# Jungle \S+; type "help"/g;

/** A display whose font the firmware has loaded on the simulator. */
export function displayWithFont() {
  return new Sofa(poweredRig()).sees(/No programmes yet/, 20_000).set.osd;
}

/** A reference chassis of the simulator with the built image in it, and a computer on its serial port. */
export class EmulatedSet {
  /** All that the set has sent since it was plugged in. */
  heard = "";
  /** Bytes that the computer has sent since then. */
  sentBytes = 0;
  #folder = mkdtempSync(join(tmpdir(), "jungle-"));
  #files = { flashFile: this.path("flash.bin"), efuseFile: this.path("efuse.bin") };
  #eraseMs;
  #client = new Client({ send: (bytes) => this.#qemu.serial.write(bytes), nowMs: () => this.esp32.nowMs });
  #pty;
  #portIsOpen = false;
  #qemu;
  #running;
  #failure;
  #countedResets = 0;
  #countedBefore = { ms: 0, instructions: 0 };

  constructor(chip, { stations, app, settings, eraseMs, hasFont = true } = {}) {
    this.#eraseMs = eraseMs;
    const { chassis, profile } = referenceBoard(chip);
    this.profile = profile;
    this.set = new SimulatedSet({ chassis, stations, seed: SEED, firmware() {} });
    overhearSourceRequests(this.set);
    // Loading it takes the emulator minutes, so only one set starts without.
    if (hasFont) this.set.osd.takeFontOf(displayWithFont());
    writeFileSync(this.#files.flashFile, freshFlash({ app, settings }));
    writeFileSync(this.#files.efuseFile, freshEfuses());
    writeFileSync(this.path("profile.json"), JSON.stringify(profile));
  }

  path(name) {
    return join(this.#folder, name);
  }

  /** Returns once the firmware has greeted. */
  async plugIn() {
    const { far } = (this.#pty ??= await this.#openPty());
    const qemu = (this.#qemu = await Qemu.start(QEMU, this.#folder, this.#files));
    this.heard = "";
    this.sentBytes = 0;
    qemu.serial.on("data", (bytes) => {
      this.heard += bytes.toString("latin1");
      this.set.serial.onData(bytes);
      this.#client.receive(bytes);
      if (this.#portIsOpen) far.stdin.write(bytes);
    });
    this.set.plugIn();
    this.esp32 = new Esp32(qemu, this.set, { seed: SEED, eraseMs: this.#eraseMs });
    this.#countedResets = 1;
    this.#running = this.esp32.run().catch((error) => this.#qemu && (this.#failure = error));
    await this.until(() => this.starts > 0, 5000, "the firmware greets");
    await this.#checkTick();
  }

  /** A power cut. */
  async unplug() {
    const qemu = this.#qemu;
    if (!qemu) return;
    if (!this.#failure) this.#countedBefore = await this.counters();
    this.#qemu = undefined;
    await qemu.kill();
    await this.#running;
    this.set.unplug();
    this.set.advance(10_000);
  }

  async close() {
    // A firmware that has hung would never be counted.
    this.#failure ??= new Error("the set has been closed");
    await this.unplug();
    this.#pty?.close();
    rmSync(this.#folder, { recursive: true, force: true });
  }

  /** How often the firmware has greeted since the set was plugged in. */
  get starts() {
    return this.heard.match(GREETING)?.length ?? 0;
  }

  /** Lets the emulator run until `condition` holds, and returns how long that took in its time. */
  async until(condition, withinMs, what = String(condition)) {
    const startMs = this.esp32.nowMs;
    const elapsedMs = () => this.esp32.nowMs - startMs;
    const held = await this.esp32.atStop(() =>
      condition() ? true : elapsedMs() > withinMs ? false : undefined,
    );
    assert.ok(held, `not within ${withinMs} ms: ${what}\n${this.heard.slice(-1000)}${this.#qemu.errors}`);
    return elapsedMs();
  }

  async wait(ms) {
    const endMs = this.esp32.nowMs + ms;
    await this.until(() => this.esp32.nowMs >= endMs, Infinity);
  }

  /** Marks and spaces, as edges on the receiver's pin. */
  async sendInfrared(timingsUs) {
    await this.wait(this.esp32.gpio.playInfrared(timingsUs) - this.esp32.nowMs + 100);
  }

  async press(...keys) {
    for (const key of keys) await this.sendInfrared(remotePressUs(key));
  }

  /** Runs the built command line with `--port`, and gives its JSON. `reply` may answer what it asks. */
  async junglectl(line, { reply = () => undefined } = {}) {
    const args = [JUNGLECTL, ...line.split(" "), "--port", this.#pty.path, "--json", "--yes"];
    const { status, stdout, stderr } = await this.#withPort(async () => {
      const child = spawn(process.execPath, args, { cwd: this.#folder });
      const output = { stdout: "", stderr: "" };
      child.stdout.on("data", (text) => (output.stdout += text));
      child.stderr.on("data", (text) => {
        output.stderr += text;
        const answer = reply(String(text));
        if (answer !== undefined) child.stdin.write(`${answer}\n`);
      });
      // After a power cut it would wait long for the set to come back.
      void this.#running.then(() => child.kill());
      const [status] = await once(child, "close");
      return { status, ...output };
    });
    if (status !== 0) throw this.#failure ?? new Error(`junglectl ${line} ended with ${status}: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** Runs work of the console's client, by the emulator's clock: for what the command line has no words for. */
  async converse(makeWork) {
    const work = makeWork(this.#client);
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      await this.wait(step.value);
    }
  }

  /** As from a terminal: once, whatever comes of it. */
  type(line) {
    this.#qemu.serial.write(`${line}\r`);
  }

  ask(line) {
    return this.converse((client) => client.ask(line));
  }

  async rows(line) {
    return (await this.converse((client) => client.list(line))).rows;
  }

  /** The emulator's time and instructions, over every time that the set has been plugged in. */
  async counters() {
    const { ms, instructions } = this.#countedBefore;
    if (!this.#qemu) return { ms, instructions };
    return this.esp32.atStop(async () => ({
      ms: ms + this.esp32.nowMs,
      instructions: instructions + (await this.#qemu.instructions()),
    }));
  }

  lowMarks() {
    return this.esp32.atStop(lowMarks);
  }

  /** Exactly this many resets have happened since the last look. */
  expectResets(count) {
    const { resets } = this.esp32;
    assert.equal(resets.length - this.#countedResets, count, `resets, by their causes: ${resets}`);
    this.#countedResets = resets.length;
  }

  assertSound() {
    if (this.#failure) throw this.#failure;
    this.expectResets(0);
    assertUnharmed(this);
    assert.deepEqual(readFileSync(this.#files.efuseFile).subarray(0, freshEfuses().length), freshEfuses());
  }

  async #checkTick() {
    const ticks = () => this.esp32.atStop((debug) => debug.readWord(addressOf("xTickCount")));
    const [first, startMs] = [await ticks(), this.esp32.nowMs];
    await this.wait(60);
    const tickMs = 1 / (((await ticks()) - first) / (this.esp32.nowMs - startMs));
    assert.ok(
      tickMs < 2,
      `a tick takes ${tickMs} ms: Espressif's QEMU runs at the right speed only from April 2023`,
    );
  }

  async #openPty() {
    const pty = await Pty.open();
    pty.far.stdout.on("data", (bytes) => {
      this.sentBytes += bytes.length;
      this.#qemu?.serial.write(bytes);
    });
    return pty;
  }

  /** What the set sends while no program has the port open is lost, as on a real one. */
  async #withPort(use) {
    this.#portIsOpen = true;
    try {
      return await use();
    } finally {
      this.#portIsOpen = false;
    }
  }
}
