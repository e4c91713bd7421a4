import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { encode } from "uqr";
import { PHONE_PATHS, type PhoneCode, type Verdict } from "../../server/protocol.js";
import { post } from "../link/bridge-transport.js";
import { Panel } from "../parts/layout.js";
import { Problem } from "../parts/text.js";

const QUIET_CELLS = 4;
const RETRY_MS = 2000;

type OnPhoto = (photo: Blob) => Promise<Verdict>;

function QrCode({ text }: { text: string }): VNode {
  const { size, data } = encode(text, { border: QUIET_CELLS });
  const cells = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="The phone's QR code">
      <path d={cells.join("")} />
    </svg>
  );
}

async function relayPhotos(onPhoto: OnPhoto, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      const photo = await (await post(PHONE_PATHS.next, { signal })).blob();
      await post(PHONE_PATHS.verdict, { body: JSON.stringify(await onPhoto(photo)) });
    } catch {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

export function PhonePanel({ onPhoto }: { onPhoto: OnPhoto }): VNode {
  const code = useSignal<PhoneCode | null | undefined>(undefined);
  const problem = useSignal("");

  async function fetchCode(path: string): Promise<void> {
    try {
      code.value = await (await post(path, {})).json();
      problem.value = "";
    } catch (error) {
      problem.value = (error as Error).message;
    }
  }
  useEffect(() => {
    const leaving = new AbortController();
    void fetchCode(PHONE_PATHS.code);
    void relayPhotos(onPhoto, leaving.signal);
    return () => leaving.abort();
  }, []);
  useEffect(() => {
    if (!code.value) return;
    const timer = setTimeout(() => (code.value = null), code.value.expiresAtMs - Date.now());
    return () => clearTimeout(timer);
  }, [code.value]);

  const until = code.value && new Date(code.value.expiresAtMs).toLocaleTimeString([], { timeStyle: "short" });
  return (
    <Panel title="Phone">
      <div class="phone">
        {code.value && <QrCode text={code.value.url} />}
        <div>
          {code.value && (
            <p>
              Scan this with a phone on the same network, and its photos come straight here. Anyone who has
              the code can send one until {until}.
            </p>
          )}
          {code.value && <p class="note">{code.value.url}</p>}
          {code.value === null && <p>The code has expired.</p>}
          <button onClick={() => fetchCode(PHONE_PATHS.renew)}>New code</button>
        </div>
      </div>
      <Problem text={problem.value} />
    </Panel>
  );
}
