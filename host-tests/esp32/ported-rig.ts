import { makeRig } from "../support/rig.js";
import { sdkCalls } from "../xs/sdk-calls.js";
import { thinSdk } from "../xs/thin-sdk.js";

/**
 * A reference set whose firmware runs through modules/esp32, and not straight on the simulator's ports. `tamper` may
 * change the SDK's calls at each start.
 */
export function portedRig(chip, { tamper = () => {}, ...options } = {}) {
  const rig = makeRig(chip, {
    ...options,
    firmware(hardware) {
      const calls = sdkCalls(hardware, rig.set, (timerId) => runTurn(timerId));
      tamper(calls);
      const runTurn = thinSdk(
        (name, ...args) => Number(calls[name](...args) ?? 0),
        hardware.system.lastWords,
      );
      runTurn(0);
    },
  });
  return rig;
}
