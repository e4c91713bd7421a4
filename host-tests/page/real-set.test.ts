import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { useCommandLine } from "../support/cli.js";
import { needProgram } from "../support/needs.js";
import { assertUnharmed } from "../support/rig.js";
import { makeImage } from "../update/images.js";
import { eventually, useBrowser, type Workbench } from "./browser.js";
import { FarSet } from "./far-set.js";
import { useServe } from "./served.js";

describe("the page with a set on a serial line", () => {
  const open = useBrowser();
  const serve = useServe();
  const scratch = useCommandLine();
  let far: FarSet;
  beforeEach(() => (far = new FarSet()));
  afterEach(() => far.close());

  async function moveSize(bench: Workbench, size: number): Promise<void> {
    await bench.tab("Controls");
    await bench.stepTo("v-size", size);
    await eventually(() => assert.equal(far.rig.set.chip.geometry.size, size));
  }

  async function install(bench: Workbench): Promise<void> {
    await bench.tab("Update");
    await bench.pick("Open an image", "new.bin", makeImage());
    await bench.press("Install 0.2.0", "Yes");
    await bench.sees("Version 0.2.0 has confirmed itself");
    assert.equal(far.rig.set.bootloader.runningSlot, 1);
    assertUnharmed(far.rig);
  }

  it("works through serve --port, and recovers from a lost cable and a lost server", async function () {
    needProgram(this, "socat");
    const device = scratch.path("tty");
    await far.plugCable(device);
    const server = await serve("--port", device);
    const bench = await open(server.address);
    await bench.sees(`Real set on ${device}`);
    assert.equal(await bench.page.getByLabel("The simulated tube").count(), 0);
    await moveSize(bench, 20);

    const second = await open(server.address);
    await second.sees("another page is using");
    await second.page.close();

    await far.pullCable();
    await bench.sees("there is no serial port");
    await far.plugCable(device);
    await bench.shows("Power", "on");
    await moveSize(bench, 21);

    await server.stop();
    await bench.sees('"junglectl serve" does not answer');
    await serve("--port", device, "--listen", new URL(server.address).port);
    await bench.shows("Power", "on");
    await install(bench);
  });

  it("gives it a remote, and shows its menus", async function () {
    needProgram(this, "socat");
    await far.plugCable(scratch.path("tty"));
    const bench = await open((await serve("--port", scratch.path("tty"))).address);
    await bench.press("Remote menu", "Remote ok");
    await bench.page
      .getByLabel("The set's menu")
      .getByText(/Region +Europe east/)
      .waitFor();
    await bench.screenshot("real-set");
  });

  it("works through Web Serial, and finds its adapter again but never another", async () => {
    const { serial } = far.rig.set;
    const bench = await open((await serve()).address, async (page) => {
      await page.exposeFunction("toSet", (bytes: number[]) => serial.send(Uint8Array.from(bytes)));
      await page.addInitScript({ path: fileURLToPath(new URL("web-serial-stand-in.js", import.meta.url)) });
    });
    const adapter = (call: string) => bench.page.evaluate(`adapter.${call}`);
    const arrived: number[] = [];
    serial.onData = (bytes) => {
      // The page may have closed meanwhile.
      if (arrived.length === 0)
        setImmediate(() => adapter(`fromSet([${arrived.splice(0)}])`).catch(() => {}));
      arrived.push(...bytes);
    };

    await bench.press("Connect a real set");
    await bench.sees("Real set on Web Serial");
    await moveSize(bench, 20);
    await adapter("garble()");
    await moveSize(bench, 21);

    await adapter("unplug()");
    await bench.sees("the serial adapter is unplugged");
    await adapter("plugIn()");
    await bench.shows("Power", "on");
    await install(bench);
    assert.deepEqual(await adapter("opened"), Array(2).fill({ baudRate: 115200, other: false }));

    await bench.press("Disconnect and simulate");
    await bench.sees(/^Simulated set$/);
    assert.equal(await adapter("isOpen()"), false);
  });
});
