import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Refusal } from "../../modules/support/refusal.js";

export interface PortEntry {
  readonly path: string;
  readonly manufacturer: string | null;
}

/** On Linux serialport asks udevadm, which containers and small systems lack. */
function lacksUdev(): boolean {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return process.platform === "linux" && !folders.some((folder) => existsSync(join(folder, "udevadm")));
}

export async function listPorts(): Promise<PortEntry[]> {
  if (lacksUdev()) {
    const names = readdirSync("/dev").filter((name) => /^tty(USB|ACM|AMA)\d+$/.test(name));
    return names.map((name) => ({ path: `/dev/${name}`, manufacturer: null }));
  }
  const { SerialPort } = await import("serialport");
  const found = await SerialPort.list().catch((error: Error) => {
    throw new Refusal(`the serial ports cannot be listed: ${error.message}`);
  });
  return found.map(({ path, manufacturer }) => ({ path, manufacturer: manufacturer ?? null }));
}
