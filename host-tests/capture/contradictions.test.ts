import assert from "node:assert/strict";
import { DRIVERS } from "../../chips/catalogue/processors.js";
import { initialImage, readField, subAddresses, writeField } from "../../chips/register-map.js";
import { CaptureInterpreter } from "../../junglectl/interpretation/interpreter.js";
import { untakenRemarks } from "../../junglectl/link/import.js";
import { useCommandLine } from "../support/cli.js";
import { CHIPS, isPhilips, makeRig, recordBus } from "../support/rig.js";
import { CHIP, write } from "./exports.js";

function interpret(transfers, ...setUp) {
  const interpreter = new CaptureInterpreter(...setUp);
  for (const transfer of transfers) interpreter.add({ timeMs: transfer.startMs ?? null, ...transfer });
  return interpreter.finish();
}

function captureOf(chip, ...lines) {
  const rig = makeRig(chip);
  const bus = recordBus(rig);
  rig.powerUp();
  for (const line of lines) rig.ask(line);
  rig.set.advance(600);
  return bus;
}

/** The chip's initial table with some fields changed, sent twice. */
function tableOf(chip, changes, address = undefined) {
  const { map } = DRIVERS.find(({ name }) => name === chip);
  const image = initialImage(map);
  for (const [name, value] of Object.entries(changes)) writeField(image, map.fields[name], value);
  const table = subAddresses(map).map((register) => write(address ?? map.address, register, image[register]));
  return [...table, ...table];
}

describe("a capture of another chip", () => {
  for (const captured of CHIPS) {
    it(`is known for an ${captured}'s by every other`, () => {
      const capture = captureOf(captured);
      assert.deepEqual(interpret(capture, captured).contradictions, []);
      for (const fitted of CHIPS.filter((chip) => chip !== captured)) {
        if (isPhilips(fitted) !== isPhilips(captured)) {
          assert.throws(() => interpret(capture, fitted), /has no write to the/);
          continue;
        }
        const { contradictions, notes } = interpret(capture, fitted);
        assert.match(contradictions[0], new RegExp(`fits the ${captured} better than the ${fitted}`, "i"));
        assert.doesNotMatch(notes.join(), /confirms/);
      }
    });
  }

  it("is not what a capture that starts late, or has one odd bit, is taken for", () => {
    const table = tableOf("m52779sp", {});
    assert.deepEqual(interpret(table.slice(3, 15), "m52779sp").contradictions, []);
    assert.doesNotMatch(
      interpret([...table, write(CHIP, 0x11, 0x60)], "m52779sp").contradictions.join(),
      /fits the/,
    );
  });
});

describe("a captured value at a dangerous end", () => {
  for (const [chip, name, dangerous, sound] of [
    ["m52779sp", "cut-off-red", 255, 200],
    ["m52779sp", "v-size", 0, 7],
    ["m52779sp", "v-size", 63, 57],
    ["m52779sp", "v-position", 0, 31],
    ["m52727sp", "cut-off-green", 230, 0],
    ["m52300bsp", "cut-off-blue", 127, 100],
    ["la76850", "sub-brightness", 127, 100],
    ["la76850", "v-position", 63, 50],
  ]) {
    it(`is called out for the ${chip}'s ${name} at ${dangerous}, and not at ${sound}`, () => {
      const at = (value) => interpret(captureOf(chip, `set ${name} ${value}`), chip).contradictions;
      assert.match(at(dangerous).join("\n"), new RegExp(`^${name} is ${dangerous} of .* dangerous[^\n]*$`));
      assert.deepEqual(at(sound), []);
    });
  }
});

describe("a captured field that differs from the initial table", () => {
  for (const { name: chip, map, controls } of DRIVERS) {
    it(`is carried over or named, for every bit of the ${chip}`, () => {
      const plain = interpret(tableOf(chip, {}), chip);
      for (const [name, field] of Object.entries(map.fields).filter(
        ([, { register }]) => register !== null,
      )) {
        const own = controls.filter(({ fields }) => fields.includes(name));
        for (let bit = 0; bit < field.width; bit++) {
          const value = readField(initialImage(map), field) ^ (1 << bit);
          const result = interpret(tableOf(chip, { [name]: value }), chip);
          const moved = own.some((control) => result.controls[control.name] !== plain.controls[control.name]);
          // A scale of 100 cannot tell every two neighbours of 128 apart.
          const rounded = bit === 0 && field.width === 7 && own[0]?.kind === "picture";
          const named =
            [...result.ignored, ...plain.ignored].includes(name) ||
            result.notes.join().includes(`${name} ${value} (`);
          assert.ok(moved || rounded || named, `${name} ${value}`);
          for (const { name: control } of own) {
            if (control in plain.controls && !(control in result.controls))
              assert.match(result.notes.join(), new RegExp(`no settled value for.*${control}|other systems`));
          }
        }
      }
    });
  }

  it("is named with the way to keep it, and no longer once the profile has it", () => {
    const capture = tableOf("la76850", { hFrequency: 30, flybackBlanking: 0, ablDefeat: 1, countDown: 5 });
    const { controls, leftOut, notes } = interpret(capture, "la76850");
    assert.deepEqual([controls["flyback-blanking"], controls["non-standard"]], [0, 1]);
    assert.deepEqual(leftOut, [
      { field: "hFrequency", captured: 30, initial: 63, setBy: "profile" },
      { field: "countDown", captured: 5, initial: 0, setBy: "mode" },
      { field: "ablDefeat", captured: 1, initial: 0, setBy: null },
    ]);
    assert.match(notes.join(), /"initial": VALUE.*hFrequency 30 \(the initial table has 63\)/);
    const kept = interpret(capture, "la76850", { hFrequency: { initial: 30 } });
    assert.deepEqual(kept.leftOut, leftOut.slice(1));
  });

  it("is named when the set has no control for it, or its limits hold it back", () => {
    const rows = [
      { name: "v-size", captured: 50, value: 40 },
      { name: "h-phase", captured: 7, value: 7 },
    ];
    assert.deepEqual(untakenRemarks({ controls: { "v-size": 50, "h-phase": 7, "trap-bypass": 1 } }, rows), [
      "v-size was 50, and is held at the board's limit of 40.",
      "Left out, since this firmware has no such control: trap-bypass 1.",
    ]);
  });
});

describe("a capture read with a profile's corrections", () => {
  it("finds the chip at its address, and a field above the table", () => {
    const capture = [...tableOf("la76850", { vSize: 70 }, 0x45), write(0x45, 0x20, 0x05)];
    assert.match(interpret(capture, "la76850", {}, 0x45).contradictions[0], /20H.*fields of unknown place/);
    const result = interpret(capture, "la76850", { overModulationLevel: { register: 0x20 } }, 0x45);
    assert.deepEqual(
      [result.controls["v-size"], result.contradictions, result.leftOut[0].captured],
      [70, [], 5],
    );
  });

  it("names a drive by its gun", () => {
    const { controls } = interpret(tableOf("m52727sp", { driveRed: 40 }), "m52727sp", {
      driveRed: { gun: "green" },
    });
    assert.deepEqual([controls["drive-green"], controls["drive-red"]], [40, undefined]);
  });
});

describe("junglectl import", () => {
  const cli = useCommandLine();

  it("stores a contradicted capture only with --force", () => {
    const stored = () => cli.json("get cut-off-blue --sim --flash tv.bin").value;
    cli.json("status --sim --chip la76850 --trace la.vcd");
    cli.refuses(
      "import la.vcd --yes --sim --flash tv.bin",
      1,
      /nothing was stored.*fits the LA76850 better.*--force/,
    );
    const { contradictions, controls, saved } = cli.json(
      "import la.vcd --dry-run --force --sim --flash tv.bin",
    );
    assert.deepEqual([contradictions.length > 1, saved, stored()], [true, false, 16]);
    assert.equal(cli.json("import la.vcd --force --sim --flash tv.bin").saved, true);
    assert.equal(stored(), controls["cut-off-blue"]);
  });
});
