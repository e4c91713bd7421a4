/** What the page and its server agree on. It uses nothing of Node. */
import type { Station } from "../../simulator/signal.js";

/** The options of `junglectl serve`. A plain static server gives an empty object. */
export interface PageSetup {
  /** The serial port behind the bridge. */
  readonly device?: string;
  readonly chip?: string;
  readonly seed?: number;
  readonly stations?: readonly Station[];
  /** In a release folder: the image beside the page. */
  readonly firstFlash?: string;
  /** A phone may send photos. */
  readonly phone?: boolean;
}

export const SETUP_PATH = "setup.json";

/** All take POST, for which a browser always names the page's origin. */
export const BRIDGE_PATHS = {
  /** Answers with the set's bytes for as long as the port lasts. */
  receive: "bridge/receive",
  send: "bridge/send",
  baud: "bridge/baud",
} as const;

/** These too take POST. They exist only with `--phone`. */
export const PHONE_PATHS = {
  /** Answers with the present `PhoneCode`, or null if it has expired. */
  code: "phone/code",
  renew: "phone/renew",
  /** Answers with the next photo, whenever that comes. */
  next: "phone/next",
  /** Takes the `Verdict` on that photo, for the phone to show. */
  verdict: "phone/verdict",
} as const;

export interface PhoneCode {
  readonly url: string;
  readonly expiresAtMs: number;
}

export interface Verdict {
  readonly isGood: boolean;
  readonly text: string;
}

export const MAX_SEND_BYTES = 1 << 20;
