import assert from "node:assert/strict";
import sinon from "sinon";
import { IrDecoder } from "../../modules/remote/decoder.js";
import { NEC_REPEAT_US } from "../../simulator/remote.js";
import { distort, ENCODERS, PRESSES, spaced } from "../remote/frames.js";
import { FakeEsp32 } from "./fake-sdk.js";

const PIN = 13;
const sum = (timingsUs) => timingsUs.reduce((total, us) => total + us, 0);
const recs80 = (oneUs) => spaced([], [1, 0, 1, 1, 0, 0, 1, 0, 1, 1, 0], [160, 4900, oneUs]);

class Receiver {
  chip = new FakeEsp32();
  frames = [];
  onFrame = (timingsUs) => this.frames.push([...timingsUs]);

  constructor(startUs = 0) {
    this.chip.timers.nowUs = startUs;
    this.port = this.chip.open().openIrReceiver(PIN, (timingsUs) => this.onFrame(timingsUs));
  }

  /** While `blocked`, the script gets no turn, as during an erase. */
  play(timingsUs, { blocked = false } = {}) {
    const { timers, capture } = this.chip;
    timingsUs.forEach((us, at) => {
      capture.edge(Math.round(timers.nowUs), at % 2 === 1);
      if (blocked) timers.nowUs += us;
      else timers.advance(us / 1000);
    });
    capture.edge(Math.round(timers.nowUs), true);
    return this;
  }

  heard() {
    this.chip.timers.advance(40);
    return this.frames.splice(0);
  }
}

describe("ESP32 infrared receiver", () => {
  it("sleeps in the dark, and under a light that stays on", () => {
    const receiver = new Receiver();
    const { timers, capture } = receiver.chip;
    assert.equal(receiver.play(ENCODERS.NEC(4, 2)).heard().length, 1);
    assert.equal(timers.live.size, 0);
    capture.edge(timers.nowUs, false);
    timers.advance(500);
    assert.equal(timers.live.size, 0);
    capture.edge(timers.nowUs, true);
    receiver.heard();
    assert.deepEqual(receiver.play(ENCODERS.NEC(4, 2)).heard(), [ENCODERS.NEC(4, 2)]);
  });

  for (const [protocol, encode] of Object.entries(ENCODERS)) {
    it(`hands over a ${protocol} frame that decodes`, () => {
      const address = protocol === "NEC-extended" ? 0x1234 : protocol === "Grundig" ? 0 : 5;
      const frames = new Receiver().play(encode(address, 21)).heard();
      const codes = frames.map((frame) => new IrDecoder().decode(frame));
      assert.deepEqual(
        codes.map((code) => [code?.protocol, code?.address, code?.command]),
        [[protocol, address, 21]],
      );
    });
  }

  for (const [protocol, press] of Object.entries(PRESSES)) {
    it(`cuts a whole ${protocol} press at its silences, during an erase too`, () => {
      const timingsUs = press(0, 21, 1, 3);
      const frames = [[]];
      for (const us of timingsUs)
        if (us >= 20_000) frames.push([]);
        else frames.at(-1).push(us);
      const expected = frames.filter(({ length }) => length > 0);
      for (const blocked of [false, true]) {
        assert.deepEqual(new Receiver().play(timingsUs, { blocked }).heard(), expected);
      }
    });
  }

  it("does not end a frame in a mark, however long", () => {
    assert.deepEqual(new Receiver().play([...NEC_REPEAT_US, 40_000, 70_000, 500, 500]).heard(), [
      NEC_REPEAT_US,
      [0xffff, 500, 500],
    ]);
  });

  it("parts the frames of a held SIRC-20 key, which are closer than the marks of a RECS80 frame", () => {
    const sirc = ENCODERS["SIRC-20"](0x1fff, 0x7f);
    const held = Array.from({ length: 40 }, () => [...sirc, 45_000 - sum(sirc)]).flat();
    assert.deepEqual(new Receiver().play(held).heard(), new Array(40).fill(sirc));
    for (const frame of [recs80(7400), recs80(8600), distort(recs80(8600), { clock: 1.1, stretchUs: 200 })]) {
      assert.deepEqual(new Receiver().play([...frame, 45_000, ...frame]).heard(), [frame, frame]);
    }
  });

  it("keeps a stray flash out of the frame that follows it", () => {
    const nec = ENCODERS.NEC(4, 8);
    assert.deepEqual(new Receiver().play([200, 8000, ...nec]).heard(), [[200], nec]);
  });

  it("hands a frame over within 8 ms of its end, whenever that is", () => {
    for (let offsetUs = 0; offsetUs < 10_000; offsetUs += 700) {
      const receiver = new Receiver();
      receiver.chip.timers.advance(offsetUs / 1000);
      receiver.play(ENCODERS.NEC(4, 8)).chip.timers.advance(8);
      assert.equal(receiver.frames.length, 1, `${offsetUs} µs after a poll`);
    }
  });

  it("loses nothing during an erase, nor where the edges' time wraps", () => {
    const nec = ENCODERS.NEC(4, 8);
    for (const startUs of [0, 2 ** 30 - 30_000, 2 ** 31 - 30_000, 2 ** 32 - 70_000, 2 ** 40 + 5]) {
      for (const blocked of [false, true]) {
        const receiver = new Receiver(startUs).play([...nec, 40_000, ...NEC_REPEAT_US], { blocked });
        assert.deepEqual(receiver.heard(), [nec, NEC_REPEAT_US], `from ${startUs} µs`);
      }
    }
  });

  it("drops a frame that is too long, and only that one", () => {
    const marks = (count) => new Array(count).fill(500);
    const frames = new Receiver().play([...marks(129), 20_000, ...marks(127)]).heard();
    assert.deepEqual(frames, [marks(127)]);
  });

  it("gives no piece of a frame whose edges it has missed, and then hears again", () => {
    const sirc = ENCODERS["SIRC-20"](0x1234, 21);
    const receiver = new Receiver();
    // Room runs out after 6 frames and 4 edges.
    receiver.play([...new Array(6).fill([...sirc, 12_000]).flat(), ...sirc.slice(0, 10)], { blocked: true });
    receiver.play([...sirc.slice(10), 12_000, ...sirc]);
    assert.deepEqual(receiver.heard(), new Array(7).fill(sirc));
  });

  it("stops when closed, even from inside its own callback", () => {
    const receiver = new Receiver();
    receiver.onFrame = sinon.spy(() => receiver.port.close());
    receiver.play([560, 20_000, 560, 20_000, 560], { blocked: true }).heard();
    receiver.port.close();
    sinon.assert.calledOnce(receiver.onFrame);
    assert.deepEqual([receiver.chip.capture.pin, receiver.chip.timers.live.size], [undefined, 0]);
  });
});
