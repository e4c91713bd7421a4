import assert from "node:assert/strict";
import { crc32 as zlibCrc32 } from "node:zlib";
import { age, KINDS_OF_SAVE, save, sweepCuts, sweepNoise, usedFlash } from "../../bench/storage.js";
import { loadStore } from "../../junglectl/simulation/store.js";
import { crc32 } from "../../modules/hardware/crc32.js";
import { SimulatedFlash } from "../../simulator/flash.js";

const text = (words) => new TextEncoder().encode(words);
const MIRROR_BYTES = 65_536;

function holding(entries) {
  const flash = new SimulatedFlash();
  save(loadStore(flash), new Map(entries.map(([key, words]) => [key, text(words)])));
  return flash;
}

describe("the store", () => {
  it("uses the standard CRC-32", () => {
    assert.equal(crc32(text("123456789")), 0xcbf43926);
    assert.equal(crc32(text("6789"), crc32(text("12345"))), 0xcbf43926);
  });

  it("lays its bytes out as documented", () => {
    const bytes = Buffer.from(holding([[3, "hello"]]).bytes);
    const slot = (offset, hex) => {
      const checked = Buffer.from(hex, "hex");
      assert.deepEqual(bytes.subarray(offset, offset + 12), checked);
      assert.equal(bytes.readUInt32LE(offset + 12), zlibCrc32(checked, offset));
    };
    for (const area of [0, MIRROR_BYTES]) {
      slot(area, "4a4e474c0100000001000000");
      slot(area + 16, "034a05000100000086a61036");
      assert.equal(bytes.toString("latin1", area + 32, area + 38), "hello\xff");
      slot(area + 48, "004a00000000000000000000");
    }
  });

  for (const kind of Object.keys(KINDS_OF_SAVE)) {
    it(`holds the old state or the new after power cuts in ${kind}`, () => {
      const outcomes = sweepCuts(kind, kind === "one small record" ? 3 : kind.startsWith("a ") ? 173 : 29);
      assert.equal(outcomes.wrong, 0);
      assert.ok(outcomes.old > 0 && outcomes.new > 0);
    });
  }

  it("loses nothing to any one sector of noise", () => {
    assert.deepEqual([sweepNoise(usedFlash(1)), sweepNoise(usedFlash("full"))], [0, 0]);
  });

  it("heals each copy from the other, and a record lost in both spares the rest", () => {
    const flash = holding([
      [1, "profile"],
      [2, "alignment"],
      [3, "user"],
    ]);
    const at = (words, mirror) => Buffer.from(flash.bytes).indexOf(words, mirror * MIRROR_BYTES);
    for (const offset of [at("profile", 0) - 14, at("alignment", 1), at("user", 0), at("user", 1)])
      flash.bytes[offset] ^= 1;
    const store = loadStore(flash);
    assert.equal(store.health, "lost");
    save(store, new Map());
    for (const mirror of [0, 1]) {
      const half = loadStore(
        new SimulatedFlash(flash.bytes.slice().fill(0, mirror * MIRROR_BYTES, (mirror + 1) * MIRROR_BYTES)),
      );
      assert.deepEqual(
        [1, 2, 3].map((key) => half.read(key)),
        [text("profile"), text("alignment"), null],
      );
    }
  });

  it("does not take one record for another when a header is damaged", () => {
    const flash = holding([
      [3, "user"],
      [2, "alignment"],
    ]);
    flash.bytes[Buffer.from(flash.bytes).indexOf("alignment") - 16] = 3;
    const store = loadStore(flash);
    assert.deepEqual(
      [store.health, store.read(3), store.read(2)],
      ["repairable", text("user"), text("alignment")],
    );
  });

  it("spreads its wear, and reads no more at boot as it ages", () => {
    const { mostErases, bootBytes } = age(73);
    assert.ok(100 * mostErases <= 10_000, String(mostErases));
    assert.ok(Math.max(...bootBytes) < MIRROR_BYTES);
  });

  it("works round cells that no longer program, and says so when none does", () => {
    const flash = holding([[3, "old"]]);
    const write = flash.write.bind(flash);
    flash.write = (offset, bytes) => offset >= 32_768 && write(offset, bytes);
    save(loadStore(flash), new Map([[3, text("new")]]));
    assert.deepEqual([loadStore(flash).read(3), loadStore(flash).health], [text("new"), "sound"]);
    flash.write = () => {};
    assert.throws(() => save(loadStore(flash), new Map([[3, text("lost")]])), /worn out/);
    assert.deepEqual(loadStore(flash).read(3), text("new"));
  });

  it("refuses what does not fit before it writes anything", () => {
    const flash = holding([[3, "old"]]);
    const { steps } = flash;
    assert.throws(() => save(loadStore(flash), new Map([[4, new Uint8Array(32_700)]])), /full/);
    assert.equal(flash.steps, steps);
  });

  it("leaves a later format untouched", () => {
    const flash = holding([[3, "old"]]);
    const view = Buffer.from(flash.bytes.buffer);
    view.writeUInt32LE(2, 4);
    view.writeUInt32LE(zlibCrc32(view.subarray(0, 12)), 12);
    assert.throws(() => save(loadStore(flash), new Map([[3, text("new")]])), /newer firmware/);
  });
});
