/** Keeps other sites from driving the television through the owner's browser. */
import type { IncomingMessage } from "node:http";
import { HttpError } from "./http-error.js";

export const LOOPBACK = "127.0.0.1";

export const SECURITY_HEADERS = {
  "Content-Security-Policy": [
    "default-src 'none'",
    ...["script", "style", "img", "connect"].map((kind) => `${kind}-src 'self'`),
    ...["base-uri", "form-action", "frame-ancestors"].map((directive) => `${directive} 'none'`),
  ].join("; "),
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

/** Host shows a foreign name that was pointed at loopback, and Origin a foreign page. */
export function checkCaller({ headers: { host, origin }, method, socket }: IncomingMessage): void {
  const ownHosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!ownHosts.includes(host ?? ""))
    throw new HttpError(403, `this server answers only as ${ownHosts.join(" or ")}`);
  const onlyReads = method === "GET" || method === "HEAD";
  if (origin === undefined ? !onlyReads : origin !== `http://${host}`) {
    throw new HttpError(403, "only the workbench page itself may ask this");
  }
}
