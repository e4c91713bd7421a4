import assert from "node:assert/strict";
import { ROLLBACK_BOOTLOADER } from "../../modules/esp32/slots.js";
import { FakeEsp32 } from "./fake-sdk.js";

describe("ESP32 app slots and codecs", () => {
  it("erases the idle slot, and not the running one", () => {
    const chip = new FakeEsp32();
    chip.open().slots.idle.eraseSector(0);
    assert.deepEqual([chip.slots.nextota[0], chip.slots.running[0]], [0xff, 0]);
  });

  it("names ESP-IDF's states", () => {
    const chip = new FakeEsp32();
    const { slots } = chip.open();
    chip.natives.slotState.withArgs(false).returns(1);
    chip.natives.slotState.withArgs(true).returns(-1);
    assert.deepEqual([slots.stateOf("running"), slots.stateOf("idle")], ["pending", "undefined"]);
  });

  it("trusts only our own bootloader to roll back", () => {
    const [stock, ours] = [new FakeEsp32(), new FakeEsp32()];
    ours.natives.bootloaderVersion.returns(ROLLBACK_BOOTLOADER);
    assert.deepEqual(
      [stock, ours].map((chip) => chip.open().slots.bootloaderRollsBack),
      [false, true],
    );
  });

  it("starts each piece of a deflate stream once", () => {
    const chip = new FakeEsp32();
    const inflater = chip.open().codecs.openInflater()!;
    for (const piece of [1, 2]) {
      inflater.push(Uint8Array.of(piece));
      inflater.read(new Uint8Array(4));
      inflater.read(new Uint8Array(4));
    }
    assert.deepEqual(
      chip.natives.inflate.args.map(([input, isNew]) => `${input} ${isNew}`),
      ["1 true", "1 false", "2 true", "2 false"],
    );
  });

  it("has no inflater without the memory for one", () => {
    const chip = new FakeEsp32();
    chip.natives.openInflater.returns(false);
    assert.equal(chip.open().codecs.openInflater(), null);
  });
});
