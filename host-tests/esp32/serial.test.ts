import assert from "node:assert/strict";
import sinon from "sinon";
import { FakeEsp32 } from "./fake-sdk.js";

const TEXT = Array.from({ length: 1000 }, (_, index) => index % 251);

function listening(config?) {
  const chip = new FakeEsp32();
  const { serial } = chip.open(config);
  const pieces: number[][] = [];
  const onWritable = sinon.stub();
  serial.listen({ onReceive: (bytes) => pieces.push([...bytes]), onWritable }, 4096);
  return { chip, serial, pieces, onWritable };
}

describe("ESP32 serial line", () => {
  it("opens the configured port and pins at 115200 baud, with the buffer that was asked for", () => {
    const { chip } = listening({ port: 2, transmitPin: 17, receivePin: 16 });
    assert.deepEqual(chip.uart.opened, [2, 17, 16, 115_200, 4096]);
  });

  it("sends a long message through the FIFO, and calls back only while a write was cut short", () => {
    const { chip, serial, onWritable } = listening();
    const sent: number[] = [];
    let rest = Uint8Array.from(TEXT);
    const pump = (): void => void (rest = rest.subarray(serial.write(rest)));
    onWritable.callsFake(pump);
    pump();
    while (chip.uart.transmitFifo.length > 0) {
      sent.push(...chip.uart.transmitFifo.splice(0, 11));
      chip.timers.advance(1);
    }
    assert.deepEqual(sent, TEXT);
    onWritable.resetHistory();
    chip.timers.advance(100);
    sinon.assert.notCalled(onWritable);
  });

  it("hands a flood to the console in small pieces, faster than the line brings it", () => {
    const { chip, pieces } = listening();
    chip.uart.receive(TEXT);
    chip.timers.advance(TEXT.length / 11.52);
    assert.deepEqual(pieces.flat(), TEXT);
    assert.equal(Math.max(...pieces.map(({ length }) => length)), 64);
  });

  it("hands over a whole block at once at an update's rate", () => {
    const { chip, serial, pieces } = listening();
    serial.setBaud(921_600);
    chip.uart.receive(TEXT);
    chip.timers.advance(12);
    assert.deepEqual([chip.uart.baud, pieces], [921_600, [TEXT]]);
  });

  it("sleeps on a quiet line, and wakes at once for the next byte", () => {
    const { chip, pieces } = listening();
    for (const byte of [1, 2, 3]) {
      chip.timers.advance(20);
      assert.equal(chip.timers.live.size, 0);
      chip.uart.receive([byte]);
      chip.timers.advance(0.1);
      assert.deepEqual(pieces.splice(0), [[byte]]);
    }
  });

  it("misses no byte that comes between its last look and its sleep", () => {
    const { chip, pieces } = listening();
    const { wakeOn } = chip.natives;
    chip.natives.wakeOn = (...args) => {
      if (pieces.length === 0) chip.uart.receive([7]);
      wakeOn(...args);
    };
    chip.timers.advance(20);
    assert.deepEqual(pieces, [[7]]);
  });
});
