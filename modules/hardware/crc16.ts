/** XMODEM's CRC, for whatever has no ESP32's ROM to ask. */
export function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (let index = 0; index < bytes.length; index++) {
    let folded = (crc >> 8) ^ bytes[index];
    folded ^= folded >> 4;
    crc = ((crc << 8) ^ (folded << 12) ^ (folded << 5) ^ folded) & 0xffff;
  }
  return crc;
}
