import { CHIPS } from "../host-tests/support/rig.js";
import { runInRig } from "../host-tests/xs/charged.js";
import { fullestFlash, patternFrameUs } from "../host-tests/xs/fullest-set.js";
import type { Rig } from "../junglectl/simulation/rig.js";
import { Random } from "../simulator/random.js";
import { remoteFrameUs } from "../simulator/remote.js";
import { HEADING, mean, row, seeds } from "./report.js";

const TARGET_MS = 20;
const SEEDS = 5;
const PRESSES = 4;

/** Returns the time of the frame's last edge. */
function send({ set }: Rig, timingsUs: readonly number[]): number {
  const startMs = Math.max(set.nowMs, set.ir.idleAtMs);
  set.ir.send(set.chassis.pins.ir!, timingsUs);
  const untilLastEdgeUs = timingsUs.length % 2 ? timingsUs : timingsUs.slice(0, -1);
  return startMs + untilLastEdgeUs.reduce((sum, us) => sum + us) / 1000;
}

/** To the end of the transaction that writes the register. */
function msUntil({ set }: Rig, lastEdgeMs: number, isWritten: () => boolean): number {
  let writtenAtMs: number | undefined;
  const wasWritten = isWritten();
  const stopListening = set.bus.listen(() => void (isWritten() && (writtenAtMs ??= set.nowMs)));
  set.runUntil(() => writtenAtMs !== undefined, 500);
  stopListening();
  if (wasWritten || writtenAtMs === undefined) throw new Error("the key did not reach its register");
  return writtenAtMs - lastEdgeMs;
}

function changePicture(rig: Rig, share: number, timingsUs: readonly number[]): number {
  const { chip } = rig.set;
  rig.ask("picture standard");
  rig.set.advance(400 + 100 * share);
  const before = chip.functions().contrast;
  return msUntil(rig, send(rig, timingsUs), () => chip.functions().contrast !== before);
}

function wake(rig: Rig): void {
  rig.set.advance(300);
  rig.ask("power on");
}

/** Each measures one press. `share` moves it about in time. */
const SITUATIONS: Readonly<Record<string, (rig: Rig, share: number) => number | undefined>> = {
  "while viewing (volume)"(rig, share) {
    const { chip } = rig.set;
    // Some chips leave the sound to another part.
    if (chip.functions().volume === undefined) return undefined;
    // An empty channel is silent.
    for (const line of ["input av", "set volume 30"]) rig.ask(line);
    rig.set.advance(5000 + 300 * share);
    const before = chip.functions().volume;
    const ms = msUntil(rig, send(rig, remoteFrameUs("volume-up")), () => chip.functions().volume !== before);
    rig.ask("input tuner");
    return ms;
  },

  "while viewing (picture preset)": (rig, share) => changePicture(rig, share, remoteFrameUs("picture")),

  "while viewing (power)"(rig, share) {
    rig.set.advance(5000 + 300 * share);
    const ms = msUntil(rig, send(rig, remoteFrameUs("power")), () => rig.set.chip.blanked);
    wake(rig);
    return ms;
  },

  "during a redraw (power)"(rig, share) {
    const { set } = rig;
    rig.set.advance(200 + 100 * share);
    rig.client.ask("key menu 7 4 5 6").next();
    // The frame is timed to end while the service menu is being drawn. A press that misses is not counted.
    set.advance(400 + 100 * share);
    const lastEdgeMs = send(rig, remoteFrameUs("power"));
    set.advance(lastEdgeMs - set.nowMs - 8);
    const shortlyBefore = set.osd.cellWrites;
    const ms = msUntil(rig, lastEdgeMs, () => set.chip.blanked);
    const wasDrawing = set.osd.cellWrites > shortlyBefore;
    wake(rig);
    return wasDrawing ? ms : undefined;
  },

  "during a scan (power)"(rig, share) {
    rig.ask("key menu down ok");
    rig.set.advance(500 + 2000 * share);
    if (rig.ask("status").job !== "a scan") throw new Error("no scan is running");
    const ms = msUntil(rig, send(rig, remoteFrameUs("power")), () => rig.set.chip.blanked);
    wake(rig);
    return ms;
  },
};

export function benchRemote(): string[] {
  const rigs = CHIPS.flatMap((chip) => seeds(SEEDS).map((seed) => runInRig(chip, { seed })));
  const moments = new Random(1, "key presses");
  const report = (situation: string, sets: readonly Rig[], measure: (typeof SITUATIONS)[string]): string => {
    const timesMs = sets
      .flatMap((rig) => seeds(PRESSES).map(() => measure(rig, moments.between(0, 1))))
      .filter((ms) => ms !== undefined);
    const worstMs = Math.max(...timesMs);
    return row(
      `Last edge to register write, ${situation}`,
      `worst ${worstMs.toFixed(1)} ms, mean ${mean(timesMs).toFixed(1)} ms, of ${timesMs.length} presses`,
      `${TARGET_MS} ms`,
      timesMs.length > 0 && worstMs <= TARGET_MS,
    );
  };
  const fullest = seeds(SEEDS).map((seed) => runInRig("m52779sp", { seed, flash: fullestFlash() }));
  return [
    ...HEADING,
    ...Object.entries(SITUATIONS).map(([situation, measure]) => report(situation, rigs, measure)),
    report("the fullest set's last pattern (picture preset)", fullest, (rig, share) =>
      changePicture(rig, share, patternFrameUs("picture")),
    ),
  ];
}
