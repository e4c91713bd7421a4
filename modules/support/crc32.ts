// Half a byte at a time: sixteen entries are a fair trade between flash and speed.
const TABLE: readonly number[] = Object.freeze(
  Array.from({ length: 16 }, (_, nibble) => {
    let crc = nibble;
    for (let bit = 0; bit < 4; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  }),
);

/** The CRC-32 of zlib and Ethernet. Pass an earlier result as `previous` to continue it. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  let crc = ~previous;
  for (let index = 0, end = bytes.length; index < end; index++) {
    crc ^= bytes[index];
    crc = TABLE[crc & 15] ^ (crc >>> 4);
    crc = TABLE[crc & 15] ^ (crc >>> 4);
  }
  return ~crc >>> 0;
}
