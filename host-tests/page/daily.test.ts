import assert from "node:assert/strict";
import { decode } from "fast-png";
import { eventually, useBrowser } from "./browser.js";
import { useServe } from "./served.js";

describe("the page in daily use", () => {
  const open = useBrowser();
  const serve = useServe();

  async function at(tab, ...options) {
    const bench = await open(`${(await serve(...options)).address}?speed=4`);
    await bench.shows("Power", "on");
    await bench.tab(tab);
    return bench;
  }

  it("moves one input's picture, and keeps that as a preset that travels as a file", async () => {
    const bench = await at("Controls");
    await bench.field("Values for").selectOption("Only av");
    await bench.field("region").waitFor({ state: "detached" });
    await bench.stepTo("h-phase", 10);
    await bench.sees("1 unsaved change");
    await bench.press("Save");
    await bench.sees("No unsaved changes");
    await bench.field("Values for").selectOption("All inputs");
    await bench.holds("h-phase", "8");

    await bench.tab("Presets");
    await bench.field("For the input").selectOption("av");
    await bench.field("New preset's name").fill("<Mega> Drive");
    await bench.press("Save as preset");
    await bench.sees("h-phase +2");
    const file = await bench.download("Save <Mega> Drive as a file");
    await bench.press("Delete <Mega> Drive", "Yes");
    await bench.sees("No preset is stored");
    await bench.pick("Open a preset file", "other.json", String(file).replace("m52779sp", "la76850"));
    await bench.sees(/other.json: this preset is for an la76850/);
    await bench.pick("Open a preset file", "md.json", file);
    await bench.press("Add <Mega> Drive", "Use <Mega> Drive");
    await bench.page.getByRole("row", { name: /<Mega> Drive h-phase \+2.* av/ }).waitFor();
    await bench.screenshot("presets");
  });

  it("has a list for a choice and a switch for a switch", async () => {
    const bench = await at("Controls", "--chip", "tda8376");
    await bench.page.getByRole("combobox", { name: "mains-return" }).selectOption("on");
    await bench.page.getByRole("switch", { name: "widescreen" }).check();
    await bench.sees("2 unsaved changes");
    await bench.screenshot("controls");
  });

  it("draws 240p and 288p with lines one scan line thick", async () => {
    const bench = await at("Patterns");
    await bench.field("Pattern").selectOption("Crosshatch");
    for (const [size, lines] of [
      ["320 × 240, 240p", 240],
      ["384 × 288, 288p", 288],
    ]) {
      await bench.field("Size").selectOption(size);
      await bench.nextFrame();
      const { width, height, data, channels } = decode(await bench.download("Save PNG"));
      const lit = Array.from({ length: height }, (_, row) => data[channels * (row * width + 5)]).filter(
        Boolean,
      );
      assert.deepEqual([height, lit], [lines, new Array(13).fill(255)]);
    }
  });

  it("keeps a profile's draft over a reload, and says beside Store what is wrong with it", async () => {
    const bench = await at("Board");
    await eventually(async () => assert.match(await bench.field("Profile JSON").inputValue(), /max7456/));
    const draft = (await bench.field("Profile JSON").inputValue()).replace("max7456", "max7457");
    await bench.field("Profile JSON").fill(draft);
    await bench.page.reload();
    await bench.holds("Profile JSON", draft);
    const { y } = await bench.page.getByText(/cannot be stored until line \d+.*max7457/).boundingBox();
    assert.ok(y < 400, `${y} px down`);
  });

  it("fits a laptop and a phone", async () => {
    const bench = await at("Bus");
    const { page } = bench;
    await page.setViewportSize({ width: 1280, height: 800 });
    assert.ok(await page.locator(".side").evaluate((side) => side.scrollHeight <= side.clientHeight));
    await bench.screenshot("laptop");

    await page.setViewportSize({ width: 390, height: 844 });
    const { y } = await page.getByRole("tablist", { name: "Service" }).boundingBox();
    assert.ok(y < 560, `the tabs begin ${y} px down`);
    assert.ok((await page.getByRole("columnheader", { name: "Meaning" }).boundingBox()).width > 200);
    for (const tab of await page.getByRole("tablist", { name: "Service" }).getByRole("tab").all()) {
      await tab.click();
      await bench.nextFrame();
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 390, await tab.textContent());
    }
    await bench.tab("Presets");
    await bench.screenshot("phone");
  });
});
