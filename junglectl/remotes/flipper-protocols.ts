/** A Flipper Zero names a parsed key by its own protocols and numbers, which are not all laid out as ours. */
import { codeText } from "../../modules/remote/code-text.js";
import type { ProtocolName } from "../../modules/remote/protocols.js";
import { type Press, pressOf } from "./press.js";

export interface FlipperProtocol {
  readonly addressBits: number;
  readonly commandBits: number;
  press(address: number, command: number): Press | null;
}

type Timing = readonly [headerMark: number, headerSpace: number, mark: number, zero: number, one: number];
type Field = readonly [value: number, bits: number];

const NEC_US: Timing = [9000, 4500, 560, 560, 1690];
const RCA_US: Timing = [4000, 4000, 500, 1000, 2000];

/** Lowest bit first. The set's own decoder then says whether the frame is a code or a pattern. */
function spaced(
  [headerMarkUs, headerSpaceUs, markUs, zeroUs, oneUs]: Timing,
  ...fields: Field[]
): Press | null {
  const bits = fields.flatMap(([value, count]) =>
    Array.from({ length: count }, (_, bit) => (value >> bit) & 1),
  );
  return pressOf([
    headerMarkUs,
    headerSpaceUs,
    ...bits.flatMap((bit) => [markUs, bit ? oneUs : zeroUs]),
    markUs,
  ]);
}

function sameAs(
  protocol: ProtocolName,
  addressBits: number,
  commandBits: number,
  setBits = 0,
): FlipperProtocol {
  return {
    addressBits,
    commandBits,
    press: (address, command) => ({ code: codeText({ protocol, address, command: command | setBits }) }),
  };
}

/** Its address holds two nibbles, the vendor and two more bits, and its command straddles two bytes of the frame. */
function kaseikyo(address: number, command: number): Press {
  const code = codeText({
    protocol: "Kaseikyo",
    vendor: (address >> 8) & 0xffff,
    address: ((address >> 4) & 0xf) | ((address & 0xf) << 4) | ((command & 0xf) << 8),
    command: ((address >> 24) << 6) | (command >> 4),
  });
  return { code };
}

/** By name in lower case. */
export const FLIPPER_PROTOCOLS: ReadonlyMap<string, FlipperProtocol> = new Map(
  Object.entries<FlipperProtocol>({
    nec: sameAs("NEC", 8, 8),
    pioneer: sameAs("NEC", 8, 8),
    samsung32: sameAs("Samsung32", 8, 8),
    rc5: sameAs("RC-5", 5, 6),
    rc5x: sameAs("RC-5", 5, 7, 0x40),
    rc6: sameAs("RC-6", 8, 8),
    sirc: sameAs("SIRC-12", 5, 7),
    sirc15: sameAs("SIRC-15", 8, 7),
    sirc20: sameAs("SIRC-20", 13, 7),
    kaseikyo: { addressBits: 26, commandBits: 10, press: kaseikyo },
    necext: {
      addressBits: 16,
      commandBits: 16,
      press: (address, command) => spaced(NEC_US, [address, 16], [command, 16]),
    },
    nec42: {
      addressBits: 13,
      commandBits: 8,
      press: (address, command) => spaced(NEC_US, [address, 13], [~address, 13], [command, 8], [~command, 8]),
    },
    nec42ext: {
      addressBits: 26,
      commandBits: 16,
      press: (address, command) => spaced(NEC_US, [address, 26], [command, 16]),
    },
    rca: {
      addressBits: 4,
      commandBits: 8,
      press: (address, command) => spaced(RCA_US, [address, 4], [command, 8], [~address, 4], [~command, 8]),
    },
  }),
);
