import assert from "node:assert/strict";
import { DRIVERS } from "../../chips/catalogue/processors.js";
import type { FieldOverrides, Mode } from "../../chips/chip.js";
import {
  CaptureInterpreter,
  type Interpretation,
  type Transfer,
} from "../../junglectl/interpretation/interpreter.js";
import { boot, openChip } from "../support/chips.js";
import { isPhilips } from "../support/rig.js";
import { CHIP, EVENING, read, refusal, refused, write } from "./exports.js";

function interpret(chip: string, transfers: readonly Transfer[], overrides?: FieldOverrides): Interpretation {
  const interpreter = new CaptureInterpreter(chip, overrides);
  for (const transfer of transfers) interpreter.add(transfer);
  return interpreter.finish();
}

const set = (...bytes: number[]): Transfer => write(CHIP, ...bytes);
const at = (timeMs: number, transfer: Transfer): Transfer => ({ ...transfer, timeMs });
const times = (count: number, transfer: Transfer): Transfer[] => Array(count).fill(transfer);
const contrasts = (...levels: number[]): Transfer[] => levels.map((level) => set(0x05, level));
const percent = (level: number): number => Math.round((level * 100) / 127);

const VIEWING: Mode = {
  blank: false,
  mute: false,
  lineDrive: true,
  input: "tuner",
  decoder: "NTSC-3.58",
  colour: "NTSC-3.58",
  fieldHz: 60,
  forceFieldRate: true,
  soundKHz: null,
  ifKHz: null,
  serviceLine: false,
  pattern: "none",
};

/** The M52779SP, showing a picture. */
const SHOWING = EVENING.slice(0, 8);
const LA76850_TABLE = [
  set(0x00, 0xbf, 0x0e, 0x46, 0x22, 0x92, 0x85, 0x38, 0, 0, 0, 0, 0x30, 0, 0x3c, 0x40, 0xd0),
  set(0x10, 0x40, 0, 0, 0, 0x42, 0, 0x40, 0, 0, 0x04, 0, 0, 0x28, 0x20, 0x14, 0x80),
];

for (const { name, controls, abilities } of DRIVERS) {
  const chipName = name;
  describe(`a capture of the ${name}`, () => {
    const used = controls.filter(({ colours }) => !colours || colours.includes("NTSC-3.58"));
    // These percentages survive a register of six bits, and the first two one of four.
    const wanted = Object.fromEntries(
      used.map(({ name, kind, max }, index) => [
        name,
        kind === "picture"
          ? [40, 60, 70][name === "sharpness" && isPhilips(chipName) ? 1 : index % 3]
          : Math.ceil(max / 3),
      ]),
    );

    function traffic(...endings: Partial<Mode>[]): Transfer[] {
      const transfers: Transfer[] = [];
      const chip = openChip(name, {
        write: (to, bytes) => transfers.push(write(to, ...bytes)) > 0,
        // Out of reset, with the crystal bits echoed.
        read: (_, into) => isPhilips(name) && (into.set([0, 3]), true),
      });
      boot(chip);
      for (const [control, value] of Object.entries(wanted)) chip.setControl(control, value);
      for (const [index, change] of endings.entries()) {
        chip.apply({ ...VIEWING, ...change });
        if (index === 1) for (const control of used) chip.setControl(control.name, 0);
      }
      return transfers;
    }

    it("gives back every control that the driver sent", () => {
      const result = interpret(name, traffic({}));
      assert.deepEqual(result.controls, wanted);
      assert.deepEqual(result.contradictions, []);
      assert.equal(result.fieldHz, abilities.forcesFieldRate ? 60 : null);
    });

    for (const ending of [
      { blank: true, mute: true, lineDrive: false },
      isPhilips(name) ? { pattern: "half" } : { serviceLine: true },
    ]) {
      it(`takes nothing written after ${Object.keys(ending).join(", ")}`, () => {
        assert.deepEqual(interpret(name, traffic({}, ending, ending)).controls, wanted);
      });
    }

    it("yields its alignment though the picture never shows", () => {
      const result = interpret(name, traffic({ blank: true }));
      assert.deepEqual(result.controls, wanted);
      assert.match(result.notes.join("\n"), /never shows a normal picture/);
    });
  });
}

describe("the settled values", () => {
  it("come from before a switch-off", () => {
    const { controls, ignored, contradictions, fieldHz, writes } = interpret("m52779sp", EVENING);
    assert.deepEqual(controls, interpret("m52779sp", SHOWING).controls);
    assert.deepEqual(
      ["contrast", "volume", "v-size", "h-phase", "trap-fine", "peak-acl"].map((name) => controls[name]),
      [76, 38, 45, 7, 3, 10],
    );
    assert.deepEqual([ignored, contradictions, fieldHz, writes], [["videoMute", "hStop"], [], 50, 14]);
  });

  const polls = times(50, read(0x60, 0x40));
  const fades: [string, Transfer[], number][] = [
    ["a last change", contrasts(48), 48],
    ["a few steps down", contrasts(95, 94, 93, 92), 92],
    ["a step and a mute", contrasts(90, 0), 90],
    ["a fade that the capture cuts short", contrasts(80, 60, 40, 20), 96],
    ["a fade that a blank cuts short", [...contrasts(80, 60, 40, 20), set(0x0b, 0x67), ...polls], 96],
    ["a slow fade", contrasts(72, 48, 24, 0).flatMap((step) => [step, ...polls]), 96],
    ["a fade and half the way back", contrasts(48, 0, 20, 40), 96],
    ["a fade and a new level", [...contrasts(48, 0, 20, 40), ...polls], 40],
    ["a rest in traffic, then a fade", [...contrasts(80, 64), ...polls, ...contrasts(48, 32, 16, 0)], 64],
    [
      "a rest in time, then a fade",
      [at(0, set(5, 64)), ...contrasts(48, 32, 16, 0).map((it) => at(900, it))],
      64,
    ],
  ];
  for (const [story, ending, level] of fades) {
    it(`survive ${story}`, () => {
      assert.equal(interpret("m52779sp", [...SHOWING, ...ending]).controls.contrast, percent(level));
    });
  }

  it("leave out a volume that was only ever 0, but not a sharpness", () => {
    assert.deepEqual(interpret("m52779sp", [set(0x03, 0, 0)]).controls, { sharpness: 0 });
  });

  it("leave out a control that was seen only in part, refused, or written for the service line", () => {
    const capture = [
      at(0, set(0x10, 0x31)),
      refused(CHIP),
      set(0x11),
      at(10, set(0x0a, 0x40)),
      at(10, set(0x0b, 0x20)),
    ];
    const { controls, ignored } = interpret("m52779sp", [
      ...capture,
      at(2000, set(0x13, 0x08)),
      set(0x11, 1),
    ]);
    assert.deepEqual(Object.keys(controls).sort(), [
      "brightness",
      "drive-red",
      "h-frequency-down",
      "v-position",
    ]);
    assert.deepEqual(ignored, ["service"]);
  });

  it("follow a table that is sent blanked and then corrected", () => {
    const defaults = Array.from({ length: 0x14 }, (_, register) =>
      set(register, register === 0x0b ? 0x60 : 0x20),
    );
    assert.equal(interpret("m52779sp", [...defaults, set(0x00, 0x15)]).controls["rf-agc"], 0x15);
  });

  it("leave out what follows a test mode", () => {
    const result = interpret("la76850", [
      ...LA76850_TABLE,
      ...LA76850_TABLE,
      set(0x06, 0x78),
      set(0x02, 0x7f),
    ]);
    assert.deepEqual(
      [result.controls["v-size"], result.ignored, result.contradictions],
      [0x46, ["vTest"], []],
    );
  });

  it("follow a profile's overrides", () => {
    const overrides = { vSize: { register: 0x07 }, videoMute: { inverted: true } };
    const { controls, ignored } = interpret("LA76850", [set(0x01, 0x2e), set(0x07, 0x33)], overrides);
    assert.deepEqual([controls["v-size"], ignored], [0x33, []]);
  });
});

describe("the captured signal", () => {
  const systemControls = (...ending: Transfer[]): string[] =>
    Object.keys(interpret("m52779sp", [...SHOWING, ...ending]).controls).filter((name) =>
      /^(tint|luma-delay(-358|-secam)?)$/.test(name),
    );

  it("chooses the controls of its colour system", () => {
    assert.deepEqual(systemControls(), ["luma-delay"]);
    assert.deepEqual(systemControls(read(CHIP, 0xcd)), ["tint", "luma-delay-358"]);
    assert.deepEqual(systemControls(set(0x06, 0x01), set(0x09, 0x39)), ["luma-delay-secam"]);
  });

  it("has the field rate of the last picture, not of the next or of none", () => {
    const rateAfter = (...ending: Transfer[]) => interpret("m52779sp", [...SHOWING, ...ending]).fieldHz;
    const change = [read(CHIP, 0xc0), set(0x0b, 0x67), read(CHIP, 0xc0)];
    assert.equal(rateAfter(...change), 50);
    assert.equal(rateAfter(...change, set(0x0b, 0x27), set(0x0b, 0x67)), 60);
    assert.equal(rateAfter(...times(9, read(CHIP, 0x80)), ...times(9, read(CHIP, 0xff))), 50);
  });

  it("has the forced count-down's rate ahead of a guessed status", () => {
    const status = read(CHIP, 0x02, 0x01);
    assert.equal(interpret("la76850", [...LA76850_TABLE, status]).fieldHz, 60);
    assert.equal(interpret("la76850", [...LA76850_TABLE, status, set(0x06, 0x3d)]).fieldHz, 50);
  });
});

describe("the evidence on an inferred map", () => {
  it("says what agrees, and what was seen to move", () => {
    const { contradictions, notes } = interpret("la76850", [
      ...LA76850_TABLE,
      read(CHIP, 0, 1),
      set(0x02, 0x47),
    ]);
    assert.deepEqual(contradictions, []);
    assert.match(notes[0], /confirms.*32 of the map's 32 registers.*no bit lies outside.*status/);
    assert.match(notes[1], /these changed: v-size\./);
  });

  const elsewhere = Array.from({ length: 20 }, (_, register) => write(0x44, register, 0));
  const doubts: [Transfer[], RegExp][] = [
    [[...LA76850_TABLE, set(0x1f, 0x80, 1, 2)], /wrote to 20H, 21H, which the map lacks/],
    [[...LA76850_TABLE, set(0x08, 0x41)], /08H \(left at 41H\) uses D6, D0/],
    [[set(0x0b, 0xb0), ...LA76850_TABLE.slice(1)], /rgbTest in 0BH.*guessed place may be wrong/],
    [[...LA76850_TABLE, read(CHIP, 0x12)], /status of length 1; the map has length 2/],
    [[...LA76850_TABLE, set(0x02, 0x02)], /v-size is 2 of 127, far from the usual 64/],
    [[...LA76850_TABLE, ...times(3, refused(CHIP))], /left 3 of 5 transfers unanswered/],
    [[set(0x02, 0x40), ...elsewhere], /44H \(88H in 8 bits\) was sent 20 .* may be at that address/],
  ];
  for (const [capture, doubt] of doubts) {
    it(`reports ${doubt.source}`, () => {
      const { contradictions } = interpret("la76850", capture);
      assert.equal(contradictions.length, 1);
      assert.match(contradictions[0], doubt);
    });
  }

  it("names the addresses when the chip is never written", () => {
    assert.throws(
      () => interpret("la76850", [...elsewhere, refused(CHIP)]),
      refusal(/no write to the LA76850 at 5DH.*seen: 44H \(88H in 8 bits\), 5DH .* unanswered.*is a guess/),
    );
  });
});
