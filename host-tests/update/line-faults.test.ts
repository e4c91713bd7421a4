import assert from "node:assert/strict";
import fc from "fast-check";
import { block } from "../../junglectl/link/ymodem-sender.js";
import { CONTROL, LineFault } from "../../modules/update/ymodem.js";
import { assertUnharmed } from "../support/rig.js";
import { makeImage } from "./images.js";
import { assertSettingsWhole, install, NEW, OLD, sendByHand, settle, updatableRig } from "./support.js";

const IMAGE = makeImage({ version: NEW, sizeBytes: 4400 });
const HEADER = block(0, Buffer.from(`a.bin\0${IMAGE.length} 0 100644`));
const BLOCKS = [0, 1, 2, 3, 4].map((index) =>
  block(index + 1, IMAGE.subarray(1024 * index, 1024 * (index + 1))),
);
const END = Uint8Array.of(CONTROL.end);

const HARMS = {
  dropped: () => [],
  doubled: (byte) => [byte, byte],
  corrupted: (byte) => [byte ^ 0x12],
};

/** Passes on each byte of a transfer, in one direction, as `harm` has it. */
function tap(rig, direction: "sent" | "replied", harm: (byte: number, index: number) => number[]): void {
  const { serial } = rig.set;
  const name = direction === "sent" ? "send" : "onData";
  const pass = serial[name].bind(serial);
  let index = 0;
  let begun = false;
  serial[name] = (bytes) => {
    begun ||= bytes[0] === (direction === "sent" ? CONTROL.shortBlock : CONTROL.invite);
    pass(
      begun && rig.client.borrower
        ? Uint8Array.from([...bytes].flatMap((byte) => harm(byte, index++)))
        : bytes,
    );
  };
}

/** Sends packets without listening, with pauses in ms between them. Returns what the set said. */
function play(rig, ...steps: (Uint8Array | number)[]): Buffer {
  const heard: number[] = [];
  rig.client.borrower = (bytes) => heard.push(...bytes);
  for (const step of [Buffer.from("update\r"), ...steps]) {
    if (typeof step !== "number") rig.set.serial.send(step);
    rig.set.advance(typeof step === "number" ? step : 250);
  }
  rig.client.borrower = null;
  return Buffer.from(heard);
}

function assertKeptOld(rig, pattern: RegExp, afterMs = 1000): void {
  const { version, lastUpdate } = settle(rig, afterMs);
  assert.equal(version, OLD);
  assert.match(lastUpdate.message, pattern);
  assertSettingsWhole(rig);
  assertUnharmed(rig);
}

describe("YMODEM on a bad line", () => {
  // Around every packet's edges, and in its middle.
  const edges = [0, 133, 1162, 3220, 4249, 5278].flatMap((at) => [-2, -1, 0, 1, 2, 60].map((by) => at + by));

  for (const [name, harm] of Object.entries(HARMS)) {
    for (const [direction, places] of [
      ["sent", edges.filter((at) => at >= 0)],
      ["replied", [0, 1, 2, 3, 4, 7, 8, 9, 10]],
    ] as const) {
      it(`gets past any one byte that is ${direction} and ${name}`, () => {
        for (const at of places) {
          const rig = updatableRig();
          tap(rig, direction, (byte, index) => (index === at ? harm(byte) : [byte]));
          sendByHand(rig, IMAGE);
          assert.equal(settle(rig, 10_000).version, NEW, `byte ${at}`);
        }
      });
    }
  }

  it("gets past the loss of every second acknowledgement", () => {
    const rig = updatableRig();
    let acks = 0;
    tap(rig, "replied", (byte) => (byte === CONTROL.ack && acks++ % 2 ? [] : [byte]));
    assert.equal(install(rig, IMAGE).version, NEW);
  });

  it("ends with one whole firmware under any mix of faults", () => {
    const faults = (max) =>
      fc.array(fc.tuple(fc.nat(max), fc.constantFrom(...Object.values(HARMS))), {
        maxLength: 25,
        size: "max",
      });
    fc.assert(
      fc.property(faults(9000), faults(40), (sent, replied) => {
        const rig = updatableRig();
        for (const [direction, list] of [
          ["sent", sent],
          ["replied", replied],
        ] as const) {
          const harms = new Map(list);
          tap(rig, direction, (byte, index) => harms.get(index)?.(byte) ?? [byte]);
        }
        try {
          sendByHand(rig, IMAGE);
        } catch (error) {
          if (!(error instanceof LineFault)) throw error;
        }
        const { version, lastUpdate } = settle(rig, 65_000);
        assert.equal(version, lastUpdate.ok ? NEW : OLD);
        assertSettingsWhole(rig);
        assertUnharmed(rig);
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  it("waits out stalls between and inside blocks", () => {
    const rig = updatableRig();
    play(rig, 30_000, HEADER, BLOCKS[0], 15_000, BLOCKS[1].subarray(0, 500), 3000, ...BLOCKS.slice(1), END);
    assert.equal(settle(rig, 10_000).version, NEW);
  });

  it("takes 128-byte blocks, padding, and a header without a length", () => {
    const rig = updatableRig();
    const padded = Buffer.concat([IMAGE, Buffer.alloc(80, 0x1a)]);
    const short = Array.from({ length: 35 }, (_, index) =>
      block(index + 1, padded.subarray(128 * index, 128 * index + 128)),
    );
    play(rig, block(0, Buffer.from("a.bin")), ...short, END, END, block(0, new Uint8Array(0)));
    assert.equal(settle(rig).version, NEW);
  });

  it("keeps the first file of a batch, and turns the second away", () => {
    const rig = updatableRig();
    assert.ok(play(rig, HEADER, ...BLOCKS, END, HEADER).includes("\x18\x18"));
    assert.equal(settle(rig).version, NEW);
  });

  for (const [what, steps, pattern, afterMs] of [
    ["Ctrl-C", [Uint8Array.of(3)], /cancelled/],
    ["Ctrl-X pressed twice", [Uint8Array.of(0x18), Uint8Array.of(0x18)], /cancelled/],
    ["a cancel halfway", [HEADER, BLOCKS[0], Buffer.alloc(8, 0x18)], /cancelled/],
    ["no sender", [], /no file came/, 63_000],
    ["a sender that dies", [HEADER, BLOCKS[0]], /sender has stopped/, 21_000],
    ["a skipped block", [HEADER, BLOCKS[0], BLOCKS[2]], /skipped a block/],
    ["an early end", [HEADER, ...BLOCKS.slice(0, 4), END, END], /truncated/],
    ["XMODEM", [BLOCKS[0]], /uses XMODEM/],
    ["an empty batch", [block(0, new Uint8Array(0))], /no file to send/],
  ] as const) {
    it(`keeps the old firmware after ${what}`, () => {
      const rig = updatableRig();
      play(rig, ...steps);
      assertKeptOld(rig, pattern, afterMs);
    });
  }

  it("survives arbitrary bytes, bare or in good blocks", () => {
    const bytes = fc.uint8Array({ maxLength: 1024, size: "max" });
    const packet = fc.oneof(
      bytes,
      fc.tuple(fc.nat(3), bytes).map(([number, data]) => block(number, data)),
      fc.constantFrom(HEADER, BLOCKS[0], END),
    );
    fc.assert(
      fc.property(fc.array(packet, { maxLength: 6 }), (packets) => {
        const rig = updatableRig();
        play(rig, ...packets);
        rig.set.serial.send(Buffer.alloc(5, 0x18));
        rig.set.advance(1000);
        rig.set.serial.send(Buffer.alloc(5, 0x18));
        assertKeptOld(rig, /the update failed/);
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
