import assert from "node:assert/strict";
import { DRIVERS, VERSIONS } from "../../chips/catalogue/processors.js";
import { fieldMax, initialImage, subAddresses, writeField } from "../../chips/register-map.js";
import { PhilipsBench, VERSIONS as PHILIPS_VERSIONS } from "../simulator/philips-bench.js";
import { times, Workbench } from "../simulator/workbench.js";
import { bootBytes, openChip } from "../support/chips.js";
import { asVariantA, isPhilips, poweredRig } from "../support/rig.js";

/** What the chip model calls a field, where that is not the driver's name. */
const FAMILY = {
  externalAudio: "audioSwitch",
  externalVideo: "externalInput",
  lumaDelay: "delayTime",
  lumaDelayFine: "delayFine",
  service: "serviceSwitch",
};
const PHILIPS = {
  insetSource: "pipSource",
  deInterlace: "deinterlace",
  system: "colourMode",
  hPhase: "hShift",
  hSize: "width",
  pincushion: "parabola",
  wideWindow: "searchWindow",
  identDefeat: "identOff",
  vSize: "vAmplitude",
  widthTracking: "ehtTracksWidth",
  vSCorrection: "sCorrection",
  halfBlank: "serviceBlanking",
  overvoltageStop: "overvoltageStops",
  vPosition: "vShift",
  compositeOnY: "yIsComposite",
  videoMute: "rgbBlanking",
  rgbInsert: "rgb1Insertion",
  rgbInsert2: "rgb2Insertion",
  vZoom: "zoom",
};
const MODEL_NAMES = {
  tda8376: PHILIPS,
  tda8366: { ...PHILIPS, ifGainDown: "lowIfGain", rfAgc: "rfAgcDelay" },
  m52779sp: {
    ...FAMILY,
    rfAgc: "rfAgcDelay",
    ifVco: "vco",
    videoGainDown: "videoOutGainDown",
    sound45: "sound45MHz",
    aftDefeat: "defeat",
  },
  m52727sp: { ...FAMILY, peakAcl: "acl" },
  m52300bsp: {
    coring: "coringLevel",
    gamma: "gammaPoint",
    fleshTone: "fleshCorrection",
    service: "serviceSwitch",
    afcGain: "afcSpeed",
    blackStretch: "autoPedestal",
    noiseReduction: "lumaNoiseReduction",
  },
  la76850: {
    vSeparation: "vSeparationUp",
    countDown: "countDownMode",
    a2Sound: "a2Switch",
    coring: "coringGain",
    greyOsd: "grayMode",
    pattern: "crossBlackWhite",
    vBlankWide: "vBlankSwitch",
    flybackBlanking: "flybackBlankSwitch",
    shootWidth: "preOvershoot",
    gamma: "lumaGammaStart",
    ablDefeat: "brightAblDefeat",
    flatTemperature: "rgbTemperature",
    ablThreshold: "brightAblThreshold",
    volumeFilterOff: "volumeFilterDefeat",
    rfAgc: "rfAgcDelay",
    deEmphasis75: "deEmphasis",
    ifSystem: "vifSystem",
    soundSystem: "sifSystem",
  },
};

const PHILIPS_FIRST_BYTE = "wasReset is60Hz ycSync hLock overvoltage systemFound systemFound systemFound";

/** Each status byte from D7 down, typed from the datasheets and the guesses of docs/chips. "-" is an unused bit. */
const STATUS_BITS = {
  m52779sp: ["is60Hz coincidence aft aft systemFound systemFound systemFound colourFound"],
  m52727sp: ["is60Hz - killerOff ident systemFound systemFound systemFound identified"],
  m52300bsp: [],
  la76850: ["- - - rfAgcHigh ifUnlocked vTrigger is60Hz standardSync", "- - - - - - - hLock"],
  tda8376: [
    PHILIPS_FIRST_BYTE,
    "verticalFailure rgbActive rgbActive2 videoFound isVersionA - crystalsEcho crystalsEcho",
  ],
  tda8366: [PHILIPS_FIRST_BYTE, "verticalFailure rgbActive - videoFound aft aft - -"],
};

/** The sweep itself does these. */
const SWEPT_MISUSE = /crystal bits say|colour mode 111|line drive started at/;

for (const { name, variant, map, controls } of VERSIONS) {
  const edit = variant && asVariantA;
  const openBench = () =>
    isPhilips(name)
      ? new PhilipsBench(PHILIPS_VERSIONS[(variant ?? name).toUpperCase()]).load()
      : new Workbench(name).supply(true);
  const modelName = (field) => MODEL_NAMES[name][field] ?? field;
  const placed = Object.entries(map.fields).filter(([, field]) => field.register !== null);

  describe(`${variant ?? name} register map`, () => {
    it("moves the right function, and nothing else, over each field's range", () => {
      const { set, i2c } = openBench();
      const model = set.chip;
      const send = (image, register) =>
        assert.ok(i2c.write(map.address, Uint8Array.of(register, image[register])));
      for (const [fieldName, field] of placed) {
        const image = initialImage(map);
        for (const register of subAddresses(map)) send(image, register);
        const atRest = model.functions();
        for (let value = 0; value <= fieldMax(field); value++) {
          writeField(image, field, value);
          send(image, field.register);
          assert.deepEqual(model.functions(), { ...atRest, [modelName(fieldName)]: value }, fieldName);
        }
      }
      assert.deepEqual(
        model.misuse.filter((text) => !SWEPT_MISUSE.test(text)),
        [],
      );
    });

    it("has a field for every function of the model", () => {
      const model = openBench().set.chip;
      assert.deepEqual(
        placed.map(([field]) => modelName(field)).sort(),
        Object.keys(model.functions()).sort(),
      );
    });

    it("reads each status bit into its own field", () => {
      const fieldsSetBy = (byteIndex, mask) => {
        const read = (_, into) => ((into[byteIndex] = mask), true);
        const chip = openChip(name, { write: () => true, read });
        chip.readStatus();
        const rows = [...chip.registers.rows()].filter(
          ({ access, value }) => access === "status" && value !== 0,
        );
        return rows.map((row) => row.name).join() || "-";
      };
      assert.deepEqual(
        times(map.statusBytes, (byteIndex) =>
          times(8, (bit) => fieldsSetBy(byteIndex, 0x80 >> bit)).join(" "),
        ),
        STATUS_BITS[name],
      );
    });

    it("takes each control from end to end of its own fields", () => {
      const rig = poweredRig(name, { stations: [], edit });
      for (const control of controls.filter(
        ({ colours, forces }) => forces === undefined && (!colours || colours.includes(null)),
      )) {
        if (control.name === "volume") rig.ask("input av");
        rig.ask(`try ${control.name} 0`);
        const atZero = rig.set.chip.functions();
        rig.ask(`try ${control.name} ${control.max}`);
        const modeMask = 0xff << (control.modeBits ?? 0);
        const ends = (end) =>
          Object.fromEntries(
            control.fields.map((field) => [
              modelName(field),
              end * (control.name === "line-loop" ? 2 : fieldMax(map.fields[field]) & modeMask),
            ]),
          );
        assert.deepEqual(atZero, { ...atZero, ...ends(0) }, control.name);
        assert.deepEqual(rig.set.chip.functions(), { ...atZero, ...ends(1) }, control.name);
      }
    });
  });
}

describe("fields", () => {
  const { map } = DRIVERS[0];

  it("refuses a value that would spill into the next field", () => {
    for (const value of [64, -1, 1.5, NaN])
      assert.throws(() => writeField(initialImage(map), map.fields.driveRed, value), RangeError);
  });

  it("switches the sound along with the picture", () => {
    for (const chip of ["m52779sp", "m52727sp"]) {
      const rig = poweredRig(chip);
      const switches = ["av", "tuner", "yc"].map((input) => {
        rig.ask(`input ${input}`);
        return rig.set.chip.functions().audioSwitch;
      });
      assert.deepEqual(switches, [1, 0, 1], chip);
    }
  });

  it("lets a profile invert a guessed switch", () => {
    const inverted = { inverted: true };
    assert.equal(
      bootBytes("m52300bsp", { blankRed: inverted, blankGreen: inverted, blankBlue: inverted }).get(0x11),
      0x02,
    );
  });

  it("lets a profile move an inferred field, which takes its initial value along", () => {
    const written = bootBytes("la76850", {
      hBlankLeft: { register: 0x07, shift: 0 },
      fmLevel: { register: 0x1f, initial: 16 },
      overModulationLevel: { register: 0x1b },
    });
    assert.deepEqual(
      [written.get(0x04), written.get(0x07), written.get(0x1f), written.get(0x1b)],
      [0x10, 0x04, 0x90, 8],
    );
  });
});
