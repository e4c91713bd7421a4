import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, type BrowserContext, chromium, type Locator, type Page } from "playwright-core";
import { FRAME_MS } from "../../junglectl/page/tube/screen.js";
import { needProgram } from "../support/needs.js";

const PATIENCE_MS = 45_000;
const LOOK_EVERY_MS = 50;

/** Repeats a check until it passes, and in the end fails with the check's own complaint. */
export async function eventually<Result>(check: () => Promise<Result> | Result): Promise<Result> {
  const deadlineMs = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadlineMs) throw error;
      await sleep(LOOK_EVERY_MS);
    }
  }
}

/** The page, worked as a person would: by what things are called. */
export class Workbench {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(name: string): Locator {
    return this.page.getByLabel(name, { exact: true }).filter({ visible: true });
  }

  async press(...names: (string | RegExp)[]): Promise<void> {
    for (const name of names) await this.button(name).click();
  }

  async enter(name: string, text: string): Promise<void> {
    await this.field(name).fill(text);
    await this.field(name).press("Enter");
  }

  /** An alignment slider takes one step at a time. */
  async stepTo(name: string, value: number): Promise<void> {
    const slider = this.field(name);
    for (let at; (at = Number(await slider.inputValue())) !== value;)
      await slider.press(at < value ? "ArrowRight" : "ArrowLeft");
  }

  tab(name: string): Promise<void> {
    return this.page.getByRole("tab", { name, exact: true }).click();
  }

  sees(text: string | RegExp): Promise<void> {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  shows(term: string, value: string): Promise<void> {
    const reading = this.page.locator(`dt:text-is("${term}") + dd`);
    return eventually(async () => assert.equal(await reading.textContent(), value));
  }

  holds(name: string, value: string): Promise<void> {
    return eventually(async () => assert.equal(await this.field(name).inputValue(), value));
  }

  async pick(label: string, name: string, contents: string | Uint8Array): Promise<void> {
    const input = this.field(label);
    await eventually(async () => assert.ok(await input.isEnabled()));
    await input.setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
  }

  async download(button: string): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return readFileSync(await download.path());
  }

  /** For a person to look at, in the folder that `SCREENSHOTS` names. */
  async screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  }

  /** The tube is repainted on a timer, so what has just changed is there once a longer timer has run. */
  nextFrame(): Promise<void> {
    return this.page.evaluate((ms) => new Promise<void>((resolve) => setTimeout(resolve, ms)), 2 * FRAME_MS);
  }

  /** One row or one column of a canvas, as red, green and blue. */
  pixels(cut: { row: number } | { column: number }): Promise<number[][]> {
    return this.page.locator(".cabinet canvas").evaluate((canvas: HTMLCanvasElement, at) => {
      const context = canvas.getContext("2d")!;
      const { data } =
        "row" in at
          ? context.getImageData(0, at.row, canvas.width, 1)
          : context.getImageData(at.column, 0, 1, canvas.height);
      return Array.from({ length: data.length / 4 }, (_, index) => [
        ...data.subarray(4 * index, 4 * index + 3),
      ]);
    }, cut);
  }
}

/** Chromium, with a fresh profile for each test. A test fails if its page throws or breaks the security policy. */
export function useBrowser(): (
  address: string,
  prepare?: (page: Page) => Promise<void>,
) => Promise<Workbench> {
  let browser: Browser | undefined;
  let context: BrowserContext | undefined;
  let complaints: string[] = [];

  before(async function () {
    needProgram(this, "chromium");
    const places = process.env.PATH!.split(delimiter).map((folder) => join(folder, "chromium"));
    browser = await chromium.launch({
      executablePath: places.find(existsSync),
      args: ["--disable-gpu", "--disable-quic"],
    });
  });
  after(() => browser?.close());
  afterEach(async () => {
    await context?.close();
    context = undefined;
    const seen = complaints;
    complaints = [];
    assert.deepEqual(seen, []);
  });

  return async (address, prepare) => {
    // Still snow spares the processor.
    context ??= await browser!.newContext({
      viewport: { width: 1360, height: 1000 },
      reducedMotion: "reduce",
    });
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => complaints.push(String(error.stack)));
    page.on(
      "console",
      (message) => /Content.Security.Policy/.test(message.text()) && complaints.push(message.text()),
    );
    await prepare?.(page);
    await page.goto(address);
    return new Workbench(page);
  };
}
