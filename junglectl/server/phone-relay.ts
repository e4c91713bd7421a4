/** The workbench page's side of the phone, on loopback. */
import type { ServerResponse } from "node:http";
import type { PhoneDoor } from "./phone-door.js";
import { PHONE_PATHS, type Verdict } from "./protocol.js";

export function isPhonePath(path: string): boolean {
  return Object.values<string>(PHONE_PATHS).includes(path);
}

export async function relayPhone(
  door: PhoneDoor,
  path: string,
  body: string,
  response: ServerResponse,
): Promise<void> {
  if (path === PHONE_PATHS.next) {
    const leaving = new AbortController();
    response.on("close", () => leaving.abort());
    // A browser gives up on a request that has long had no headers, but waits for a body.
    response.writeHead(200, { "Content-Type": "application/octet-stream" }).flushHeaders();
    response.end((await door.inbox.next(leaving.signal)) ?? undefined);
  } else if (path === PHONE_PATHS.verdict) {
    const { isGood, text } = JSON.parse(body) as Verdict;
    door.inbox.answer({ isGood: isGood === true, text: String(text) });
    response.writeHead(204).end();
  } else {
    const code = path === PHONE_PATHS.renew ? await door.open() : door.code;
    response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(code));
  }
}
