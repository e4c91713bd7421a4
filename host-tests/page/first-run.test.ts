import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { makeRelease, SETTINGS_AT } from "../install/releases.js";
import { RomLoader } from "../install/rom-loader.js";
import { useCommandLine } from "../support/cli.js";
import { useBrowser } from "./browser.js";
import { useServe } from "./served.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

describe("the page at a first run", () => {
  const open = useBrowser();
  const serve = useServe();
  const scratch = useCommandLine();

  it("installs from a release on a static host, once the board is out of the set", async () => {
    const image = readFileSync(makeRelease(scratch.path("")));
    const board = new RomLoader();
    const bench = await open("http://localhost/jungle/index.html", async (page) => {
      await page.route("**", (route) => {
        const name = route.request().url().replace("http://localhost/jungle/", "");
        return route.fulfill({ path: scratch.path(`release/${name}`), contentType: TYPES[extname(name)] });
      });
      await page.exposeFunction("toSet", (bytes) => board.receive(bytes));
      await page.exposeFunction("setLines", (dtr, rts) => board.setLines(dtr, rts));
      await page.addInitScript({ path: fileURLToPath(new URL("web-serial-stand-in.js", import.meta.url)) });
      board.onData = (bytes) => void page.evaluate(`adapter.fromSet([${[...bytes]}])`).catch(() => {});
    });
    await bench.sees("Jungle 0.2.0 has passed its checks");
    assert.ok(await bench.button("Install").isDisabled());
    await bench.field("The board is out of the set").check();
    await bench.press("Install");
    await bench.sees(/0.2.0 is written and checked.*settings that it had are kept/);
    assert.deepEqual(board.flash.subarray(0x1000, image.length), image.subarray(0x1000));
    assert.deepEqual([board.flash[SETTINGS_AT], board.hasRestarted], [0x5a, true]);
    await bench.screenshot("install");
  });

  it("leads from the questions to a picture and a backup, across a reload", async () => {
    const bench = await open(`${(await serve()).address}?speed=16`);
    const tick = async (...labels) => {
      for (const label of labels) await bench.page.getByRole("checkbox", { name: label }).check();
      await bench.press("Go on");
    };
    await bench.tab("Set up");
    await bench.press(
      "Start the guide",
      "Begin",
      /^No: the controller is dead/,
      "M52779SP",
      "No",
      /^None, or not listed/,
    );
    await tick("Composite video");
    await tick("X-ray");
    await bench.sees("go low on a fault");
    await tick();
    await tick("A gate on the line drive");
    await tick("infrared receiver");
    const sheet = String(await bench.download("Save the wiring sheet"));
    assert.match(sheet, /GPIO35.*X-ray[^]*<svg/);
    await bench.screenshot("guide-wiring");

    await bench.page.reload();
    await bench.press("Go on where I stopped", "Rehearse", "Go on", "Yes: go on", /^Yes: load the profile/);
    await bench.press("Store the safe values", "It is", "Do it", "Yes: switch the set on");
    await bench.sees("That is as expected");
    await bench.screenshot("guide-check");
    await bench.press("Go on", "Do it", "I have", "Go on", "Skip it, though the tube's safety rests on it");
    await bench.press(
      "av",
      "Yes: switch the set on",
      /^Skip it, though/,
      "Skip it",
      "Go on, and risk the tube",
    );
    await bench.press(
      /^Yes: run the set/,
      /^A picture/,
      "It is right as it is",
      "Move the controls by eye",
      "Raise v-size",
    );
    await bench.page.getByText("v-size 33").waitFor();
    await bench.screenshot("guide-geometry");
    await bench.press("Done", "It is right", "It is right as it is");
    const backup = JSON.parse(await bench.download("Save the backup"));
    assert.deepEqual(
      [backup.board.protection, JSON.stringify(backup.alignment).includes('"v-size":33')],
      [{ xray: { pin: 35 } }, true],
    );
    await bench.press("Finish");
    const { checklist } = JSON.parse(await bench.download("Save a report"));
    assert.deepEqual(
      checklist.results.slice(0, 3).map(({ verdict }) => verdict),
      ["passed", "passed", "skipped"],
    );
  });
});
