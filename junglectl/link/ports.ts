import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Refusal, wrongUse } from "../../modules/support/refusal.js";

export interface PortEntry {
  readonly path: string;
  readonly manufacturer: string | null;
}

export interface FoundPort extends PortEntry {
  readonly vendorId?: string;
}

/** The USB vendors of the serial bridges on ESP32 boards and adapters: Silicon Labs, WCH, FTDI and Prolific. */
const BRIDGE_VENDORS = ["10c4", "1a86", "0403", "067b"];

/** On Linux serialport asks udevadm, which containers and small systems lack. */
function lacksUdev(): boolean {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return process.platform === "linux" && !folders.some((folder) => existsSync(join(folder, "udevadm")));
}

async function findPorts(): Promise<FoundPort[]> {
  if (lacksUdev()) {
    const names = readdirSync("/dev").filter((name) => /^tty(USB|ACM|AMA)\d+$/.test(name));
    return names.map((name) => ({ path: `/dev/${name}`, manufacturer: null }));
  }
  const { SerialPort } = await import("serialport");
  const found = await SerialPort.list().catch((error: Error) => {
    throw new Refusal(`the serial ports cannot be listed: ${error.message}`);
  });
  return found.map(({ path, manufacturer, vendorId }) => ({
    path,
    manufacturer: manufacturer ?? null,
    vendorId,
  }));
}

export async function listPorts(): Promise<PortEntry[]> {
  return (await findPorts()).map(({ path, manufacturer }) => ({ path, manufacturer }));
}

function isLikely({ path, vendorId }: FoundPort): boolean {
  return vendorId ? BRIDGE_VENDORS.includes(vendorId.toLowerCase()) : /tty(USB|ACM)\d+$/.test(path);
}

export interface PortChoice {
  readonly path: string;
  /** For standard error, when the command line did not name the port. */
  readonly notice?: string;
}

/** The port that was given, else JUNGLE_PORT, else the only likely one. `otherwise` ends the refusal. */
export async function choosePort(
  given: string | undefined,
  otherwise = "",
  find: () => Promise<FoundPort[]> = findPorts,
): Promise<PortChoice> {
  if (given) return { path: given };
  const named = given === undefined ? process.env.JUNGLE_PORT?.trim() : "none";
  if (named && named !== "none") return { path: named, notice: `Using ${named}, from JUNGLE_PORT.` };
  const likely = named ? [] : (await find().catch(() => [])).filter(isLikely).map(({ path }) => path);
  if (likely.length === 1) return { path: likely[0], notice: `Using ${likely[0]}, the only likely port.` };
  const reason =
    likely.length > 1 ? `it could be ${likely.join(" or ")}: ` : named ? "" : "no likely port was found: ";
  throw wrongUse(`${reason}give --port DEVICE or set JUNGLE_PORT${otherwise}`);
}
