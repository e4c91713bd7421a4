import assert from "node:assert/strict";
import { startEngine } from "./engine.js";

describe("weighing the heap as on the ESP32", () => {
  let engine;
  before(async () => {
    engine = await startEngine("ballast.ts");
    await engine.command(Buffer.from("nothing"));
  });
  after(() => engine?.close());

  // A chunk has 8 bytes of header and a length in whole words. A slot, in a list too, has 16 bytes.
  for (const [kind, slots, chunkBytes] of [
    ["text", 0, 8 + 10_004],
    ["list", 2, 8 + 16_000],
    ["bytes", 3, 8 + 8000],
  ]) {
    it(`finds the size of ${kind}`, async () => {
      const before = await engine.weigh();
      await engine.command(Buffer.from(kind));
      const after = await engine.weigh();
      assert.deepEqual(
        [after.slots - before.slots, after.bytes - before.bytes],
        [slots, 16 * slots + chunkBytes],
      );
    });
  }
});
