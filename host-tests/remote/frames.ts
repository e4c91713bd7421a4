/** Frames built from the protocols' descriptions, apart from the decoder. */

const lowFirst = (value, count) => Array.from({ length: count }, (_, bit) => (value >> bit) & 1);
const highFirst = (value, count) => lowFirst(value, count).reverse();
const bytes = (...values) => values.flatMap((value) => lowFirst(value, 8));

export function spaced(header, bits, [markUs, zeroUs, oneUs]) {
  return [...header, ...bits.flatMap((bit) => [markUs, bit ? oneUs : zeroUs]), markUs];
}

function fromLevels(levels, unitUs) {
  const runs = levels
    .join("")
    .replace(/^0+|0+$/g, "")
    .match(/1+|0+/g);
  return runs.map((run) => run.length * unitUs);
}

const NEC_BITS = [560, 560, 1690];

function sirc(addressBits) {
  return (address, command) => [
    2400,
    ...[...lowFirst(command, 7), ...lowFirst(address, addressBits)].flatMap((bit) => [600, bit ? 1200 : 600]),
  ];
}

export function rc6(address, command, toggle = 0, mode = 0) {
  const halves = (bits) => bits.flatMap((bit) => [bit, 1 - bit]);
  const trailer = [toggle, toggle, 1 - toggle, 1 - toggle];
  const data = halves([...highFirst(address, 8), ...highFirst(command, 8)]);
  return fromLevels(["11111100", ...halves([1, ...highFirst(mode, 3)]), ...trailer, ...data], 444);
}

function afterStartBit(bits, unitUs) {
  return fromLevels(["100000", ...[1, ...bits].flatMap((bit) => [bit, 1 - bit])], unitUs);
}

export function recs80(address, command, toggle = 0, oneUs = 7400) {
  const bits = [address & 8 ? 0 : 1, toggle, ...highFirst(address, 3), ...highFirst(command, 6)];
  return spaced([], bits, [160, 4900, oneUs]);
}

export const ENCODERS = {
  NEC: (address, command) => spaced([9000, 4500], bytes(address, ~address, command, ~command), NEC_BITS),
  "NEC-extended": (address, command) =>
    spaced([9000, 4500], bytes(address, address >> 8, command, ~command), NEC_BITS),
  Samsung32: (address, command) => spaced([4500, 4500], bytes(address, address, command, ~command), NEC_BITS),
  "RC-5"(address, command, toggle = 0) {
    const bits = [1, command & 64 ? 0 : 1, toggle, ...highFirst(address, 5), ...highFirst(command, 6)];
    return fromLevels(
      bits.flatMap((bit) => [1 - bit, bit]),
      889,
    );
  },
  "RC-6": rc6,
  "SIRC-12": sirc(5),
  "SIRC-15": sirc(8),
  "SIRC-20": sirc(13),
  Kaseikyo(address, command) {
    const [low, high] = [(address << 4) & 0xff, address >> 4];
    return spaced(
      [3456, 1728],
      bytes(0x02, 0x20, low, high, command, low ^ high ^ command),
      [432, 432, 1296],
    );
  },
  Grundig: (_, command) => afterStartBit(lowFirst(command, 9), 528),
  NRC17: (address, command) => afterStartBit(bytes(command, address), 500),
  RECS80: recs80,
  Thomson: (address, command, toggle = 0) =>
    spaced([], [...highFirst(address, 4), toggle, ...highFirst(command, 7)], [500, 2000, 4500]),
};

/** The frame `count` times, each followed by the rest of its period. */
export function repeated(frame, count, periodUs) {
  return new Array(count).fill([...frame, periodUs - frame.reduce((sum, us) => sum + us)]).flat();
}

const between = (start, frames) => [...start, 20_000, ...frames, ...start];

/** Whole presses, with `count` frames of the key. */
export const PRESSES = {
  Grundig: (address, command, _, count) =>
    between(ENCODERS.Grundig(0, 511), repeated(ENCODERS.Grundig(address, command), count, 130_000)),
  NRC17: (address, command, _, count) =>
    between(ENCODERS.NRC17(255, 254), repeated(ENCODERS.NRC17(address, command), count, 100_000)),
  RECS80: (address, command, toggle, count) => repeated(recs80(address, command, toggle), count, 121_000),
  "slow RECS80": (address, command, toggle, count) =>
    repeated(recs80(address, command, toggle, 8600), count, 121_000),
  Thomson: (address, command, toggle, count) =>
    repeated(ENCODERS.Thomson(address, command, toggle), count, 80_000),
  JVC(address, command, _, count) {
    const frame = spaced([], bytes(address, command), [526, 526, 1578]);
    return [8416, 4208, ...new Array(count).fill([...frame, 21_000]).flat()];
  },
};

/** Protocols that the decoder does not know. */
export const FOREIGN = {
  jvc: (command) => spaced([8400, 4200], bytes(3, command), [525, 525, 1575]),
  sharp: (command) => spaced([], [...lowFirst(1, 5), ...lowFirst(command, 8), 1, 0], [264, 790, 1840]),
  rca: (command) => spaced([4000, 4000], bytes(0xf0, command, ~command), [500, 1000, 2000]),
  nec42: (command) => spaced([9000, 4500], [...bytes(1, 2, 3, command, ~command), 0, 1], NEC_BITS),
  rc6Mode6: (command, toggle = 0) => rc6(4, command, toggle, 6),
};

export function distort(timingsUs, { clock = 1, stretchUs = 0, jitter = () => 0 }) {
  return timingsUs.map((us, at) => Math.round(us * clock + (at % 2 ? -stretchUs : stretchUs) + jitter()));
}
