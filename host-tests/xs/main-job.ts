/** Runs unchanged under Node and under XS. */
import { Procedure } from "../../junglectl/link/procedure.js";
import { Rig } from "../../junglectl/simulation/rig.js";
import { repliesFromScreen } from "../../junglectl/simulation/truth.js";

function alignGuided(rig) {
  const procedure = new Procedure(rig.client, "align guided", (progress) => rig.oblige(progress));
  for (let question; (question = rig.run(procedure.nextQuestion()));)
    for (const reply of repliesFromScreen(rig, question)) rig.ask(reply);
  return procedure.result;
}

/** Boot, scan, alignment and a power cycle. */
export function mainJob(board) {
  const rig = new Rig({ ...board, seed: 3 });
  const { set } = rig;
  const bus = [];
  set.bus.listen(({ startMs, address, read, bytes, acknowledged }) => {
    bus.push(`${startMs} ${read ? "read" : "write"} ${address} ${bytes.join()} ${acknowledged}`);
  });
  rig.powerUp();
  const scan = rig.ask("scan europe-west");
  const alignments = [board.profile.yoke ? rig.ask("align geometry") : null, alignGuided(rig)];
  const state = () => ({
    status: rig.ask("power on"),
    channels: rig.list("channels").rows,
    registers: [...set.chip.registers],
  });
  const before = state();
  set.unplug();
  set.advance(1000);
  rig.plugIn();
  return {
    bus,
    scan,
    alignments,
    before,
    after: state(),
    faults: [...set.crashes.map(String), ...set.tube.abuse],
  };
}

/** The same, from JSON to JSON. */
export function handleCommand(message) {
  const board = JSON.parse(new TextDecoder().decode(message));
  return new TextEncoder().encode(JSON.stringify(mainJob(board))).buffer;
}
