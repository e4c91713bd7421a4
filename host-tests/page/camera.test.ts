import assert from "node:assert/strict";
import { drawCase, spoil } from "../../junglectl/simulation/camera/cases.js";
import { toJpeg } from "../photo/photo-file.js";
import { renderPhoto } from "../../junglectl/simulation/camera/render.js";
import { eventually, useBrowser } from "./browser.js";
import { useServe } from "./served.js";

const { scene } = drawCase(3, {
  megapixels: 1,
  grid: { columns: 16, rows: 12 },
  figures: { widthPercent: 104, rotationDegrees: 2 },
});

describe("the page's camera", () => {
  const open = useBrowser();
  const serve = useServe();

  async function atCamera(...options) {
    const bench = await open(`${(await serve(...options)).address}?speed=4`);
    await bench.shows("Power", "on");
    await bench.tab("Camera");
    return bench;
  }

  const measured = async ({ page }, figure) =>
    parseFloat(await page.getByRole("row", { name: figure }).getByRole("cell").nth(1).textContent());

  it("measures a photo that is stored on its side, and advises on a bad one", async () => {
    const bench = await atCamera();
    await bench.pick("Choose a photo", "tube.jpg", toJpeg(renderPhoto(scene), 85, 6));
    await bench.page.getByRole("img", { name: "What was found in the photo" }).waitFor();
    assert.ok(Math.abs((await measured(bench, "Width")) - 104) <= 1);
    assert.ok(Math.abs((await measured(bench, "Rotation")) - 2) <= 0.5);
    await bench.pick("Choose a photo", "tube.heic", "\0\0\0\x18ftypheic\0\0\0\0");
    await bench.sees(/HEIC.*Most Compatible/);
  });

  it("converges photo by photo, and can be given up from another tab", async () => {
    const bench = await atCamera("--seed", "7");
    await bench.press("Take a photo", "Align");
    await bench.sees(/Photo 1: moved/);
    await bench.tab("Patterns");
    await bench.tab("Camera");
    await bench.press("Give up");
    await bench.sees(/old values are back/);
    await bench.press("Take a photo", "Align");
    for (let photo = 1; ; photo++) {
      const told = await bench.page.getByText(`Photo ${photo}:`).textContent();
      if (told.includes("the last")) break;
      await bench.press("Take a photo");
    }
    await bench.sees(/Aligned 50 Hz from \d photos, and saved/);
    assert.ok(Math.abs((await measured(bench, "Height")) - 111.1) <= 2);
    await bench.screenshot("camera");
  });

  it("takes photos from a phone that has the code", async () => {
    const bench = await atCamera("--phone", "127.0.0.1");
    await bench.page.getByRole("img", { name: "The phone's QR code" }).waitFor();
    const phone = await open(await bench.page.getByText(/^http:\/\/127/).textContent());
    await phone.pick("Take a photo", "image.jpg", toJpeg(renderPhoto(spoil(scene, "no-grid"))));
    await phone.sees(/No grid was found/);
    await phone.pick("Take a photo", "image.jpg", toJpeg(renderPhoto(scene)));
    await phone.sees(/The photo is measured/);
    await eventually(async () => assert.ok(Math.abs((await measured(bench, "Width")) - 104) <= 1));
  });
});
