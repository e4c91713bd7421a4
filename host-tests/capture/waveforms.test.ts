import assert from "node:assert/strict";
import { asVcd, captured, CHIP, dumpOf, EVENING, read, refusal, samplesOf, write } from "./exports.js";

const VCD = asVcd(EVENING);
const SAMPLES = samplesOf(VCD);
const IDLE = [3, 3, 3, 3];

/** Samples for a row of starts (S), stops (P) and bits. */
function drawn(symbols: string): string {
  const phases: Record<string, number[]> = { S: [2, 3, 1, 0], P: [0, 1, 3], 0: [0, 1, 0], 1: [2, 3, 2] };
  const levels = [...symbols.replaceAll(" ", "")].flatMap((symbol) => phases[symbol]);
  return dumpOf([...IDLE, ...levels], ["scl", "sda"], 5000);
}

describe("a value change dump", () => {
  for (const [timescale, firstMs] of Object.entries({
    "1 us": 1,
    "10ns": 0.01,
    "\n 100\n PS\n": 1e-4,
    "1 s": 1e6,
  })) {
    it(`keeps time at ${JSON.stringify(timescale)}`, async () => {
      const { timed, untimed } = await captured(VCD.replace("1 us", timescale));
      assert.deepEqual(untimed, EVENING);
      assert.ok(Math.abs(timed[0].timeMs! / firstMs - 1) < 1e-9);
    });
  }

  it("has no times without a timescale", async () => {
    assert.deepEqual((await captured(VCD.replace(/.*\n/, ""))).timed, EVENING);
  });

  it("reads z as high, and passes over x, reals, comments and other vectors", async () => {
    const dump = VCD.replaceAll("1d", "zd")
      .replace("$upscope", "$var real 64 r volts $end $var reg 8 # count [7:0] $end $upscope")
      .replace("#0\n", "#0\n$dumpvars xc Xd bx # r0 r $end\n$comment 0c\n#9 $end\n")
      .replace("#1005\n", "#1005\nxd b101\n# r1.5e-3 r\n");
    assert.deepEqual((await captured(dump)).untimed, EVENING);
  });

  it("finds the bus inside a vector", async () => {
    const changes = SAMPLES.map((bits, index) => `#${index} b${(bits << 1).toString(2)} !`);
    const dump = ["$timescale 1us $end $var wire 4 ! port[3:0] $end $enddefinitions $end", ...changes].join(
      "\n",
    );
    const { untimed, notes } = await captured(dump);
    assert.deepEqual(untimed, EVENING);
    assert.match(notes[0], /--scl "port\[1\]" --sda "port\[2\]"/);
  });
});

describe("finding the bus", () => {
  it("goes by behaviour among other signals", async () => {
    const busy = SAMPLES.map(
      (bits, index) => (bits << 2) | (index % 64 < 5 ? 1 : 0) | (index % 2000 < 900 ? 2 : 0),
    );
    const names = ["Channel_0", "Channel_1", "Channel_2", "Channel_3", "Channel_4"];
    assert.deepEqual((await captured(dumpOf(busy, names))).untimed, EVENING);
  });

  it("needs only one transfer", async () => {
    const one = [write(CHIP, 5, 64)];
    assert.deepEqual((await captured(dumpOf(samplesOf(asVcd(one)), ["a", "b"]))).untimed, one);
  });

  it("sees through swapped names, but obeys the options", async () => {
    const swapped = dumpOf(SAMPLES, ["SDA", "SCL"]);
    assert.deepEqual((await captured(swapped)).untimed, EVENING);
    await assert.rejects(captured(swapped, { scl: "scl", sda: "sda" }), refusal(/no I2C transfer was found/));
    await assert.rejects(captured(swapped, { scl: "D7" }), refusal(/no channel is named "D7".*"SDA", "SCL"/));
    await assert.rejects(captured(swapped, { scl: "scl", sda: "SCL" }), refusal(/the same channel/));
  });

  it("asks which of two buses is meant, unless one is named", async () => {
    const other = samplesOf(asVcd([write(0x50, 1, 2), read(0x50, 7)]));
    const both = SAMPLES.map((bits, index) => bits | ((other[index - 8500] ?? 3) << 2));
    const dump = dumpOf(both, ["Channel_0", "Channel_1", "Channel_2", "Channel_3"]);
    await assert.rejects(captured(dump), refusal(/more than one I2C bus.*"Channel_3" \(addresses 50H\)/));
    assert.deepEqual((await captured(dump, { sda: "channel 1" })).untimed, EVENING);
    assert.deepEqual((await captured(dumpOf(both, ["Scl", "SDA", "a", "b"]))).untimed, EVENING);
  });
});

describe("decoding the levels", () => {
  for (const perMicrosecond of [1, 10]) {
    it(`removes glitches of one sample at ${perMicrosecond} MHz`, async () => {
      const fine = SAMPLES.flatMap((bits) => Array<number>(perMicrosecond).fill(bits));
      const steady = (index: number): boolean =>
        fine[index - 2] === fine[index] && fine[index] === fine[index + 2];
      const noisy = fine.map((bits, index) =>
        index % 37 === 0 && steady(index) ? bits ^ (1 + (index % 2)) : bits,
      );
      assert.deepEqual(
        (await captured(dumpOf(noisy, ["scl", "sda"], 1000 / perMicrosecond))).untimed,
        EVENING,
      );
    });
  }

  it("does not take a 400 kHz clock for glitches", async () => {
    assert.deepEqual((await captured(dumpOf(SAMPLES, ["scl", "sda"], 200))).untimed, EVENING);
  });

  it("reads a capture so slow that both wires change in one sample", async () => {
    for (const phase of [0, 1, 2, 3]) {
      const slow = SAMPLES.filter((_, index) => index % 4 === phase);
      assert.deepEqual((await captured(dumpOf(slow, ["scl", "sda"], 4000))).untimed, EVENING);
    }
  });

  it("skips a transfer whose start is missing, wherever the capture begins", async () => {
    const samples = samplesOf(asVcd([write(CHIP, 0xba, 0x05), write(CHIP, 1, 2)]));
    for (let cut = 1000; cut < 1290; cut += 3)
      assert.deepEqual((await captured(dumpOf(samples.slice(cut), ["scl", "sda"]))).untimed, [
        write(CHIP, 1, 2),
      ]);
  });

  it("splits at a repeated start", async () => {
    const { untimed } = await captured(drawn("S 10100000 0 00000111 0 S 10100001 0 11000011 1 P"));
    assert.deepEqual(untimed, [write(0x50, 7), read(0x50, 0xc3)]);
  });

  it("keeps no byte from the first that was refused", async () => {
    const { untimed } = await captured(drawn("S 10111010 0 00000101 0 01000000 1 00000001 0 P"));
    assert.deepEqual(untimed, [write(CHIP, 5)]);
  });

  it("leaves out a write that lost a clock pulse, and says so", async () => {
    const { untimed, notes } = await captured(
      drawn("S 10111010 0 00000101 0 0100000 0 P S 10111010 0 00000001 0 P"),
    );
    assert.deepEqual(untimed, [write(CHIP, 1)]);
    assert.match(notes[0], /left out.*: 1\./);
  });
});
