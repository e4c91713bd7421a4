import assert from "node:assert/strict";
import { assertNear, Workbench } from "./workbench.js";

describe("simulated SPI", () => {
  it("exchanges bytes with what is on those pins, in bus time", () => {
    const { set, hardware } = new Workbench();
    const pins = { clock: 18, dataOut: 23, dataIn: 19, select: 5 };
    set.spi.attach(pins, { exchange: (bytes) => bytes.reverse() });
    const exchanged = (select: number): number[] => {
      const spi = hardware.openSpi({ ...pins, select, hz: 1e6 });
      const bytes = Uint8Array.of(1, 2);
      spi.transfer(bytes);
      spi.close();
      return [...bytes];
    };
    assert.deepEqual([...exchanged(5), ...exchanged(4)], [2, 1, 0, 0]);
    assertNear(set.nowMs, 2 * (0.05 + 0.016));
  });
});
