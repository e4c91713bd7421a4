/** What the page and its server agree on. It uses nothing of Node. */
import type { Station } from "../../simulator/signal.js";

/** The options of `junglectl serve`. A plain static server gives an empty object. */
export interface PageSetup {
  /** The serial port behind the bridge. */
  readonly device?: string;
  readonly chip?: string;
  readonly seed?: number;
  readonly stations?: readonly Station[];
}

export const SETUP_PATH = "setup.json";

/** All take POST, for which a browser always names the page's origin. */
export const BRIDGE_PATHS = {
  /** Answers with the set's bytes for as long as the port lasts. */
  receive: "bridge/receive",
  send: "bridge/send",
  baud: "bridge/baud",
} as const;

export const MAX_SEND_BYTES = 1 << 20;
