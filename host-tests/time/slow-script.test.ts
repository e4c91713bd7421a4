import assert from "node:assert/strict";
import { scanHostileAerial } from "../../bench/aerials.js";
import { closedLoop } from "../../bench/alignment.js";
import { seeds } from "../../bench/report.js";
import { Television } from "../../modules/television.js";
import { Sofa } from "../menu/sofa.js";
import { assertUnharmed, poweredRig } from "../support/rig.js";
import { chargedRig, runInRig } from "../xs/charged.js";

const slowly = (open) => (chip, options) => open(chip, { ...options, stepUs: 3 });

function assertAligned(rates) {
  for (const { name, stepsOff } of rates.flatMap(({ judged }) => judged))
    assert.ok(stepsOff <= 1, `${name} is ${stepsOff} steps off`);
}

function assertMendsFlashover({ set }) {
  const wanted = set.chip.registers.join();
  set.chip.corrupt();
  assert.ok(set.runUntil(() => set.chip.registers.join() === wanted, 200));
}

describe("a script that takes 3 µs a step", () => {
  it("scans without an error, on slow parts too", () => {
    const errors = seeds(8).flatMap(
      (seed) => scanHostileAerial(seed, seed > 4 ? 4 : 1, false, slowly(chargedRig)).errors,
    );
    assert.deepEqual(errors, []);
  });

  it("gives a slow colour killer its whole time after the write that forces a system", () => {
    for (const seed of [5, 10, 17])
      assert.deepEqual(scanHostileAerial(seed, 4, false, slowly(chargedRig)).errors, []);
  });

  for (const chip of ["m52779sp", "la76850"]) {
    it(`aligns the ${chip}`, () => assertAligned(closedLoop(chip, 1, undefined, slowly(runInRig))));
  }

  it("obeys the remote, keeps its leave and mends a flashover", () => {
    const rig = slowly(runInRig)("m52779sp");
    rig.ask("scan europe-west");
    new Sofa(rig).press("programme-up", "menu");
    rig.set.advance(3000);
    assert.match(rig.set.osd.text().join(), /Picture/);
    const { power, programme, locked } = rig.ask("status");
    assert.deepEqual([power, programme, locked], ["on", 2, true]);
    assertMendsFlashover(rig);
    assertUnharmed(rig);
  });
});

describe("ports without bursts", () => {
  const firmware = (hardware) =>
    Television.boot({
      ...hardware,
      openI2c: (options) => ({ ...hardware.openI2c(options), writeRegisters: undefined }),
      openAnalogInput: (pin) => ({ ...hardware.openAnalogInput(pin), readBurst: undefined }),
    });
  const open = (chip, options) => poweredRig(chip, { ...options, firmware });

  it("refresh the registers", () => assertMendsFlashover(open("m52779sp")));
  it("align the picture", () => assertAligned(closedLoop("m52779sp", 2, undefined, open)));
});
