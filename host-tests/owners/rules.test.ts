/** The manual's four rules, over random sequences of commands, keys and power cuts. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { readBackup } from "../../junglectl/link/backup.js";
import { KEYS } from "../../modules/hardware/keys.js";
import { Refusal } from "../../modules/support/refusal.js";
import { tunedSofa } from "../menu/sofa.js";
import { assertUnharmed, CHIPS, cutMains, logOf, makeRig, NTSC } from "../support/rig.js";

const RUNS = Number(process.env.RANDOM_RUNS ?? 6);
const check = (property) => fc.assert(property, { seed: 17, numRuns: RUNS, endOnFailure: true });
const sequenceOf = (...steps) => fc.array(fc.oneof(...steps), { minLength: 12, maxLength: 24 });

/** A refusal is an answer like any other. */
function tell(rig, line) {
  try {
    return rig.ask(line);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const flashes = new Map();

/** A set with programmes, a font and a console on its AV input, switched on. */
function lived(chip) {
  if (!flashes.has(chip)) {
    const { rig, set } = tunedSofa(chip);
    set.advance(15_000);
    rig.powerDown();
    flashes.set(chip, { flash: set.flash.bytes, stations: set.aerial.stations });
  }
  const { flash, stations } = flashes.get(chip);
  const rig = makeRig(chip, { flash: flash.slice(), stations });
  rig.set.connect("av", NTSC);
  rig.powerUp();
  return rig;
}

const controlsOfFunctions = (chip) => ({
  [chip.startsWith("tda") ? "hShift" : "hPhase"]: "h-phase",
  contrast: "contrast",
  brightness: "brightness",
});
const control = fc.constantFrom(
  "h-phase",
  "contrast",
  "brightness",
  "v-size",
  "volume",
  "max-volume",
  "region",
);
const scope = fc.constantFrom("", "", "input=av", "input=tuner", "field-hz=60");
const value = fc.oneof(fc.integer({ min: 0, max: 15 }), fc.constantFrom("+1", "-2", "uk", "90"));
const change = (verb) => fc.tuple(control, value, scope).map((words) => `${verb} ${words.join(" ")}`);
const keys = (some) =>
  fc.array(fc.constantFrom(...some), { minLength: 1, maxLength: 4 }).map((each) => `key ${each.join(" ")}`);
const viewing = fc.constantFrom(
  "input av",
  "input tuner",
  "programme 2",
  "programme up",
  "system none",
  "system auto",
  "field-rate 50",
  "field-rate auto",
  "mute on",
);
const presets = fc.constantFrom(
  "preset save A",
  "preset save B input=av",
  "preset use A",
  "preset use B",
  "preset next",
  "preset none",
  "preset own",
  "preset delete A",
  "picture game",
  "picture personal",
);

const saved = (rig) => {
  const { user, alignment } = rig.run(readBackup(rig.client, ["user", "alignment"]));
  // What the set has noticed of a source by itself is no part of any reply.
  for (const input of Object.values(user.inputs)) {
    delete input.fieldHz;
    if (!input.forced) delete input.colour;
  }
  return { user, alignment };
};

function restart(rig) {
  cutMains(rig);
  rig.ask("power on");
}

for (const chip of CHIPS) {
  describe(`on the ${chip}, whatever the owner does`, () => {
    it("a tried value is never stored or backed up by something else, and a saved one survives a cut", () => {
      const absolute = fc
        .tuple(control, fc.integer({ min: 0, max: 15 }), scope)
        .map((words) => `set ${words.join(" ")}`);
      const plainPresets = presets.filter((line) => !line.startsWith("picture"));
      const steps = sequenceOf(
        change("try"),
        change("try"),
        absolute,
        viewing,
        plainPresets,
        keys(["preset", "input", "programme-up", "info"]),
        fc.constant("cut"),
      );
      check(
        fc.property(steps, (lines) => {
          // The twin is spared every trial, and so can never store one.
          const [rig, twin] = [lived(chip), lived(chip)];
          for (const line of [...lines, "cut"]) {
            if (line !== "cut") {
              tell(rig, line);
              if (!line.startsWith("try")) tell(twin, line);
              continue;
            }
            const expected = saved(twin);
            assert.deepEqual(saved(rig), expected);
            for (const each of [rig, twin]) restart(each);
            assert.deepEqual(saved(rig), expected);
          }
        }),
      );
    });

    it("a value that is called in effect is the one in the chip", () => {
      const others = fc.constantFrom(
        "undo",
        "revert",
        "save",
        "known-state on",
        "known-state off",
        "reset user",
        "cut",
      );
      const steps = sequenceOf(
        change("try"),
        change("set"),
        viewing,
        presets,
        others,
        keys(KEYS.filter((key) => key !== "power")),
      );
      // What a plain `set` of that value puts in the chip, on a set with nothing else going on.
      const plain = lived(chip);
      check(
        fc.property(steps, (lines) => {
          const rig = lived(chip);
          for (const line of lines) {
            if (line === "cut") restart(rig);
            else tell(rig, line);
            rig.set.advance(600);
            for (const [field, name] of Object.entries(controlsOfFunctions(chip))) {
              plain.ask(`try ${name} ${rig.ask(`get ${name}`).inEffect}`);
              assert.ok(field in plain.set.chip.functions(), field);
              assert.equal(
                rig.set.chip.functions()[field],
                plain.set.chip.functions()[field],
                `${name} after ${line}`,
              );
            }
          }
          assertUnharmed(rig);
        }),
      );
    });

    it("the set stays off unless it is asked on, and a remote or its own keys can always ask", () => {
      const teaching = fc.constantFrom(
        'remote set A power "NEC 4 67"',
        'remote set A mute "NEC 4 8"',
        'remote set B menu "RC-5 0 1"',
        "remote forget A",
        "set default-remote never",
        "set default-remote always",
      );
      const slips = fc.string({ maxLength: 12 }).map((text) => `set ${JSON.stringify(text)} 1`);
      const inStandby = fc.constantFrom(
        "cut",
        "reset",
        "brownout",
        "crash",
        "key menu",
        "key volume-up",
        "input av",
        "preset next",
        "reset user",
        "revert",
        "undo",
        "try mains-return on",
      );
      check(
        fc.property(
          sequenceOf(teaching, slips, change("set"), keys(KEYS)),
          sequenceOf(inStandby, teaching, slips, change("try")),
          (whileOn, whileOff) => {
            const rig = lived(chip);
            const { set } = rig;
            for (const line of whileOn) tell(rig, line);
            rig.ask("cancel");
            rig.ask("set mains-return last");
            rig.ask("power off");
            for (const line of whileOff) {
              if (line === "cut") cutMains(rig, 1000);
              else if (["reset", "brownout", "crash"].includes(line))
                set.restartController(line === "reset" ? "power" : line);
              else tell(rig, line);
              assert.equal(
                set.runUntil(() => set.supplyOn, 700),
                false,
                line,
              );
            }
            assert.equal(
              set.runUntil(() => set.supplyOn, 130_000),
              false,
            );
            // A board that crashes have closed opens again at the next return of the mains.
            if (rig.ask("status").chip === null) cutMains(rig, 1000);
            set.advance(1000);
            set.frontPanel.press("power");
            set.advance(200);
            set.frontPanel.release();
            assert.ok(set.runUntil(() => set.supplyOn, 30_000));
          },
        ),
      );
    });

    it("a fault is named by the log", () => {
      const faults = {
        "X-ray": ({ set }) => set.setFault("xray", true),
        "stuck low": ({ set }) => set.bus.stickSda(Infinity),
        "does not answer": ({ set }) => set.bus.failNext(Infinity),
        "a retry mended": ({ set }) => set.bus.failNext(1),
        "volume-down is stuck": ({ set }) => set.frontPanel.press("volume-down"),
        "restarted: watchdog": ({ set }) => set.hang(),
        "restarted: brownout": ({ set }) => set.restartController("brownout"),
      };
      const before = sequenceOf(change("set"), viewing, presets, keys(["menu", "ok", "up", "back", "1"]));
      check(
        fc.property(before, fc.constantFrom(...Object.keys(faults)), fc.boolean(), (lines, words, isCut) => {
          const rig = lived(chip);
          for (const line of lines) tell(rig, line);
          faults[words](rig);
          rig.set.advance(40_000);
          if (isCut) cutMains(rig);
          assert.match(JSON.stringify(logOf(rig)), new RegExp(words));
        }),
      );
    });
  });
}
