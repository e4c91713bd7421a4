/** A bus drawn edge by edge at any speed, and sampled as an analyser would. */
import { strToU8, zipSync } from "fflate";

export const SCL = 1;
export const SDA = 2;

/**
 * `pace(index)` gives each transfer's clock: `hz`, the share of a period that it is `high`, when in the low part the
 * data changes (`dataAt`, 0 to 1), the periods by which a device stretches each acknowledge, the periods of rest
 * afterwards, and whether a repeated start takes the place of the stop. Returns [seconds, levels] for each edge.
 */
export function drawBus(transfers, pace) {
  const edges = [[0, SCL | SDA]];
  let now = 0;
  const put = (after, wire, level) =>
    edges.push([(now += after), level ? edges.at(-1)[1] | wire : edges.at(-1)[1] & ~wire]);
  transfers.forEach(({ address, read, bytes, acknowledged }, index) => {
    const { hz, high = 0.5, dataAt = 0.3, stretch = 0, rest = 3, repeated = false } = pace(index);
    const [highS, lowS] = [high / hz, (1 - high) / hz];
    const rise = (level, waitS = 0) => {
      put(dataAt * lowS, SDA, level);
      put((1 - dataAt) * lowS + waitS, SCL, 1);
    };
    put(index === 0 ? 5 / hz : highS, SDA, 0);
    put(highS, SCL, 0);
    [(address << 1) | Number(read), ...bytes].forEach((byte, at) => {
      for (let bit = 7; bit >= -1; bit--) {
        const refused = at === 0 ? !acknowledged : read && at === bytes.length;
        rise(bit < 0 ? refused : (byte >> bit) & 1, bit < 0 ? stretch / hz : 0);
        put(highS, SCL, 0);
      }
    });
    const goesOn = repeated && index < transfers.length - 1;
    rise(goesOn);
    put(highS, SDA, 1);
    if (!goesOn) now += lowS + rest / hz;
  });
  put(0, SDA, 1);
  return edges;
}

export function sampled(edges, rateHz, phase = 0.5) {
  const samples = new Uint8Array(Math.ceil(edges.at(-1)[0] * rateHz) + 4);
  for (const [index, [seconds, levels]] of edges.entries()) {
    const first = (at) => Math.max(0, Math.ceil(at * rateHz - phase));
    samples.fill(levels, first(seconds), index + 1 < edges.length ? first(edges[index + 1][0]) : undefined);
  }
  return samples;
}

export function sessionOf(samples, rateHz) {
  const device = `capturefile=logic-1\ntotal probes=2\nsamplerate=${rateHz} Hz\nprobe1=SCL\nprobe2=SDA\nunitsize=1`;
  return zipSync({
    version: strToU8("2"),
    metadata: strToU8(`[global]\nsigrok version=0.5.2\n\n[device 1]\n${device}\n`),
    "logic-1-1": samples,
  });
}
