/**
 * From a checked set to a right picture. Black comes first, as the screen control changes the beam current and with
 * it the size. White comes last, as it is judged against black, on the full raster.
 */
import { chipInfo } from "../../../chips/catalogue/processors.js";
import type { Control } from "../../../chips/chip.js";
import type { Profile } from "../../../modules/board/profile.js";
import { BLACK_LEVELS } from "../../../modules/picture/service-line.js";
import { Refusal } from "../../../modules/support/refusal.js";
import { testFieldHz, type TubeState } from "../fitted-set.js";
import { type Limits, widened } from "../limits.js";
import type { Option } from "../presenter.js";
import { align, moveControls } from "./procedure.js";
import { goOn, type SetParts, type Step, tell } from "./step.js";
import { signalInWords } from "./trials.js";

/** Size before position, and both before shape. */
const GEOMETRY_ORDER = ["v-size", "v-slope", "v-position", "v-phase", "h-size", "h-phase"];

interface Method extends Option {
  run(): Promise<void>;
}

function controlsOf({ chip, fields }: Profile, wanted: (control: Control) => boolean): Control[] {
  return chipInfo(chip, fields).controls.filter(wanted);
}

export async function chooseSource({ presenter, set }: SetParts, tube: TubeState): Promise<void> {
  const { inputs } = set.profile;
  tell(
    presenter,
    "Connect a source with a steady picture, such as a test card from a console or a pattern generator.",
  );
  for (;;) {
    const input = await presenter.choose("Which input is it on?", [
      ...inputs.map(({ name }) => ({ id: name, label: name })),
      { id: "skip", label: "Go on without one" },
    ]);
    if (input === "skip") return;
    await set.switchOn(tube);
    if (input !== "tuner") {
      const needs = { input, fieldHz: testFieldHz(set.profile) };
      set.target.simulated?.oblige({ stage: "source", percent: 0, needs });
    }
    await set.ask("input", input);
    const status = await set.status();
    if (status.locked) return;
    tell(presenter, `${signalInWords(status)} Check the source and its cable.`, "problem");
  }
}

/** The limits that would give more room to those of the controls that have reached theirs. */
async function widerLimits(
  { set }: SetParts,
  controls: readonly Control[],
  problem: string,
): Promise<Limits> {
  const { limits } = set.profile;
  const rows = await set.controls();
  const wider: Limits = {};
  for (const control of controls.filter(({ name }) => limits[name])) {
    const { name } = control;
    // A procedure that fails has put the old value back, so only its words tell where it got to.
    const reached = new RegExp(`${name} is at its limit of (\\d+)`).exec(problem)?.[1];
    const limit = widened(
      limits[name],
      Number(reached ?? rows.find((row) => row.name === name)!.value),
      control,
    );
    if (limit) wider[name] = limit;
  }
  return wider;
}

/** Offers the methods until the owner is content, and wider limits once one of the controls needs them. */
async function adjust(
  parts: SetParts,
  controls: readonly Control[],
  methods: readonly Method[],
): Promise<void> {
  const { presenter, set } = parts;
  let wider: Limits = {};
  for (let hasTried = false; ; hasTried = true) {
    const room = Object.entries(wider).map(([name, range]) => `${name} to ${range.join("-")}`);
    const choice = await presenter.choose(hasTried ? "Is it right now?" : "How will you set it?", [
      ...methods,
      ...(room.length > 0
        ? [{ id: "widen", label: `Widen ${room.join(", ")}. The set goes to standby` }]
        : []),
      { id: "done", label: hasTried ? "It is right" : "It is right as it is" },
    ]);
    if (choice === "done") return;
    let problem = "";
    if (choice === "widen") {
      await set.load({ ...set.fitting.profile, limits: { ...set.profile.limits, ...wider } });
    } else {
      await set.switchOn("lit");
      try {
        await methods.find(({ id }) => id === choice)!.run();
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        tell(presenter, (problem = error.message), "problem");
      }
    }
    wider = await widerLimits(parts, controls, problem);
  }
}

async function offeredProcedures(
  parts: SetParts,
  labels: Readonly<Record<string, string>>,
): Promise<Method[]> {
  const { procedures } = await parts.set.ask<{ procedures: string[] }>("procedures");
  return procedures
    .filter((id) => labels[id])
    .map((id) => ({ id, label: labels[id], run: () => align(parts, id) }));
}

function byEye(parts: SetParts, controls: readonly Control[]): Method {
  const names = controls.map(({ name }) => name);
  return { id: "eye", label: "Move the controls by eye", run: () => moveControls(parts, names, "set") };
}

const RAISE_SCREEN = "Turn the screen (G2) control up slowly, towards your mark.";
const STOP_IF =
  "Turn it down again at once if you see a single bright line or spot, or a bright wash of one colour.";

export const FIRST_LIGHT: Step<SetParts> = {
  id: "light",
  stage: "Picture",
  title: "First light",
  async run(parts) {
    const { presenter, set } = parts;
    await set.switchOn("lit");
    if (!(await set.status()).locked) await chooseSource(parts, "lit");
    tell(presenter, `${RAISE_SCREEN} Stop as soon as you see a dim picture.`);
    tell(presenter, STOP_IF, "caution");
    const seen = await presenter.choose("What do you see?", [
      { id: "picture", label: "A picture, though its size or colour may be wrong" },
      { id: "bright", label: "A line, a spot or a bright wash: switch off" },
      { id: "dark", label: "Nothing, even at the mark" },
    ]);
    if (seen === "picture") return;
    await set.switchOff();
    throw new Refusal(
      seen === "bright"
        ? "the set is off. Turn the screen control down, and check the vertical stage and the video outputs"
        : "the set is off. Turn the screen control down, and check the heater, the line drive and the blanking",
    );
  },
};

export const BLACK: Step<SetParts> = {
  id: "black",
  stage: "Picture",
  title: "Cut-off: the black level",
  async run(parts) {
    const { presenter, set } = parts;
    tell(
      presenter,
      "Cut-off is the level at which the tube just goes dark. Set it first, in a dim room, on a warm set.",
    );
    const methods = await offeredProcedures(parts, {
      "cut-off": "Balance the three guns on a dim line",
      "sub-brightness": "Set the black level on a black picture",
    });
    if (methods.length > 0)
      return adjust(
        parts,
        controlsOf(set.profile, ({ name }) => BLACK_LEVELS.includes(name)),
        methods,
      );
    tell(
      presenter,
      "This chip balances its guns by itself. Set the screen control so that black is just dark, with no slanting lines.",
    );
    await set.switchOn("lit");
    await goOn(presenter, "Is black just dark?", "It is");
  },
};

export const GEOMETRY: Step<SetParts> = {
  id: "geometry",
  stage: "Picture",
  title: "Geometry: size and position",
  async run(parts) {
    const rank = ({ name }: Control): number => [...GEOMETRY_ORDER, name].indexOf(name);
    const controls = controlsOf(parts.set.profile, ({ kind }) => kind === "geometry").sort(
      (a, b) => rank(a) - rank(b),
    );
    tell(
      parts.presenter,
      "Show a grid or a test card. Set the height first, then the position, then the shape, until the picture just " +
        "overfills the screen. This sets the field rate of the source, 50 or 60 Hz; the other has values of its own.",
    );
    await adjust(parts, controls, [
      byEye(parts, controls),
      {
        id: "ruler",
        label: "Read off the overscan ruler, from the page's Patterns",
        run: () => align(parts, "guided"),
      },
    ]);
  },
};

export const WHITE: Step<SetParts> = {
  id: "white",
  stage: "Picture",
  title: "White balance",
  async run(parts) {
    const { presenter, set } = parts;
    const drives = controlsOf(set.profile, ({ name }) => name.startsWith("drive-"));
    tell(
      presenter,
      "Black and size are right, so the contrast now goes up to its usual level. Show a white picture.",
    );
    const [{ initial }] = controlsOf(set.profile, ({ name }) => name === "contrast");
    await set.switchOn("lit");
    await set.ask("set", "contrast", initial);
    const methods = await offeredProcedures(parts, {
      drive: "Take the tint out of white",
      "beam-limit": "Keep a white picture from swelling",
    });
    await adjust(parts, drives, methods.length > 0 ? methods : [byEye(parts, drives)]);
  },
};

export const YOKE_TARGET: Step<SetParts> = {
  id: "yoke",
  stage: "Picture",
  title: "The yoke sensor",
  async run({ presenter, set }) {
    tell(
      presenter,
      "The sensor can remember the picture's height and position, and the set can then restore them by itself.",
    );
    const choice = await presenter.choose("Is the picture as you want it?", [
      { id: "remember", label: "Yes: remember it" },
      { id: "skip", label: "Leave this for later" },
    ]);
    if (choice === "skip") return;
    await set.switchOn("lit");
    await set.ask("align", "capture");
  },
};

/** With a capture, the factory's values are in, and only the knob that was turned down is not where it was. */
export const SCREEN_CONTROL: Step<SetParts> = {
  id: "screen",
  stage: "Picture",
  title: "The factory's picture",
  async run({ presenter, set }) {
    await set.switchOn("lit");
    tell(
      presenter,
      "Turn the screen control the rest of the way to your mark. The picture should now be as it used to be.",
    );
    await goOn(presenter, "Is it at the mark?", "It is");
  },
};
