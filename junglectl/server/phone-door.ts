/** The one thing that listens beyond loopback. It has a server of its own, which can reach nothing but an inbox. */
import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { Refusal, wrongUse } from "../../modules/support/refusal.js";
import { inspectPhoto, MAX_PHOTO_BYTES } from "../photo/file-kind.js";
import { PhotoRefusal } from "../photo/refusal.js";
import { HttpError } from "./http-error.js";
import { ownAddressesHint, type PhoneAddress, urlHost } from "./phone-address.js";
import { PHONE_HEADERS, PHONE_PAGE, TOO_LARGE } from "./phone-page.js";
import { PhotoInbox } from "./photo-inbox.js";
import type { PhoneCode } from "./protocol.js";

export const DEFAULT_MINUTES = 30;
export const MAX_PHOTOS_A_MINUTE = 12;
const MINUTE_MS = 60_000;
const SECRET_BYTES = 16;
const MAX_CONNECTIONS = 16;
const TIMEOUTS = { headersTimeout: 10_000, requestTimeout: 120_000, connectionsCheckingInterval: 2000 };
const TEXT = { "Content-Type": "text/plain; charset=utf-8" };

/** Digests are of one length, which a comparison in constant time needs. */
function isSameSecret(given: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(secret));
}

export class PhoneDoor {
  readonly inbox = new PhotoInbox();
  readonly #address: PhoneAddress;
  readonly #lifetimeMs: number;
  #server: Server | undefined;
  #timer: NodeJS.Timeout | undefined;
  #closing = new AbortController();
  #secret = "";
  #expiresAtMs = 0;
  #arrivalsMs: number[] = [];
  #isReceiving = false;

  constructor(address: PhoneAddress, minutes = DEFAULT_MINUTES) {
    this.#address = address;
    this.#lifetimeMs = minutes * MINUTE_MS;
  }

  /** Null once it has expired. The wall clock decides, as a timer stands still while the computer sleeps. */
  get code(): PhoneCode | null {
    const bound = this.#server?.address() as AddressInfo | null | undefined;
    if (!bound || Date.now() >= this.#expiresAtMs) return null;
    const url = `http://${urlHost(this.#address.host)}:${bound.port}/${this.#secret}`;
    return { url, expiresAtMs: this.#expiresAtMs };
  }

  /** Aborts when the present code expires or is replaced. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** Listens with a new secret. The old one is void. */
  async open(): Promise<PhoneCode> {
    this.close();
    const { host, tcpPort } = this.#address;
    const server = createServer(TIMEOUTS, (request, response) => void this.#serve(request, response));
    server.maxConnections = MAX_CONNECTIONS;
    this.#server = server;
    try {
      await once(server.listen(tcpPort, host), "listening");
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EADDRNOTAVAIL") throw wrongUse(`${host} is not an address here; ${ownAddressesHint()}`);
      throw new Refusal(
        `TCP port ${tcpPort} of ${host} ${code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`}`,
      );
    }
    this.#secret = randomBytes(SECRET_BYTES).toString("base64url");
    this.#expiresAtMs = Date.now() + this.#lifetimeMs;
    this.#closing = new AbortController();
    this.#timer = setTimeout(() => this.close(), this.#lifetimeMs).unref();
    return this.code!;
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#expiresAtMs = 0;
    this.#server?.close();
    this.#server?.closeAllConnections();
    this.#server = undefined;
    this.#closing.abort();
  }

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(PHONE_HEADERS)) response.setHeader(name, value);
    try {
      if (!isSameSecret(request.url!.slice(1).split("?")[0], this.#secret) || !this.code)
        throw new HttpError(403, "this code is wrong or has expired; scan a new one");
      if (request.method === "GET" || request.method === "HEAD")
        return void response.writeHead(200, { "Content-Type": "text/html; charset=utf-8" }).end(PHONE_PAGE);
      if (request.method !== "POST") throw new HttpError(405, "only photos are taken here");
      await this.#receive(request, response);
    } catch (error) {
      const [status, message] =
        error instanceof HttpError ? [error.status, error.message] : [400, "the photo did not arrive whole"];
      // A phone that is cut off while it sends shows no answer, so a photo that came too soon is let run out.
      response.writeHead(status, status === 429 ? TEXT : { ...TEXT, Connection: "close" }).end(message);
    }
  }

  async #receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const length = request.headers["content-length"];
    if (length === undefined) throw new HttpError(411, "a photo must state its length");
    if (Number(length) > MAX_PHOTO_BYTES) throw new HttpError(413, TOO_LARGE);
    const nowMs = Date.now();
    this.#arrivalsMs = this.#arrivalsMs.filter((atMs) => nowMs - atMs < MINUTE_MS);
    if (this.#isReceiving) throw new HttpError(429, "the last photo is still being measured; wait for it");
    if (this.#arrivalsMs.length >= MAX_PHOTOS_A_MINUTE)
      throw new HttpError(429, `that is more than ${MAX_PHOTOS_A_MINUTE} photos in a minute; wait a little`);
    this.#arrivalsMs.push(nowMs);

    this.#isReceiving = true;
    try {
      const photo = await buffer(request);
      inspectPhoto(photo);
      const { isGood, text } = await this.inbox.deliver(photo);
      response.writeHead(isGood ? 200 : 422, TEXT).end(text);
    } catch (error) {
      if (!(error instanceof PhotoRefusal)) throw error;
      throw new HttpError(error.reason === "too-large" ? 413 : 415, error.message);
    } finally {
      this.#isReceiving = false;
    }
  }
}
