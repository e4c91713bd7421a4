/** Types at a set as a terminal would, and returns what it prints within `waitMs`. */
export function type(rig, keys: string | Uint8Array, waitMs = 300): string {
  const printed: number[] = [];
  rig.client.borrower = (bytes) => printed.push(...bytes);
  rig.set.serial.send(Buffer.from(keys));
  rig.set.advance(rig.set.serial.sendBacklogMs + waitMs);
  rig.client.borrower = null;
  return Buffer.from(printed).toString();
}
