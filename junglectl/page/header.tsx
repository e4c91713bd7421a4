import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { useBench } from "./bench.js";
import { bridgeTransport } from "./link/bridge-transport.js";
import { chooseWebSerial } from "./link/web-serial-transport.js";
import { Problem } from "./parts/text.js";
import { useAction } from "./parts/use-action.js";
import type { Sets } from "./sets.js";
import { storageProblem } from "./storage.js";

const NO_WEB_SERIAL =
  'this browser has no Web Serial here; use Chrome or Edge on localhost, or run "junglectl serve --port DEVICE"';

export function Header({ sets }: { sets: Sets }): VNode {
  const { connection, simulation, status, whyLost, portName } = useBench();
  const action = useAction();
  const identity = portName ? `Real set on ${portName}` : "Simulated set";
  useEffect(() => void (document.title = `${identity} · Jungle workbench`), [identity]);

  async function connect(): Promise<void> {
    if (sets.device) return sets.useReal(bridgeTransport(sets.device));
    if (!navigator.serial) throw new Error(NO_WEB_SERIAL);
    const transport = await chooseWebSerial(navigator.serial);
    if (transport) await sets.useReal(transport);
  }

  const linkState = status.value ? "connected" : whyLost.value ? "not connected" : "connecting";
  return (
    <header class={simulation ? undefined : "real"}>
      <div class="bar">
        <h1>
          Jungle <span>workbench</span>
        </h1>
        <p class="badge">{identity}</p>
        <p class={status.value ? "link up" : "link"}>{linkState}</p>
        <button
          disabled={action.busy || connection.reserved.value}
          onClick={() => action.run(simulation ? connect : () => sets.useSimulated())}
        >
          {simulation ? "Connect a real set" : "Disconnect and simulate"}
        </button>
      </div>
      {action.outcome}
      <Problem text={whyLost.value && `No connection: ${whyLost.value}. The page keeps trying`} />
      <Problem text={storageProblem.value} />
    </header>
  );
}
