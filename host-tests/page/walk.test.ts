import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readRuler } from "../../junglectl/simulation/truth.js";
import { flipperFile, parsed } from "../remote/flipper-files.js";
import { ROOT, useCommandLine } from "../support/cli.js";
import { poweredRig } from "../support/rig.js";
import { makeImage } from "../update/images.js";
import { eventually, useBrowser, type Workbench } from "./browser.js";
import { useServe } from "./served.js";

/** It crosses the test card's colour bars. */
const BARS_ROW = 190;
const isLit = (pixel: number[]) => Math.max(...pixel) > 24;
const chroma = (pixels: number[][]) =>
  Math.max(...pixels.map((pixel) => Math.max(...pixel) - Math.min(...pixel)));

function tubeIs(bench: Workbench, wanted: "dark" | "grey" | "coloured"): Promise<void> {
  return eventually(async () => {
    const row = await bench.pixels({ row: BARS_ROW });
    assert.equal(
      !row.some(isLit) ? "dark" : chroma(row) < 4 ? "grey" : chroma(row) > 120 ? "coloured" : "pale",
      wanted,
    );
  });
}

/** The first and last lit rows, down a column between the grid's lines. */
async function rasterEdges(bench: Workbench): Promise<number[]> {
  const column = await bench.pixels({ column: 80 });
  return [column.findIndex(isLit), column.findLastIndex(isLit)];
}

/** Reads the tube as a person would: where the ruler's yellow marks 10 and 15 lie tells what is at the edge. */
function readTubeRuler({ page }: Workbench): Promise<number[]> {
  return page.locator(".cabinet canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, width, height);
    return ["top", "bottom", "left", "right"].map((edge) => {
      const level = edge === "top" || edge === "bottom";
      const [length, extent] = level ? [width, height] : [height, width];
      const marks: number[] = [];
      for (let depth = 0; depth < 0.25 * extent; depth++) {
        const across = edge === "top" || edge === "left" ? depth : extent - 1 - depth;
        for (let along = Math.round(0.26 * length), run = 0; along < 0.74 * length; along++) {
          const at = 4 * (level ? across * width + along : along * width + across);
          run = data[at] - data[at + 2] > 90 ? run + 1 : 0;
          // In some fonts the 1 of a mark's figure is this long too, but that lies nearer than the next mark.
          if (run === 15 && depth - (marks.at(-1) ?? -extent) > 0.04 * extent) marks.push(depth + 1);
        }
      }
      const [ten, fifteen] = marks.slice(-2);
      return 10 - (5 * ten) / (fifteen - ten);
    });
  });
}

describe("the page with a simulated set", () => {
  const open = useBrowser();
  const serve = useServe();
  const cli = useCommandLine();

  async function switchedOn(...options: string[]): Promise<Workbench> {
    const bench = await open(`${(await serve(...options)).address}?speed=4`);
    await bench.shows("Power", "on");
    return bench;
  }

  async function onAv(...options: string[]): Promise<Workbench> {
    const bench = await switchedOn(...options);
    await bench.field("Input").selectOption("av");
    await bench.shows("Signal", "50 Hz");
    return bench;
  }

  it("teaches a remote from a file and key by key, and forgets one", async () => {
    const bench = await switchedOn();
    await bench.tab("Remotes");
    await bench.pick("Open a remote's file", "bad.ir", "name: Power\ntype: learnt\n");
    await bench.sees(/bad\.ir: line 2: the type is parsed or raw/);
    const file = flipperFile(parsed("Power", "SIRC", 1, 21), parsed("<b>Red", "SIRC", 1, 37));
    await bench.pick("Open a remote's file", "Sony_TV.ir", file);
    await bench.sees("no such key: <b>Red");
    await bench.press("Teach 1 key");
    await bench.sees("Saved 1 key as Sony TV.");

    await bench.press("Start teaching");
    await bench.sees("Press power.");
    await bench.page.locator(".cabinet").press("u");
    await bench.sees("Press volume-up.");
    await bench.page.locator(".cabinet").press("1");
    await bench.sees("Press volume-down.");
    await bench.page.locator(".cabinet").press("Backspace");
    await bench.sees("Saved 2 keys as Remote 1.");
    await bench.button("Forget Remote 1").waitFor();
    await bench.press("Forget Sony TV", "Yes");
    await bench.button("Forget Sony TV").waitFor({ state: "detached" });
    assert.ok(await bench.button("Forget Remote 1").isVisible());
  });

  it("scans, aligns, survives a power cut and a reload, and restores a backup", async () => {
    const bench = await switchedOn();
    const { page } = bench;
    await bench.tab("Controls");
    await bench.field("no-signal").selectOption("snow");
    await eventually(async () =>
      assert.ok(new Set((await bench.pixels({ row: BARS_ROW })).map(String)).size > 100, "snow"),
    );
    await bench.tab("Tuning");
    await bench.press("Scan");
    await page.getByLabel(/^Band chart: scanning/).waitFor();
    await bench.sees("Stored 6 programmes");
    await page.getByLabel("Band chart: 6 programmes").waitFor();
    await tubeIs(bench, "coloured");

    // One colour bar is flat on a strong station, and snowy on a weak one.
    const shadesInBar = async () =>
      new Set((await bench.pixels({ row: BARS_ROW })).slice(320, 355).map(String)).size;
    await bench.press("Watch programme 6");
    await eventually(async () => assert.ok((await shadesInBar()) > 10));
    await bench.press("Watch programme 1");
    await eventually(async () => assert.equal(await shadesInBar(), 1));
    await tubeIs(bench, "coloured");

    await bench.field("Colour system of programme 1").selectOption("force NTSC-3.58");
    await tubeIs(bench, "grey");
    await bench.field("Colour system of programme 1").selectOption("detect");
    await tubeIs(bench, "coloured");

    await bench.enter("Name of programme 1", "a name that is far too long");
    await bench.sees("A name takes 1 to 20 bytes");
    await bench.holds("Name of programme 1", "E4");
    await bench.enter("Name of programme 1", "<img src=x>");
    await bench.shows("Source", "1 · <img src=x>");
    assert.equal(await page.locator("img").count(), 0);

    await bench.tab("Alignment");
    await bench.press("Run the loop");
    await bench.sees(/Aligned in \d+ rounds and saved/);
    assert.equal(await page.getByLabel(/^The loop at [56]0 Hz/).count(), 2);
    const size = /50 Hz: v-size (\d+)/.exec((await page.getByText("Aligned in").textContent())!)![1];
    assert.notEqual(size, "32");

    await bench.tab("Backup");
    const backup = await bench.download("Save a backup");
    cli.write("page.json", backup);
    cli.json("restore page.json --sim --flash tv.bin");
    assert.equal(cli.json("channels --sim --flash tv.bin").channels[0].name, "<img src=x>");

    await bench.tab("Controls");
    const slider = bench.field("v-size");
    const first = await slider.evaluate((input) => (input.disabled ? "not yet read" : input.value));
    assert.ok([size, "not yet read"].includes(first), `the slider would step from ${first}`);
    await bench.holds("v-size", size);
    await bench.stepTo("v-size", Number(size) - 1);
    // The other is the snow.
    await bench.sees("2 unsaved changes");
    await bench.tab("Faults");
    await bench.press("Pull the plug");
    await bench.sees("No connection: the set is unplugged");
    await tubeIs(bench, "dark");
    await bench.press("Plug in");
    await tubeIs(bench, "coloured");
    await bench.holds("v-size", size);

    await page.reload();
    await bench.shows("Source", "1 · <img src=x>");
    await bench.holds("v-size", size);

    await bench.tab("Tuning");
    await bench.press("Delete programme 1", "No");
    await bench.press("Move programme 1 down");
    await bench.holds("Name of programme 2", "<img src=x>");

    await bench.tab("Controls");
    await bench.tab("Chassis");
    await bench.press("Erase flash", "Yes");
    await bench.holds("v-size", "32");
    await bench.tab("Backup");
    await bench.pick("Open a backup", "cut.json", backup.subarray(0, 200));
    await bench.sees(/^cut\.json: .*not valid JSON/);
    await bench.pick("Open a backup", "big.json", " ".repeat(256_001));
    await bench.sees("big.json: it is larger than the limit of 256000 bytes");
    await bench.pick("Open a backup", "notepad.json", Buffer.from(`\ufeff${backup}`, "utf16le"));
    await bench.press(/^Restore \d+ settings/);
    await bench.sees(/^Restored \d+ settings/);
    await bench.tab("Controls");
    await bench.holds("v-size", size);
    await bench.tab("Tuning");
    await bench.holds("Name of programme 1", "<img src=x>");
  });

  it("takes one step for a stray click on an alignment slider", async () => {
    const bench = await onAv();
    await bench.tab("Controls");
    const slider = bench.field("cut-off-red");
    const before = Number(await slider.inputValue());
    const { width, height } = (await slider.boundingBox())!;
    await slider.click({ position: { x: width - 2, y: height / 2 } });
    await bench.sees("1 unsaved change");
    await bench.holds("cut-off-red", String(before + 1));
  });

  it("restores what is ticked, also when that changes after the file was opened", async () => {
    const bench = await switchedOn();
    cli.run("console --sim --flash tv.bin", "scan uk\nset v-size 40\nset contrast 70\n");
    cli.json("backup tv.json --sim --flash tv.bin");
    await bench.tab("Backup");
    await bench.pick("Open a backup", "tv.json", readFileSync(cli.path("tv.json")));
    await bench.sees("alignment.geometry.50.v-size");
    for (const part of ["Alignment", "Programmes"])
      await bench.page.getByRole("checkbox", { name: part }).uncheck();
    await eventually(async () =>
      assert.equal(await bench.page.getByText(/^(alignment|channels)\./).count(), 0),
    );
    await bench.press(/^Restore \d+ settings?/);
    await bench.sees(/^Restored \d+ settings?/);
    await bench.tab("Controls");
    await bench.holds("contrast", "70");
    await bench.holds("v-size", "32");
    await bench.tab("Tuning");
    assert.equal(await bench.field("Name of programme 1").count(), 0);
  });

  it("asks before it takes other wiring, and wires the simulated chassis from it", async () => {
    const bench = await switchedOn();
    cli.json("backup tv.json --only board --sim");
    const backup = JSON.parse(readFileSync(cli.path("tv.json"), "utf8"));
    backup.board.bus = { sda: 22, scl: 21 };
    await bench.tab("Backup");
    await bench.pick("Open a backup", "tv.json", JSON.stringify(backup));
    await bench.sees(/moves board.bus.sda from GPIO21 to GPIO22/);
    await bench.press(/^Restore \d+ settings/, "Yes");
    await bench.shows("Power", "standby");
    await bench.press("Switch on");
    await bench.shows("Power", "on");
  });

  it("moves the raster and the colours with the sliders, and shows them on the bus", async () => {
    const bench = await onAv();
    await bench.tab("Bus");
    await bench.press("Watch");
    await bench.tab("Controls");
    await eventually(async () => assert.deepEqual(await rasterEdges(bench), [0, 575]));
    // The model's own figures say where the edges must be, on a screen that shows 90% of a right picture.
    const { deflection } = poweredRig("m52779sp").set;
    for (const size of [0, 6]) {
      await bench.stepTo("v-size", size);
      const { heightErrorPercent, centreErrorPercent } = deflection.truthFor(50, { size });
      const expected = [-1, 1].map(
        (side) => 288 + (576 * (centreErrorPercent + side * (50 + heightErrorPercent / 2))) / 90,
      );
      await eventually(async () => {
        const edges = await rasterEdges(bench);
        assert.ok(
          edges.every((row, index) => Math.abs(row - expected[index]) < 2),
          `${edges}, not ${expected}`,
        );
      });
    }
    await bench.press("Undo");
    await bench.holds("v-size", "32");

    await bench.field("colour").fill("0");
    await tubeIs(bench, "grey");
    await bench.stepTo("drive-red", 63);
    await eventually(async () =>
      assert.ok((await bench.pixels({ row: BARS_ROW })).some(([red, green]) => red > green + 40)),
    );
    await bench.press("Put drive-red back to the saved 32");
    await tubeIs(bench, "grey");
    await bench.press("Save");
    await bench.sees("No unsaved changes");

    await bench.tab("Bus");
    await bench.sees(/5D write 11 06 +vSize=6/i);
  });

  it("guides an alignment from what the ruler shows on the tube", async () => {
    const bench = await onAv("--seed", "7");
    await bench.tab("Alignment");
    await bench.press("Start the guide");
    const rulerReads = (expected: number[], within: number) =>
      eventually(async () => {
        const readings = await readTubeRuler(bench);
        assert.ok(
          readings.every((percent, edge) => Math.abs(percent - expected[edge]) < within),
          `${readings}, not ${expected}`,
        );
      });
    await rulerReads(readRuler(poweredRig("m52779sp", { seed: 7 })), 1);

    for (let step = 1; ; step++) {
      await bench.sees(new RegExp(`^Step ${step}$|^Aligned in`));
      if (await bench.page.getByText("Aligned in").count()) break;
      await bench.nextFrame();
      const readings = await readTubeRuler(bench);
      for (const [index, edge] of ["top", "bottom", "left", "right"].entries()) {
        await bench.field(edge).fill(String(Math.round(readings[index])));
      }
      await bench.press("Next");
    }
    await bench.tab("Signals");
    await bench.field("Every source shows").selectOption("Overscan ruler");
    await rulerReads([5, 5, 5, 5], 1);
  });

  it("obeys the remote by pointer and keyboard, and shows menus and the inset", async () => {
    const bench = await onAv();
    const { page } = bench;
    await bench.tab("Signals");
    await bench.field("On Y/C").selectOption("PAL-4.43, 50 Hz");
    await bench.field("Every source shows").selectOption("Black");
    // Any one column may fall between two letters.
    const showsText = (wanted: boolean) =>
      eventually(async () => {
        const columns = await Promise.all([100, 107, 114].map((column) => bench.pixels({ column })));
        assert.equal(
          columns.flat().some((pixel) => Math.min(...pixel) > 150),
          wanted,
        );
      });
    await showsText(false);

    await bench.tab("Remote");
    await bench.press("Remote menu");
    await showsText(true);
    await page.getByLabel("The simulated tube").click();
    await page.keyboard.press("Backspace");
    await showsText(false);

    await bench.tab("Controls");
    await page.getByLabel("The simulated tube").click();
    for (let press = 0; press < 3; press++) await page.keyboard.press("+");
    await bench.holds("volume", "33");
    await bench.tab("Chassis");
    await bench.field("Speed").selectOption("1×");
    await page.getByLabel("The simulated tube").click();
    await page.keyboard.down("+");
    await eventually(async () =>
      assert.ok(Number(await bench.field("volume").inputValue()) > 40, "a held key repeats"),
    );
    await page.keyboard.up("+");

    await bench.tab("Signals");
    await bench.field("Every source shows").selectOption("Grey steps");
    await bench.tab("Remote");
    await bench.press("Remote pip");
    // The inset's own dark steps cover the main picture's light ones.
    await eventually(async () => {
      const [above, within] = await Promise.all(
        [200, 400].map(async (row) => (await bench.pixels({ row }))[500][1]),
      );
      assert.ok(above > 120 && within < 60, `${above}, ${within}`);
    });
    await bench.press("Remote power");
    await bench.shows("Power", "standby");
  });

  it("follows the brightness, and puts the picture right after a flashover", async () => {
    const bench = await onAv();
    const level = async () => {
      const values = (await bench.pixels({ row: BARS_ROW })).flat();
      return values.reduce((sum, value) => sum + value) / values.length;
    };
    await bench.tab("Controls");
    const usual = await level();
    await bench.field("brightness").fill("90");
    await eventually(async () => assert.ok((await level()) > usual + 10));
    await bench.field("brightness").fill("20");
    await eventually(async () => assert.ok((await level()) < usual - 10));
    await bench.sees("1 unsaved change");
    await bench.nextFrame();
    const dimmed = await level();

    await bench.tab("Faults");
    await bench.press("Flashover");
    await bench.nextFrame();
    await eventually(async () => assert.ok(Math.abs((await level()) - dimmed) < 1));
    await bench.shows("Power", "on");
  });

  it("collapses the raster for the cut-off procedure, trips on faults, and logs them", async () => {
    const bench = await onAv();
    await bench.tab("Alignment");
    await bench.press("cut-off", "Next");
    await bench.stepTo("cut-off-red", 24);
    await eventually(async () => {
      const [top, bottom] = await rasterEdges(bench);
      assert.ok(top > 200 && bottom - top < 4, `${top} to ${bottom}`);
    });
    await eventually(async () =>
      assert.ok((await bench.pixels({ column: 80 })).some(([red, green]) => red > green + 20)),
    );
    await bench.press("Cancel");
    await bench.sees("Cancelled");
    await tubeIs(bench, "coloured");
    await bench.tab("Log");
    await bench.tab("Faults");
    await bench.press("Flashover", "X-ray");
    await bench.shows("Power", "protect");
    await tubeIs(bench, "dark");
    await bench.sees("the X-ray protection input is active");
    await bench.press("X-ray", "Switch on");
    await tubeIs(bench, "coloured");
    await bench.press("Stuck bus");
    await bench.sees("a bus line is stuck low");
  });

  it("installs an update, survives losing power in one, and rolls back", async () => {
    const bench = await switchedOn();
    await bench.tab("Bus");
    await bench.press("Watch");
    await bench.tab("Update");
    await bench.tab("Faults");
    await bench.pick("Open an image", "notes.txt", "hello");
    await bench.sees(/notes\.txt: .*not an ESP32 firmware image/);

    await bench.pick("Open an image", "large.bin", makeImage({ sizeBytes: 1_600_000, noise: 1 }));
    await bench.press("Install 0.2.0", "Yes");
    await bench.sees(/Sending at \d+ baud/);
    await bench.press("Pull the plug");
    await bench.sees("No connection");
    await bench.press("Plug in");
    await bench.shows("Firmware", "0.1.0");

    await bench.pick("Open an image", "new.bin", makeImage({ version: "0.3.0" }));
    await bench.press("Install 0.3.0", "Yes");
    await bench.sees("Version 0.3.0 has confirmed itself");
    await bench.shows("Firmware", "0.3.0");
    await bench.press("Roll back", "Yes");
    await bench.shows("Firmware", "0.1.0");
  });

  it("takes a chip and an aerial from serve, a capture from a file, and a profile from the editor", async () => {
    cli.write("air.csv", "picture_khz,colour,field_hz,sound_khz,level_dbuv\n175250,PAL-4.43,50,5500,70\n");
    cli.json("set v-size 41 --sim --chip la76850 --trace boot.vcd");
    const bench = await switchedOn("--chip", "la76850", "--air", cli.path("air.csv"));
    await bench.shows("Chip", "LA76850");
    await bench.tab("Signals");
    await bench.enter("Level of station 1", "loud");
    await bench.sees('from 0 to 140, not "loud"');
    await bench.holds("Carrier of station 1", "175.25");

    await bench.tab("Import");
    await bench.pick("Open a capture", "notes.txt", "hello");
    await bench.sees(/^notes\.txt: line 1: /);
    cli.json("set v-size 1 --sim --chip la76850 --trace flat.vcd");
    await bench.pick("Open a capture", "flat.vcd", readFileSync(cli.path("flat.vcd")));
    await bench.press(/^Store \d+ values/);
    await bench.sees(/^Nothing was stored\. v-size is 1 of 127/);
    await bench.field("Overrule the contradictions").check();
    await bench.press(/^Store \d+ values/);
    await bench.sees(/^Stored \d+ values/);
    await bench.pick("Open a capture", "boot.vcd", readFileSync(cli.path("boot.vcd")));
    await bench.press(/^Store \d+ values/);
    await bench.sees(/^Stored \d+ values/);
    await bench.tab("Controls");
    await bench.holds("v-size", "41");

    await bench.tab("Board");
    const editor = bench.field("Profile JSON");
    await eventually(async () => assert.match(await editor.inputValue(), /la76850/));
    const profile = await editor.inputValue();
    await editor.fill(profile.replace("{", '{\n  "limits": { "v-size": [50, 999] },'));
    await bench.sees(/^Line 2: limits\.v-size\[1\]: expected/);
    assert.ok(await bench.button("Store in the set").isDisabled());
    await editor.fill(profile.replace("{", '{\n  "limits": { "v-size": [50, 70] },'));
    await bench.press("Store in the set", "Yes");
    await bench.sees("The profile is stored");
    await bench.tab("Controls");
    await bench.holds("v-size", "50");
  });

  it("opens from the disk, fits a phone, goes by keyboard, and saves patterns", async () => {
    const requests: string[] = [];
    const folder = pathToFileURL(join(ROOT, "dist/page/")).href;
    const bench = await open(`${folder}index.html?speed=4`, async (page) => {
      page.on("request", (request) => requests.push(request.url()));
      await page.setViewportSize({ width: 360, height: 740 });
    });
    const { page } = bench;
    await bench.shows("Power", "on");
    await bench.tab("Install");
    const tabs = page.getByRole("tablist", { name: "Service" });
    for (const name of await tabs.getByRole("tab").allTextContents()) {
      assert.equal(await tabs.getByRole("tab", { selected: true }).textContent(), name);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360, name);
      await page.keyboard.press("ArrowRight");
    }
    assert.deepEqual(
      requests.filter((url) => !url.startsWith(folder)),
      [],
    );

    await bench.tab("Patterns");
    await bench.field("Size").selectOption("720 × 480, DVD and DV");
    const png = await bench.download("Save PNG");
    assert.deepEqual(
      [png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)],
      ["PNG", 720, 480],
    );
    await bench.press("Full screen");
    await eventually(async () =>
      assert.equal(await page.evaluate("document.fullscreenElement === document.activeElement"), true),
    );
    await page.keyboard.press("ArrowRight");
    await bench.holds("Pattern", "Side ruler");
  });
});
