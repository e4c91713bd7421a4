import { BRIDGE_PATHS } from "../../server/protocol.js";
import { drain, type Transport } from "./transport.js";

export async function post(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(path, { method: "POST", ...init }).catch(() => {
    throw new Error('"junglectl serve" does not answer; start it again');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** The port that `junglectl serve --port` holds. */
export function bridgeTransport(device: string): Transport {
  return {
    name: device,
    setBaud: async (baud) => void (await post(BRIDGE_PATHS.baud, { body: String(baud) })),
    async open() {
      const abort = new AbortController();
      const { signal } = abort;
      const { body } = await post(BRIDGE_PATHS.receive, { signal });
      return {
        write: async (bytes) => void (await post(BRIDGE_PATHS.send, { body: bytes.slice(), signal })),
        read: (onBytes) => drain(body!.getReader(), onBytes),
        close: async () => abort.abort(),
      };
    },
  };
}
