import { Inflate } from "fflate";

/** Neither Node's zlib nor a browser's can inflate a stream synchronously, as the ESP32's ROM does. */
export function createInflate(onOutput: (bytes: Uint8Array) => void): (piece: Uint8Array) => void {
  const stream = new Inflate(onOutput);
  return (piece) => stream.push(piece);
}
