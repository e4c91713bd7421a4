import type { VNode } from "preact";
import { Panel } from "../parts/layout.js";
import type { SimulatedConnection } from "../simulation/simulated-connection.js";
import type { Trouble } from "../simulation/surroundings.js";

const TROUBLES: readonly [Trouble, string][] = [
  ["stuckBus", "Stuck bus"],
  ["xray", "X-ray"],
  ["verticalFailure", "Vertical failure"],
  ["beamCurrent", "Beam current"],
  ["supplyFailure", "Supply failure"],
];

export function TroublesPanel({ simulation }: { simulation: SimulatedConnection }): VNode {
  const { set, surroundings, pluggedIn } = simulation;
  const troubles = surroundings.troubles.value;
  const sensed = TROUBLES.filter(
    ([trouble]) => trouble === "stuckBus" || set.chassis.pins[trouble] !== undefined,
  );

  function flashOver(): void {
    set.chip.corrupt();
    set.osd.reset();
  }

  return (
    <Panel
      title="Cause a fault"
      note="A flashover fills the chip's registers with noise. The faults in the second row last until pressed again."
    >
      <div class="row">
        <button onClick={() => simulation.setPlug(!pluggedIn.value)}>
          {pluggedIn.value ? "Pull the plug" : "Plug in"}
        </button>
        <button disabled={!pluggedIn.value} onClick={flashOver}>
          Flashover
        </button>
      </div>
      <div class="row">
        {sensed.map(([trouble, label]) => (
          <button
            class="fault"
            aria-pressed={troubles[trouble] === true}
            onClick={() => surroundings.setTrouble(trouble, !troubles[trouble])}
          >
            {label}
          </button>
        ))}
      </div>
    </Panel>
  );
}
