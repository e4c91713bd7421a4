import type { VNode } from "preact";
import { CHIP_NAMES } from "../../../chips/catalogue/processors.js";
import { parseWhole } from "../../../modules/console/arguments.js";
import { ConfirmButton } from "../parts/confirm-button.js";
import { Choice, Entry } from "../parts/fields.js";
import { Panel } from "../parts/layout.js";
import { useAction } from "../parts/use-action.js";
import { MAX_SEED, type Sets, SPEEDS } from "../sets.js";
import type { SimulatedConnection } from "../simulation/simulated-connection.js";

export function ChassisPanel({
  sets,
  simulation: { choice, clock },
}: {
  sets: Sets;
  simulation: SimulatedConnection;
}): VNode {
  const action = useAction();
  return (
    <Panel
      title="Simulated chassis"
      note="The seed sets the parts' tolerances. Each chip and seed has its own flash, which this browser keeps."
    >
      <div class="row">
        <Choice
          label="Chip"
          value={choice.chip}
          options={CHIP_NAMES}
          show={(name) => name.toUpperCase()}
          onChange={(chip) => action.run(() => sets.useSimulated({ chip }))}
        />
        <Entry
          label="Seed"
          value={choice.seed}
          size={6}
          onCommit={(text) =>
            action.run(() => sets.useSimulated({ seed: parseWhole("the seed", text, 0, MAX_SEED) }))
          }
        />
        <Choice
          label="Speed"
          value={clock.speed.value}
          options={SPEEDS}
          show={(speed) => `${speed}×`}
          onChange={(speed) => (clock.speed.value = speed)}
        />
        <ConfirmButton
          question="Erase this simulated set's programmes, alignment and log?"
          onConfirm={() => action.run(() => sets.useSimulated({ blank: true }))}
        >
          Erase flash
        </ConfirmButton>
      </div>
      {action.outcome}
    </Panel>
  );
}
