import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { JUNGLECTL } from "./cli.js";

const PATIENCE_MS = 60_000;

/** A shell command on a pseudo-terminal of its own, with junglectl on its PATH. It needs socat. */
export class Terminal {
  /** Everything that was shown, with its escape sequences. */
  raw = "";
  #readTo = 0;
  #socat;

  constructor(folder, command, { columns = 80, env = {} } = {}) {
    const bin = join(folder, ".bin");
    mkdirSync(bin, { recursive: true });
    const script = (name, text) => writeFileSync(join(bin, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
    script("junglectl", `exec "${process.execPath}" "${JUNGLECTL}" "$@"`);
    script("start", `stty cols ${columns} rows 50\nexec ${command}`);
    this.#socat = spawn("socat", ["STDIO", `EXEC:${bin}/start,pty,stderr,setsid,ctty`], {
      cwd: folder,
      env: { ...process.env, PATH: `${bin}:${process.env.PATH}`, TERM: "xterm", HOME: folder, ...env },
    });
    this.#socat.stdout.setEncoding("utf8").on("data", (text) => (this.raw += text));
    this.#socat.stdin.on("error", () => {});
    this.closed = once(this.#socat, "close");
  }

  get text() {
    return stripVTControlCharacters(this.raw).replaceAll("\r", "");
  }

  /** Types, and waits for the pattern in what appears from then on. */
  async type(keys, pattern) {
    if (keys) this.#readTo = this.text.length;
    this.#socat.stdin.write(keys);
    const endMs = Date.now() + PATIENCE_MS;
    while (pattern && !pattern.test(this.text.slice(this.#readTo))) {
      assert.ok(Date.now() < endMs, `${pattern} did not appear in:\n${this.text}`);
      await sleep(10);
    }
  }

  shows(pattern) {
    return this.type("", pattern);
  }

  close() {
    this.#socat.kill();
    return this.closed;
  }
}
