/** The firmware's C, compiled for this computer, against the simulator's model of it. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { seeds } from "../../bench/report.js";
import { STALLED_CODE } from "../../modules/esp32/guard.js";
import { GuardCore } from "../../simulator/guard-core.js";
import { Random } from "../../simulator/random.js";
import { ROOT } from "../support/cli.js";
import { needProgram } from "../support/needs.js";

const bankOf = (pins, bank) =>
  pins.filter((pin) => pin >> 5 === bank).reduce((bits, pin) => bits + 2 ** (pin % 32), 0);
const banksOf = (pins) => [0, 1].map((bank) => bankOf(pins, bank));

/** Does each thing to the model, and notes the line for driver.c and the answer that it must give. */
class Sequence {
  lines = [];
  answers = [];

  constructor(plan) {
    this.model = new GuardCore(plan);
    this.send("n");
    plan.inputs.forEach(
      (line, at) => line && this.send("w", at, line.pin, line.activeLow, line.debounceMs, line.startGraceMs),
    );
    for (const { pin, activeLow } of plan.outputs) this.send("h", pin, activeLow);
    this.send("o");
    const offAt = (high) => plan.outputs.filter(({ activeLow }) => activeLow === high).map(({ pin }) => pin);
    this.answers.push(["off", ...banksOf(offAt(false)), ...banksOf(offAt(true))].join(" "));
  }

  send(letter, ...values) {
    this.lines.push([letter, ...[...values, 0, 0, 0, 0, 0].slice(0, 5).map(Number)].join(" "));
    return this;
  }

  arm() {
    this.model.arm();
    return this.send("a");
  }

  renew() {
    this.model.renew();
    return this.send("r");
  }

  excuse(input, forMs) {
    this.model.excuse(input, forMs);
    return this.send("e", input, forMs);
  }

  ask(pin, high) {
    this.answers.push(`allows ${Number(this.model.allows(pin, high))}`);
    return this.send("q", pin, high);
  }

  disarm() {
    const verdict = this.model.disarm();
    this.answers.push(`verdict ${verdict === "stall" ? STALLED_CODE : (verdict ?? -1)}`);
    return this.send("d");
  }

  pass(ms, highPins = []) {
    for (let tick = 0; tick < ms; tick++) {
      if (this.model.tick((pin) => highPins.includes(pin))) this.answers.push(`latched ${tick}`);
    }
    this.answers.push(`armed ${Number(this.model.armed)}`);
    return this.send("t", ...banksOf(highPins), ms);
  }
}

function randomSequence(seed) {
  const random = new Random(seed, "guard");
  const upTo = (count) => Math.floor(random.next() * count);
  const pick = (values) => values[upTo(values.length)];
  const free = Array.from({ length: 40 }, (_, pin) => pin);
  const line = () => ({ pin: free.splice(upTo(free.length), 1)[0], activeLow: random.chance(0.5) });
  const timing = () => ({
    debounceMs: pick([0, 1, 20, 100, 500, 5000]),
    startGraceMs: pick([0, 0, 1, 50, 1500]),
  });
  const inputs = seeds(4).map(() => (random.chance(0.7) ? { ...line(), ...timing() } : undefined));
  const outputs = seeds(1 + upTo(3)).map(line);
  const activeShares = inputs.map(() => pick([0, 0.02, 0.3, 0.4, 0.9]));
  const sequence = new Sequence({ inputs, outputs });
  for (let step = 0; step < 300; step++) {
    if (random.chance(0.8)) sequence.renew();
    if (random.chance(0.2)) sequence.arm();
    if (random.chance(0.05)) sequence.excuse(upTo(4), upTo(400));
    if (random.chance(0.2)) sequence.ask(pick(outputs).pin, random.chance(0.5));
    if (random.chance(sequence.model.armed ? 0.005 : 0.3)) sequence.disarm();
    const high = inputs.filter((each, at) => each && random.chance(activeShares[at]) !== each.activeLow);
    sequence.pass(pick([1, 2, 6, 19, 50, 90, 125, 249]), [...high.map(({ pin }) => pin), pick(free)]);
  }
  return sequence;
}

describe("the guard's core in C", () => {
  const XRAY = { pin: 35, activeLow: false, debounceMs: 100, startGraceMs: 0 };
  const armed = (input = XRAY) =>
    new Sequence({
      inputs: [input],
      outputs: [
        { pin: 26, activeLow: false },
        { pin: 33, activeLow: true },
      ],
    }).arm();
  let folder;

  /** Returns the C's answers, once they are known to be the model's too. */
  function run({ lines, answers }) {
    const said = execFileSync(join(folder, "driver"), {
      input: lines.join("\n"),
      encoding: "utf8",
      maxBuffer: 1e8,
    });
    const given = said.trim().split("\n");
    const differsAt = answers.findIndex((answer, at) => answer !== given[at]);
    assert.equal(given[differsAt], answers[differsAt], `answer ${differsAt}`);
    assert.equal(given.length, answers.length);
    return given.slice(1);
  }

  before(function () {
    needProgram(this, "cc");
    folder = mkdtempSync(join(tmpdir(), "jungle-guard-"));
    const flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O2", "-Imodules/esp32"];
    const sources = ["modules/esp32/guard-core.c", "host-tests/guard/driver.c"];
    execFileSync("cc", [...flags, ...sources, "-o", join(folder, "driver")], { cwd: ROOT });
  });

  after(() => folder && rmSync(folder, { recursive: true }));

  it("agrees with the model at every tick of 500 seeded sequences", () => {
    const sequences = seeds(500).map(randomSequence);
    const answers = run({
      lines: sequences.flatMap(({ lines }) => lines),
      answers: sequences.flatMap(({ answers }) => answers),
    });
    for (const code of [-1, 0, 1, 2, 3, STALLED_CODE]) {
      const count = answers.filter((answer) => answer === `verdict ${code}`).length;
      assert.ok(count > 100, `verdict ${code} came ${count} times`);
    }
  });

  it("adds active time up, and drains it at half the rate", () => {
    assert.deepEqual(run(armed().pass(90, [35]).pass(6).pass(90, [35]).disarm()).slice(2), [
      "latched 12",
      "armed 0",
      "verdict 0",
    ]);
  });

  it("counts only after the grace, and not while excused", () => {
    assert.equal(run(armed({ ...XRAY, startGraceMs: 50 }).pass(200, [35]))[0], "latched 149");
    assert.equal(run(armed().excuse(0, 120).excuse(0, 10).pass(240, [35]))[0], "latched 219");
  });

  it("latches 250 ms after the last leave", () => {
    assert.deepEqual(run(armed().pass(249).renew().pass(300).disarm()), [
      "armed 1",
      "latched 249",
      "armed 0",
      `verdict ${STALLED_CODE}`,
    ]);
  });

  it("lets nothing on once latched, though armed and renewed again, until the verdict is taken", () => {
    const askAll = (sequence) => sequence.ask(26, true).ask(33, false).ask(26, false).ask(33, true);
    const sequence = askAll(
      askAll(armed().pass(100, [35]).arm().renew())
        .disarm()
        .arm(),
    );
    const allowed = run(sequence).flatMap((answer) => answer.match(/(?<=allows )\d/) ?? []);
    assert.equal(allowed.join(""), "00111111");
  });
});
