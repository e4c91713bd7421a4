import assert from "node:assert/strict";
import { encodeFrame, MAX_LINE_BYTES } from "../../modules/console/frames.js";
import { COMMAND_NAMES } from "../../modules/console/commands/index.js";
import { Refusal } from "../../modules/support/refusal.js";
import { ENCODERS } from "../remote/frames.js";
import { channels, makeRig } from "../support/rig.js";
import { hundredStations } from "../xs/activities.js";
import { useEmulatedSet } from "./activities.js";
import { displayWithFont } from "./emulated-set.js";

const CHIP = "m52779sp";
/** What the frame leaves of a line, with the longest id that the client makes here. */
const LONGEST_REQUEST = MAX_LINE_BYTES - encodeFrame("123", "").length;
/** One word, many words, a quoted one, options, and JSON that is deep or has many keys. */
const FILLINGS = [
  (length) => "x".repeat(length),
  (length) => "7".repeat(length),
  (length) => "1 ".repeat(length),
  (length) => `"${"\\u00e9".repeat(Math.floor((length - 2) / 6))}"`,
  (length) => `input=${"a".repeat(length)}`,
  (length) => '{"a":['.repeat(length),
];

function* outcomeOf(client, line) {
  try {
    yield* client.ask(line);
    return "ok";
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return `${error.kind}: ${error.message}`;
  }
}

describe("the built image under strain", () => {
  const activity = useEmulatedSet(CHIP, () => ({ stations: hundredStations(48_250) }));
  const twin = makeRig(CHIP, { stations: hundredStations(48_250) });

  activity("start", async (emulated) => {
    twin.powerUp();
    await emulated.plugIn();
    await emulated.junglectl("board load profile.json");
    await emulated.junglectl("power on");
  });

  activity("X-ray", async (emulated) => {
    const { set } = emulated;
    set.setFault("xray", true);
    const tookMs = await emulated.until(() => !set.supplyOn, 120);
    assert.ok(tookMs >= 90, `it tripped after ${tookMs} ms, within the debounce time`);
    set.setFault("xray", false);
    assert.equal((await emulated.rows("log"))[0].code, "xray");
    assert.equal((await emulated.junglectl("power on")).power, "on");
  });

  activity("a stuck bus", async (emulated) => {
    const { set } = emulated;
    set.bus.stickSda(7);
    await emulated.until(() => !set.bus.isSdaStuck, 100);
    await emulated.wait(500);
    assert.equal((await emulated.ask("status")).power, "on");
    set.bus.stickSda(Infinity);
    await emulated.until(() => !set.supplyOn, 300);
    assert.equal((await emulated.rows("log"))[0].code, "bus");
    set.bus.release();
    assert.equal((await emulated.junglectl("power on")).power, "on");
  });

  activity("every infrared protocol as edges", async (emulated) => {
    for (const [protocol, encode] of Object.entries(ENCODERS)) {
      const address = { "NEC-extended": 0x1234, Grundig: 0 }[protocol] ?? 5;
      const frame = encode(address, 21);
      // As close together as a held SIRC-20 key's frames can be. RECS80 has longer spaces within one.
      const gapUs = protocol === "RECS80" ? 40_000 : 6600;
      await emulated.sendInfrared([...frame, gapUs, ...frame, gapUs, ...frame]);
      const { summary } = await emulated.converse((client) => client.list("remotes"));
      assert.equal(summary.lastCode, `${protocol} ${address} 21`);
    }
  });

  activity("scans of 200 programmes", async (emulated) => {
    await emulated.junglectl("scan --sweep");
    twin.ask("scan sweep");
    for (const { set } of [emulated, twin]) set.aerial.setStations(hundredStations(52_250));
    await emulated.junglectl("scan --sweep --add");
    twin.ask("scan sweep add");
    const found = (await emulated.junglectl("channels")).channels;
    assert.equal(found.length, 200);
    channels(twin).forEach(({ pictureKHz, colour }, at) => {
      assert.ok(
        Math.abs(found[at].pictureKHz - pictureKHz) <= 63 && found[at].colour === colour,
        `programme ${at + 1}`,
      );
    });
  });
});

describe("the console of the built image", () => {
  const activity = useEmulatedSet(CHIP);

  activity("every command with its longest lines", async (emulated) => {
    const twin = makeRig(CHIP);
    twin.plugIn();
    await emulated.plugIn();
    await emulated.junglectl("board load profile.json");
    await emulated.converse(function* (client) {
      for (const name of COMMAND_NAMES) {
        for (const fill of FILLINGS) {
          const line = `${name} ${fill(LONGEST_REQUEST - name.length - 1)}`.slice(0, LONGEST_REQUEST);
          assert.equal(
            yield* outcomeOf(client, line),
            twin.run(outcomeOf(twin.client, line)),
            line.slice(0, 40),
          );
        }
      }
    });
  });
});

describe("the built image with a display from the factory", () => {
  const activity = useEmulatedSet(CHIP, () => ({ hasFont: false }));

  activity("load the font", async (emulated) => {
    await emulated.plugIn();
    await emulated.junglectl("board load profile.json");
    await emulated.junglectl("power on");
    await emulated.until(
      () => /No programmes yet/.test(emulated.set.osd.text().join()),
      60_000,
      "the first words on the screen",
    );
    assert.deepEqual(emulated.set.osd.fontMemory, displayWithFont().fontMemory);
  });
});
