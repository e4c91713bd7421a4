import { isIP } from "node:net";
import { networkInterfaces } from "node:os";
import { parseWhole } from "../../modules/console/arguments.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { LOOPBACK } from "./guard.js";

export interface PhoneAddress {
  readonly host: string;
  /** 0 takes any free one. */
  readonly tcpPort: number;
}

/** As a URL spells them. */
const EVERY_INTERFACE = ["0.0.0.0", "[::]", "[::ffff:0:0]"];
const BRACKETED = /^\[(.*)\](?::(.*))?$/;
const PLAIN = /^([^:]*)(?::(.*))?$/;

export function urlHost(host: string): string {
  return isIP(host) === 6 ? new URL(`http://[${host}]`).hostname : host;
}

export function ownAddressesHint(): string {
  const all = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  const own = all.filter(({ internal, family }) => !internal && family === "IPv4");
  return own.length > 0
    ? `this computer has ${own.map(({ address }) => address).join(" and ")}`
    : "this computer is on no network";
}

/** ADDRESS or ADDRESS:PORT. It is `true` when the option was given bare. */
export function parsePhoneAddress(given: string | true): PhoneAddress {
  const wanted = "--phone takes this computer's IP address on the phone's network";
  if (given === true) throw wrongUse(`${wanted}; ${ownAddressesHint()}`);
  const parts = isIP(given) ? [given, given] : (BRACKETED.exec(given) ?? PLAIN.exec(given));
  const host = parts?.[1] === "localhost" ? LOOPBACK : (parts?.[1] ?? "");
  if (!isIP(host) || host.includes("%") || EVERY_INTERFACE.includes(urlHost(host)))
    throw wrongUse(`${wanted}, not ${quote(given)}; ${ownAddressesHint()}`);
  return { host, tcpPort: parseWhole("the port of --phone", parts?.[2] ?? "0", 0, 65535) };
}
