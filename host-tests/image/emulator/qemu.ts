import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** Each instruction takes 2³ ns: a processor of 240 MHz that needs about two cycles for one. */
const ICOUNT_SHIFT = 3;
const IN_COUNTED_TIME = ["-icount", `shift=${ICOUNT_SHIFT},sleep=off`];
export const INSTRUCTIONS_PER_S = 1e9 / 2 ** ICOUNT_SHIFT;

/** One run of Espressif's QEMU, stopped before its first instruction. Its three sockets lie in `folder`. */
export class Qemu {
  errors = "";
  #child;
  #monitorPath;

  static async start(program, folder, { flashFile, efuseFile }, moreArguments = IN_COUNTED_TIME) {
    const qemu = new Qemu();
    const paths = ["debugger", "serial"].map((name) => join(folder, name));
    qemu.#monitorPath = join(folder, "monitor");
    const servers = paths.map((path) => (rmSync(path, { force: true }), createServer().listen(path)));
    const child = (qemu.#child = spawn(
      program,
      [
        ...["-machine", "esp32", "-display", "none", "-monitor", "none", "-nic", "none", "-S"],
        ...["-drive", `file=${flashFile},if=mtd,format=raw,cache=unsafe`],
        ...["-drive", `file=${efuseFile},if=none,format=raw,id=efuse,cache=unsafe`],
        ...["-global", "driver=nvram.esp32.efuse,property=drive,value=efuse"],
        ...moreArguments,
        ...["-gdb", `unix:${paths[0]}`, "-serial", `unix:${paths[1]}`],
        ...["-qmp", `unix:${qemu.#monitorPath},server=on,wait=off`],
      ],
      { stdio: ["ignore", "ignore", "pipe"] },
    ));
    child.stderr.on("data", (text) => (qemu.errors += text));
    const failed = once(child, "close").then(() => {
      throw new Error(`${program} has stopped: ${qemu.errors}`);
    });
    try {
      const connected = Promise.all(servers.map(async (server) => (await once(server, "connection"))[0]));
      const sockets = await Promise.race([connected, failed]);
      for (const socket of sockets) socket.on("error", () => {});
      [qemu.debugSocket, qemu.serial] = sockets;
    } finally {
      for (const server of servers) server.close();
    }
    return qemu;
  }

  /** Of both processors, since the start. */
  async instructions() {
    // A monitor that stayed connected would be told of every stop.
    const monitor = connect(this.#monitorPath);
    monitor.write('{"execute":"qmp_capabilities"}{"execute":"query-replay"}');
    try {
      for await (const line of createInterface(monitor)) {
        const icount = JSON.parse(line).return?.icount;
        if (icount !== undefined) return icount;
      }
      throw new Error("the emulator does not count instructions");
    } finally {
      monitor.destroy();
    }
  }

  async kill() {
    if (this.#child.exitCode !== null || this.#child.signalCode) return;
    this.#child.kill("SIGKILL");
    await once(this.#child, "close");
  }
}
