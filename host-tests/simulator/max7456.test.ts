import assert from "node:assert/strict";
import { NTSC, PAL, share, Workbench } from "./workbench.js";

const [VM0, DMM, DMAH, DMAL, DMDI, CMM, CMAH, CMAL, CMDI, STAT] = [0, 4, 5, 6, 7, 8, 9, 10, 11, 0xa0];

/** A set on its AV input, with the display still in its power-on reset. */
function withDisplay(signal = null) {
  const bench = new Workbench();
  const { set } = bench;
  const spi = bench.hardware.openSpi({ ...set.chassis.osd, hz: 1e6 });
  const send = (address, value = 0) => {
    const bytes = Uint8Array.of(address, value);
    spi.transfer(bytes);
    return bytes[1];
  };
  const start = () => {
    bench.start().write(0x06, 0x04);
    set.advance(100);
  };
  set.connect("av", signal);
  bench.drive(set.chassis.pins.supply, true);
  return { bench, set, send, start };
}

describe("max7456 model", () => {
  it("is in reset for 50 ms, and takes no write meanwhile", () => {
    const { bench, send } = withDisplay();
    send(VM0, 0x48);
    bench.assertBecomesTrueAt(50, () => send(STAT) !== 0x40);
    assert.equal(send(0x80 | VM0), 0);
  });

  it("records a select that is held high without a supply", () => {
    const { bench, set, start } = withDisplay();
    start();
    assert.deepEqual(set.osd.misuse, []);
    bench.drive(set.chassis.pins.supply, false);
    set.advance(5);
    assert.deepEqual(set.osd.misuse, ["select held high without a supply"]);
  });

  it("wants a software reset, and then bit 4 of OSDBL cleared with the trim left alone", () => {
    const complaints = (...steps) => {
      const { set, send, start } = withDisplay();
      start();
      for (const step of steps) {
        step(send);
        set.advance(1);
      }
      send(VM0, 0x08);
      return [...set.osd.omissions, ...set.osd.misuse];
    };
    const reset = (send) => send(VM0, 0x02);
    const clear = (send) => send(0x6c, send(0xec) & ~0x10);
    assert.deepEqual(complaints(reset, clear), []);
    assert.deepEqual(complaints(clear), ["no software reset"]);
    assert.deepEqual(complaints(reset), ["OSDBL bit 4 left set"]);
    assert.deepEqual(
      complaints(reset, (send) => send(0x6c, 0)),
      ["the black level's trim overwritten"],
    );
  });

  it("reports the source's standard, or that sync is lost", () => {
    for (const [signal, status] of [
      [PAL, 0x01],
      [NTSC, 0x02],
      [null, 0x04],
    ]) {
      const { send, start } = withDisplay(signal);
      start();
      assert.ok(share(1000, () => send(STAT) === status) > 0.95);
    }
  });

  it("shows a cell only while it is set to the source's standard, until it is cleared", () => {
    const { set, send, start } = withDisplay(PAL);
    const places = () => set.osd.cells().map(({ row, column }) => [row, column]);
    start();
    send(DMAH, 1);
    send(DMAL, 20);
    send(DMDI, 7);
    send(VM0, 0x28);
    assert.deepEqual(places(), []);
    send(VM0, 0x68);
    assert.deepEqual(places(), [[9, 6]]);
    send(DMM, 0x04);
    assert.deepEqual([places(), set.osd.misuse], [[], []]);
  });

  it("makes an empty input look locked, unless it is told to use external sync", () => {
    const { bench, send, start } = withDisplay();
    start();
    const lockedShare = (mode) => (send(VM0, mode), share(1000, () => (bench.status() & 0x40) !== 0));
    assert.equal(lockedShare(0x48), 1);
    assert.ok(lockedShare(0x68) < 0.05);
  });

  it("stores a glyph in 12 ms, and records use of the font memory while it is busy or shown", () => {
    const { bench, set, send, start } = withDisplay();
    start();
    send(CMAH, 65);
    send(CMAL, 0);
    send(CMDI, 0b10_00_01_11);
    send(CMM, 0xa0);
    const storedAtMs = set.nowMs + 12;
    send(CMAL, 1);
    bench.assertBecomesTrueAt(storedAtMs, () => (send(STAT) & 0x20) === 0);
    assert.deepEqual(set.osd.glyphPixels(65).slice(0, 4), ["white", "black", "transparent", "transparent"]);
    send(VM0, 0x08);
    send(CMM, 0xa0);
    assert.equal(set.osd.fontWrites, 1);
    assert.match(set.osd.misuse.join(), /while it is busy.*while the display is on/);
  });
});
