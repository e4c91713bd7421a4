/** What `import … from "jungle-tv"` gives. docs/library.md describes it; every other file is internal. */
import { openPort, PortConnection } from "./link/port-connection.js";
import { NODE_CODECS } from "./simulation/node-codecs.js";
import { DEFAULT_CHIP, referenceBoard } from "./simulation/reference-boards.js";
import { Rig, type RigOptions } from "./simulation/rig.js";

export type { Status } from "../modules/console/status.js";
export type { Progress } from "../modules/support/progress.js";
export { Refusal } from "../modules/support/refusal.js";
export type { Station } from "../simulator/signal.js";
export { Client, commandLine, LinkError, type Listing, type Wire } from "./link/client.js";
export type { PortConnection, Rig };

export interface SimulationOptions extends Pick<RigOptions, "stations" | "seed" | "flash"> {
  /** Whose reference board to build. */
  readonly chip?: string;
}

/** A real set on a serial port. */
export async function connect(path: string): Promise<PortConnection> {
  return new PortConnection(await openPort(path));
}

/** The firmware in a simulated television, still unplugged. */
export function simulate({ chip = DEFAULT_CHIP, ...options }: SimulationOptions = {}): Rig {
  const { profile, chassis } = referenceBoard(chip);
  return new Rig({ profile, chassis, codecs: NODE_CODECS, ...options });
}
