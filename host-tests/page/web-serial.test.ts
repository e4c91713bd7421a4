import assert from "node:assert/strict";
import { chooseWebSerial } from "../../junglectl/page/link/web-serial-transport.js";

/** A dev board behind a driver that asserts both lines as it opens, and drops DTR first as it closes. */
function devBoard() {
  const lines = { dataTerminalReady: false, requestToSend: false };
  const port = {
    resets: 0,
    writable: new WritableStream(),
    getInfo: () => ({}),
    open: async () => void Object.assign(lines, { dataTerminalReady: true, requestToSend: true }),
    setSignals: async (signals) => move(signals),
    close: async () => move({ dataTerminalReady: false, requestToSend: false }),
  };
  function move(signals) {
    for (const name of Object.keys(lines)) {
      lines[name] = signals[name] ?? lines[name];
      if (lines.requestToSend && !lines.dataTerminalReady) port.resets++;
    }
  }
  return port;
}

const openLine = async (port) =>
  (await chooseWebSerial({ requestPort: async () => port, getPorts: async () => [port] })).open();

describe("the page's Web Serial port", () => {
  it("resets no board when the page closes it, or the browser does", async () => {
    const [byPage, byBrowser] = [devBoard(), devBoard()];
    await (await openLine(byPage)).close();
    await openLine(byBrowser);
    await byBrowser.close();
    assert.deepEqual([byPage.resets, byBrowser.resets], [0, 0]);
  });

  it("works on an adapter that has no such lines", async () => {
    const port = {
      ...devBoard(),
      setSignals: () => Promise.reject(new Error("Failed to set control signals.")),
    };
    await (await openLine(port)).close();
  });
});
