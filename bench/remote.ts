import { CHIPS, poweredRig } from "../host-tests/support/rig.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { Random } from "../simulator/random.js";
import { remoteFrameUs, type RemoteKey } from "../simulator/remote.js";
import { HEADING, mean, row, seeds } from "./report.js";

const TARGET_MS = 10;
const SEEDS = 5;
const PRESSES = 4;

/** Returns when the frame will be received: 6 ms after its last edge, when the silence shows that it is over. */
function send({ set }: Rig, key: RemoteKey): number {
  set.ir.send(set.chassis.pins.ir!, remoteFrameUs(key));
  return set.ir.idleAtMs;
}

/** From a frame's receipt to the end of the turn in which the register was written. */
function msUntil({ set }: Rig, receivedAtMs: number, isWritten: () => boolean): number {
  if (isWritten() || !set.runUntil(isWritten, 500)) throw new Error("the key did not reach its register");
  return set.nowMs - receivedAtMs;
}

function wake(rig: Rig): void {
  rig.set.advance(300);
  rig.ask("power on");
}

/** Each measures one press. `share` moves it about in time. */
const SITUATIONS: Readonly<Record<string, (rig: Rig, share: number) => number | undefined>> = {
  "while viewing (picture preset)"(rig, share) {
    const { chip } = rig.set;
    rig.ask("picture standard");
    rig.set.advance(200 + 100 * share);
    const before = chip.functions().contrast;
    return msUntil(rig, send(rig, "picture"), () => chip.functions().contrast !== before);
  },

  "during a redraw (power)"(rig, share) {
    const { set } = rig;
    rig.set.advance(200 + 100 * share);
    rig.client.ask("key menu 7 4 5 6").next();
    // The frame is timed to end while the service menu is being drawn. A press that misses is not counted.
    set.advance(385 + 15 * share);
    const receivedAtMs = send(rig, "power");
    set.advance(receivedAtMs - set.nowMs - 8);
    const shortlyBefore = set.osd.cellWrites;
    const ms = msUntil(rig, receivedAtMs, () => set.chip.blanked);
    const wasDrawing = set.osd.cellWrites > shortlyBefore;
    wake(rig);
    return wasDrawing ? ms : undefined;
  },

  "during a scan (power)"(rig, share) {
    rig.ask("key menu down ok");
    rig.set.advance(500 + 2000 * share);
    if (rig.ask("status").job !== "a scan") throw new Error("no scan is running");
    const ms = msUntil(rig, send(rig, "power"), () => rig.set.chip.blanked);
    wake(rig);
    return ms;
  },
};

export function benchRemote(): string[] {
  const rigs = CHIPS.flatMap((chip) => seeds(SEEDS).map((seed) => poweredRig(chip, { seed })));
  const moments = new Random(1, "key presses");
  const rows = Object.entries(SITUATIONS).map(([situation, measure]) => {
    const timesMs = rigs
      .flatMap((rig) => seeds(PRESSES).map(() => measure(rig, moments.between(0, 1))))
      .filter((ms) => ms !== undefined);
    const worstMs = Math.max(...timesMs);
    return row(
      `Infrared frame to register write, ${situation}`,
      `worst ${worstMs.toFixed(1)} ms, mean ${mean(timesMs).toFixed(1)} ms, of ${timesMs.length} presses`,
      `${TARGET_MS} ms`,
      timesMs.length > 0 && worstMs <= TARGET_MS,
    );
  });
  return [...HEADING, ...rows];
}
