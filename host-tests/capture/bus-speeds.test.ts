import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { needProgram } from "../support/needs.js";
import { drawBus, sampled, SCL, SDA, sessionOf } from "./buses.js";
import { captured, CHIP, EVENING, read, refused, write } from "./exports.js";

/** BUS_RUNS=20 tries twenty times as many buses. */
const RUNS = Number(process.env.BUS_RUNS ?? 1);

const share = (least, most) =>
  fc.noBias(fc.integer({ min: 1000 * least, max: 1000 * most })).map((n) => n / 1000);
const address = fc.integer({ min: 8, max: 0x77 });
const bytes = fc.array(fc.noBias(fc.nat(255)), { minLength: 1, maxLength: 12 });
const transfer = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(address, bytes).map(([to, data]) => write(to, ...data)) },
  { weight: 2, arbitrary: fc.tuple(address, bytes).map(([from, data]) => read(from, ...data)) },
  { weight: 1, arbitrary: address.map(refused) },
);
const paceUpTo = (mostHz, leastHigh) =>
  fc.record({
    hz: fc.oneof(fc.constant(mostHz), fc.noBias(fc.integer({ min: 10_000, max: mostHz }))),
    high: share(leastHigh, 0.6),
    dataAt: share(0, 0.8),
    stretch: fc.oneof(fc.constant(0), share(0, 3)),
    rest: fc.oneof(fc.constant(0), share(0, 20)),
    repeated: fc.boolean(),
  });
const trafficAt = (pace) => fc.array(fc.tuple(transfer, pace), { minLength: 1, maxLength: 12, size: "max" });

function samplesOf(traffic, rateHz, phase) {
  const edges = drawBus(
    traffic.map(([sent]) => sent),
    (index) => traffic[index][1],
  );
  return sampled(edges, rateHz, phase);
}

/** Read here, so that a fault in the reader of annotations cannot hide one in the decoder. */
function transfersIn(annotations) {
  const transfers = [];
  for (const [, kind, way, digits, answer] of annotations.matchAll(
    /(Address|Data) (\w+): (..)\n.*: (N?ACK)/g,
  )) {
    const value = parseInt(digits, 16);
    if (kind === "Data") transfers.at(-1).bytes.push(value);
    else transfers.push({ ...write(value), read: way === "read", acknowledged: answer === "ACK" });
  }
  return transfers;
}

describe("a clean bus of 10 to 400 kHz, at four or more samples a clock", function () {
  this.timeout(60000 * RUNS);
  const rate = fc.oneof(share(4, 6), share(4, 16), fc.constantFrom(4, 5, 10, 20, 30));
  const bus = fc.tuple(
    fc.oneof(
      trafficAt(paceUpTo(400_000, 0.26)),
      paceUpTo(400_000, 0.26).chain((pace) => trafficAt(fc.constant(pace))),
    ),
    rate,
    share(0, 0.999),
  );
  const record = ([traffic, perClock, phase]) => {
    const rateHz = Math.ceil(perClock * Math.max(...traffic.map(([, { hz }]) => hz)));
    return sessionOf(samplesOf(traffic, rateHz, phase), rateHz);
  };

  it("reads as sigrok's decoder reads it", async function () {
    needProgram(this, "sigrok-cli");
    const folder = mkdtempSync(join(tmpdir(), "jungle-bus-"));
    const words = "-i bus.sr -P i2c -A i2c=address-read:address-write:data-read:data-write:ack:nack".split(
      " ",
    );
    const property = fc.asyncProperty(bus, async (drawn) => {
      const session = record(drawn);
      writeFileSync(join(folder, "bus.sr"), session);
      const theirs = transfersIn(execFileSync("sigrok-cli", words, { cwd: folder, encoding: "utf8" }));
      assert.deepEqual((await captured(session)).untimed, theirs);
    });
    await fc
      .assert(property, { seed: 18, numRuns: 25 * RUNS, endOnFailure: true })
      .finally(() => rmSync(folder, { recursive: true }));
  });

  it("reads as it was sent, with nothing filtered", () =>
    fc.assert(
      fc.asyncProperty(bus, async (drawn) => {
        const { untimed, notes } = await captured(record(drawn));
        assert.deepEqual([untimed, notes], [drawn[0].map(([sent]) => sent), []]);
      }),
      { seed: 19, numRuns: 200 * RUNS, endOnFailure: true },
    ));

  it("is read whole though it never rests", async () => {
    const many = Array.from({ length: 700 }, (_, index) => write(CHIP, index & 0xff, index >> 8));
    const samples = sampled(
      drawBus(many, () => ({ hz: 400_000, repeated: true })),
      4e6,
    );
    assert.deepEqual((await captured(sessionOf(samples, 4e6))).untimed, many);
  });
});

describe("a bus with faults", function () {
  this.timeout(60000 * RUNS);

  /** Each spike stands clear of every edge, so that it is one pulse and no more. */
  function addSpikes(samples, spikes) {
    const added = spikes.filter(([place, wire]) => {
      const at = 2 + (place % (samples.length - 4));
      const isClear = samples.subarray(at - 2, at + 3).every((levels) => !((levels ^ samples[at]) & wire));
      if (isClear) samples[at] ^= wire;
      return isClear;
    });
    return added.length;
  }

  it("loses its spikes of one sample, which are counted", () =>
    fc.assert(
      fc.asyncProperty(
        fc
          .constantFrom(
            [50_000, 5e5],
            [100_000, 1e6],
            [100_000, 2e6],
            [100_000, 4e6],
            [400_000, 4e6],
            [400_000, 8e6],
          )
          .chain(([hz, rateHz]) => fc.tuple(trafficAt(paceUpTo(hz, 0.45)), fc.constant(rateHz))),
        fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(SCL, SDA)), { maxLength: 30, size: "max" }),
        async ([traffic, rateHz], spikes) => {
          const samples = samplesOf(traffic, rateHz);
          const added = addSpikes(samples, spikes);
          const { untimed, notes } = await captured(sessionOf(samples, rateHz));
          assert.deepEqual(
            untimed,
            traffic.map(([sent]) => sent),
          );
          assert.ok(
            notes.every((note) => Number(/^Spikes filtered out: (\d+)\.$/.exec(note)?.[1]) <= added),
            notes.join(),
          );
        },
      ),
      { seed: 20, numRuns: 100 * RUNS, endOnFailure: true },
    ));

  const risesOf = (samples) =>
    [...samples.keys()].filter((at) => samples[at] & ~samples[at - 1] & SCL && at > 0);

  it("is not misread when nine spikes make up a whole byte", async () => {
    const sent = [write(CHIP, 0, 0, 0, 0, 0)];
    const samples = sampled(
      drawBus(sent, () => ({ hz: 100_000 })),
      1e6,
    );
    for (const at of risesOf(samples).slice(10, 19)) samples[at + 2] ^= SCL;
    const { untimed, notes } = await captured(sessionOf(samples, 1e6));
    assert.deepEqual([untimed, notes], [sent, ["Spikes filtered out: 9."]]);
  });

  it("keeps a refused address that its master ends with a spare pulse", async () => {
    const sent = [refused(0x50), write(CHIP, 1, 2)];
    const samples = [
      ...sampled(
        drawBus(sent, () => ({ hz: 100_000, repeated: true })),
        1e6,
      ),
    ];
    const [from, to] = risesOf(samples).slice(8, 10);
    samples.splice(to, 0, ...samples.slice(from, to));
    const { untimed, notes } = await captured(sessionOf(Uint8Array.from(samples), 1e6));
    assert.deepEqual([untimed, notes], [sent, []]);
  });

  it("keeps a quick transfer among slow ones that have spikes", async () => {
    const samples = sampled(
      drawBus(EVENING, (index) => ({ hz: index % 2 ? 400_000 : 50_000 })),
      4e6,
    );
    const rises = risesOf(samples);
    for (const [index, at] of rises.entries())
      if (index % 5 === 0 && samples.subarray(at, at + 40).every((levels) => levels === samples[at]))
        for (let wide = 0; wide < 4; wide++) samples[at + 16 + wide] ^= SCL;
    const { untimed, notes } = await captured(sessionOf(samples, 4e6));
    assert.deepEqual(untimed, EVENING);
    assert.match(notes.join(), /^Spikes filtered out: \d+\.$/);
  });

  it("is never mended by filtering out its clock, when it has lost a pulse", () =>
    fc.assert(
      fc.asyncProperty(paceUpTo(400_000, 0.26), share(4, 16), fc.nat(170), async (pace, perClock, lost) => {
        const sent = [EVENING[3], EVENING[4], EVENING[5]];
        const rateHz = Math.ceil(perClock * pace.hz);
        const samples = sampled(
          drawBus(sent, () => pace),
          rateHz,
        );
        for (let at = risesOf(samples)[28 + lost]; samples[at] & SCL; at++) samples[at] ^= SCL;
        const { untimed, notes } = await captured(sessionOf(samples, rateHz));
        const said = "Transfers left out for not ending on a whole byte: 1. Bytes in them: 22.";
        // Without its last acknowledge in place, the address reads as refused and nothing is taken from the transfer.
        assert.deepEqual(
          untimed.filter(({ bytes }) => bytes.length > 0),
          [sent[0], sent[2]],
        );
        if (untimed.length === 2) assert.deepEqual(notes, [said]);
      }),
      { seed: 21, numRuns: 100 * RUNS, endOnFailure: true },
    ));
});
