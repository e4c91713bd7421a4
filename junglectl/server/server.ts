import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { Refusal } from "../../modules/support/refusal.js";
import type { Bridge } from "./bridge.js";
import { checkCaller, LOOPBACK, SECURITY_HEADERS } from "./guard.js";
import { HttpError } from "./http-error.js";
import { loadPageFiles, type PageFile } from "./page-files.js";
import type { PhoneDoor } from "./phone-door.js";
import { isPhonePath, relayPhone } from "./phone-relay.js";
import { BRIDGE_PATHS, MAX_SEND_BYTES, type PageSetup } from "./protocol.js";

/** The browser files the simulated flash under the page's address, so that should not change between runs. */
const USUAL_TCP_PORT = 8625;

function readBody(request: IncomingMessage): Promise<Buffer> {
  if (!(Number(request.headers["content-length"]) <= MAX_SEND_BYTES)) {
    throw new HttpError(413, `a request states its length, of at most ${MAX_SEND_BYTES} bytes`);
  }
  return buffer(request);
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  files: ReadonlyMap<string, PageFile>,
  bridge?: Bridge,
  door?: PhoneDoor,
): Promise<void> {
  for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
  checkCaller(request);
  const path = request.url!.slice(1).split("?")[0];
  const file = files.get(path);
  if (file && (request.method === "GET" || request.method === "HEAD")) {
    response.writeHead(200, { "Content-Type": file.type }).end(file.body);
  } else if (bridge && request.method === "POST" && path === BRIDGE_PATHS.receive) {
    await bridge.attach(response);
  } else if (bridge && request.method === "POST" && path === BRIDGE_PATHS.send) {
    bridge.send(await readBody(request));
    response.writeHead(204).end();
  } else if (bridge && request.method === "POST" && path === BRIDGE_PATHS.baud) {
    await bridge.setBaud(Number(String(await readBody(request))));
    response.writeHead(204).end();
  } else if (door && request.method === "POST" && isPhonePath(path)) {
    await relayPhone(door, path, String(await readBody(request)), response);
  } else {
    throw new HttpError(404, "junglectl serves no such thing here");
  }
}

async function listen(server: Server, wantedPort: number | undefined): Promise<void> {
  const tcpPort = wantedPort ?? USUAL_TCP_PORT;
  try {
    await once(server.listen(tcpPort, LOOPBACK), "listening");
  } catch (error) {
    if (wantedPort === undefined) return listen(server, 0);
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw new Refusal(`TCP port ${tcpPort} ${reason}; give another with --listen`);
  }
}

/** Returns the page's address. Without `tcpPort` it takes the usual one, or any if that is taken. */
export async function startServer(
  setup: PageSetup,
  bridge?: Bridge,
  tcpPort?: number,
  door?: PhoneDoor,
): Promise<string> {
  const files = loadPageFiles(setup);
  const server = createServer((request, response) => {
    answer(request, response, files, bridge, door).catch((error: Error) => {
      if (response.headersSent) return void response.destroy();
      const status = error instanceof HttpError ? error.status : 500;
      response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(error.message);
    });
  });
  await listen(server, tcpPort);
  const { address, port } = server.address() as AddressInfo;
  return `http://${address}:${port}/`;
}
