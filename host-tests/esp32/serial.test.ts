import assert from "node:assert/strict";
import sinon from "sinon";
import { FakeEsp32 } from "./fake-sdk.js";

const TEXT = Array.from({ length: 1000 }, (_, index) => index % 251);

describe("ESP32 serial line", () => {
  it("opens the configured port and pins at 115200 baud", () => {
    const chip = new FakeEsp32();
    chip.open({ port: 1, transmitPin: 17, receivePin: 16 });
    sinon.assert.match(chip.uart.options, { port: 1, transmit: 17, receive: 16, baud: 115_200 });
  });

  it("refuses port 2, which the SDK confuses with port 1", () => {
    assert.throws(() => new FakeEsp32().open({ port: 2, transmitPin: 17, receivePin: 16 }), /0 or 1/);
  });

  it("sends a long message through the FIFO, begun before the SDK has offered any room", () => {
    const chip = new FakeEsp32();
    const { serial } = chip.open();
    let rest = Uint8Array.from(TEXT);
    const onWritable = (): void => void (rest = rest.subarray(serial.write(rest)));
    serial.listen({ onReceive: sinon.spy(), onWritable });
    onWritable();
    chip.uart.drain();
    assert.deepEqual(chip.uart.sent, TEXT);
  });

  it("counts several writes against the FIFO, and calls back only after one was cut short", () => {
    const chip = new FakeEsp32();
    const { serial } = chip.open();
    const onWritable = sinon.spy();
    serial.listen({ onReceive: sinon.spy(), onWritable });
    chip.uart.drain();
    sinon.assert.notCalled(onWritable);
    assert.deepEqual(
      [100, 100, 1].map((length) => serial.write(new Uint8Array(length))),
      [100, 28, 0],
    );
    chip.uart.drain();
    assert.equal(serial.write(new Uint8Array(10)), 10);
    chip.uart.drain();
    sinon.assert.calledOnce(onWritable);
  });

  it("loses nothing of a stream while the event loop answers within 9.9 ms", () => {
    const chip = new FakeEsp32();
    const received: number[] = [];
    chip.open().serial.listen({ onReceive: (bytes) => received.push(...bytes), onWritable: sinon.spy() });
    chip.uart.receive(TEXT, Math.floor(9.9 * 11.52));
    assert.deepEqual(received, TEXT);
  });

  it("empties the FIFO when nobody listens", () => {
    const chip = new FakeEsp32();
    chip.open();
    chip.uart.receive([1, 2, 3]);
    assert.deepEqual(chip.uart.receiveFifo, []);
  });
});
