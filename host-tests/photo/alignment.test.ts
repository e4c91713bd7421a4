import assert from "node:assert/strict";
import { cameraLoop, isAligned, MOST_PHOTOS } from "../../bench/camera.js";
import { CameraAlignment } from "../../junglectl/camera-loop/alignment.js";
import { OWN_GRID } from "../../junglectl/camera-loop/crosshatch.js";
import { pathAsTyped } from "../../junglectl/files/typed-path.js";
import { toJpeg } from "./photo-file.js";
import { showSource } from "../../junglectl/simulation/camera/show-source.js";
import { TubeCamera } from "../../junglectl/simulation/camera/tube-camera.js";
import { referenceBoard } from "../../junglectl/simulation/reference-boards.js";
import { SimConnection } from "../../junglectl/simulation/sim-connection.js";
import { figuresOf } from "../../simulator/raster.js";
import { useCommandLine } from "../support/cli.js";
import { CHIPS, powerCycle } from "../support/rig.js";

const SEED = 7;

/** A set with a crosshatch on it. Its photos' figures are the tube model's own, which is quicker. */
async function showing(chip) {
  const connection = new SimConnection({ chip, seed: SEED });
  const { rig } = connection;
  rig.powerUp();
  await showSource(connection, rig.set);
  let shots = 0;
  const figures = () => {
    const truth = figuresOf(rig.set.deflection.raster(rig.set.chip.fieldHz));
    return { ...truth, widthPercent: truth.widthPercent + 1e-6 * shots++ };
  };
  const saved = (name) => rig.list("controls").rows.find((row) => row.name === name).saved;
  return { connection, rig, figures, saved };
}

async function finish(alignment, figures) {
  while (!(await alignment.take(figures(), OWN_GRID)));
  return alignment.save();
}

describe("aligning from photos", () => {
  for (const chip of CHIPS) {
    it(`brings the ${chip} within 1% or one step`, async () => {
      const { judged, photos } = await cameraLoop(chip, 1);
      assert.ok(judged.length > 0 && judged.every(isAligned), JSON.stringify(judged));
      assert.ok(photos <= MOST_PHOTOS, `${photos} photos`);
    });
  }

  it("uses a small photo that is crowded with thick lines and dots", async () => {
    const { photos, result } = await cameraLoop("tda8376", 61);
    assert.equal(photos, result.rounds);
  });

  it("saves its own controls, and not what the owner was only trying", async () => {
    const { connection, rig, figures, saved } = await showing("m52779sp");
    const contrast = saved("contrast");
    rig.ask("try contrast 11");
    const { controls } = await finish(await CameraAlignment.begin(connection), figures);
    powerCycle(rig);
    assert.deepEqual([saved("v-size"), saved("contrast")], [controls["v-size"], contrast]);
  });

  it("stays within the profile's limits, and says what is left", async () => {
    const { connection, rig, figures } = await showing("m52779sp");
    const { value } = rig.ask("get v-size");
    const profile = { ...referenceBoard("m52779sp").profile, limits: { "v-size": [value, value] } };
    rig.ask(`board load ${JSON.stringify(profile)}`);
    rig.ask("power on");
    const alignment = await CameraAlignment.begin(connection);
    const { controls, left } = await finish(alignment, () => ({ ...figures(), rotationDegrees: 2 }));
    assert.equal(controls["v-size"], alignment.trial.before["v-size"]);
    const told = left.map(({ text }) => text).join("\n");
    assert.match(told, /Height.*v-size is at its limit/);
    assert.match(told, /Rotation is 2.0°.*no register moves it; it is the yoke's/);
  });

  it("does not act on a photo from before its last move, or of another input", async () => {
    const { connection, rig, figures } = await showing("tda8376");
    const alignment = await CameraAlignment.begin(connection);
    const [first, second] = [figures(), figures()];
    await alignment.take(first, OWN_GRID);
    const registers = rig.set.chip.functions().width;
    for (const stale of [first, second])
      await assert.rejects(alignment.take(stale, OWN_GRID), /before the controls moved/);
    assert.equal(rig.set.chip.functions().width, registers);
    rig.ask("tune 175250");
    await assert.rejects(alignment.take(figures(), OWN_GRID), /now shows tuner.*go back to av/);
  });

  it("puts the old values back when it is given up", async () => {
    const { connection, rig, figures } = await showing("tda8376");
    const before = rig.set.chip.functions();
    const alignment = await CameraAlignment.begin(connection);
    await alignment.take(figures(), OWN_GRID);
    assert.notDeepEqual(rig.set.chip.functions(), before);
    await alignment.trial.takeBack();
    assert.deepEqual(rig.set.chip.functions(), before);
  });

  it("refuses to align a picture that is squeezed for 16:9", async () => {
    const { connection, rig } = await showing("tda8376");
    rig.ask("set widescreen 1");
    await assert.rejects(CameraAlignment.begin(connection), /widescreen is changing the picture's size/);
  });
});

describe("junglectl align camera", () => {
  const cli = useCommandLine();

  it("renders its own photos with --sim, and what it found is kept", () => {
    const { controls, truth } = cli.json(`align camera --sim --seed ${SEED} --flash tv.bin`);
    assert.ok(
      truth.before.heightErrorPercent > 1 && truth.after.heightErrorPercent <= 1,
      JSON.stringify(truth),
    );
    assert.equal(cli.json("get v-size --field-hz 50 --sim --flash tv.bin").value, controls["v-size"]);
  });

  it("takes photos by name, goes on past a bad one, and can be cancelled or told to keep", async () => {
    const { rig } = await showing("m52779sp");
    cli.write("my photo.jpg", toJpeg(new TubeCamera(rig.set, SEED).take(OWN_GRID)));
    cli.write("notes.jpg", "no photo");
    const line = `align camera notes.jpg --sim --seed ${SEED}`;
    const cancelled = cli.run(line, "'my photo.jpg'\ncancel\n");
    assert.match(
      cancelled.stderr,
      /Not used: .*not a JPEG[^]*Photo 1: moved[^]*given up; the old values are back/,
    );
    assert.equal(cancelled.status, 1);
    const { rounds, confirmed } = cli.json(line, "my photo.jpg\nkeep\n");
    assert.deepEqual([rounds, confirmed], [1, false]);
    const path = cli.path("my photo.jpg");
    assert.equal(pathAsTyped(path.replace(" ", "\\ ")), path);
  });
});
