// Weighs a snapshot of a 64-bit XS 13.3 as the same heap would be on the ESP32. A snapshot holds only what is alive.

const HOST = { slotBytes: 32, chunkHeaderBytes: 16, pointerBytes: 8 };
const ESP32 = { slotBytes: 16, chunkHeaderBytes: 8, pointerBytes: 4 };
const KIND_AT = 8;
const VALUE_AT = 16;

/** The kinds of slot that own a chunk, from xsAll.h. */
const TEXT_KINDS = [5, 43];
const SLOT_LIST_KINDS = [14, 15, 16, 47];
const TABLE_KINDS = [25, 27, 33];

function atoms(snapshot) {
  const found = {};
  for (let at = 8; at < snapshot.length; at += snapshot.readUInt32BE(at)) {
    found[snapshot.toString("latin1", at + 4, at + 8)] = snapshot.subarray(
      at + 8,
      at + snapshot.readUInt32BE(at),
    );
  }
  return found;
}

/** Arrays and the stacks of waiting generators are chunks of slots. Other data keeps its size, and the host's padding. */
export function weighForEsp32(snapshot) {
  const { BLOC: chunks, HEAP: heap } = atoms(snapshot);
  const hostBytes = (address) => chunks.readInt32LE(address - HOST.chunkHeaderBytes) - HOST.chunkHeaderBytes;
  const sizes = new Map();

  function visit(slots, from, to) {
    for (let at = from; at < to; at += HOST.slotBytes) {
      const kind = slots[at + KIND_AT];
      const address = slots.readUInt32LE(at + VALUE_AT);
      if (address === 0) continue;
      if (TEXT_KINDS.includes(kind)) {
        sizes.set(address, chunks.indexOf(0, address) + 1 - address);
      } else if (TABLE_KINDS.includes(kind)) {
        sizes.set(address, (hostBytes(address) / HOST.pointerBytes) * ESP32.pointerBytes);
      } else if (SLOT_LIST_KINDS.includes(kind) && !sizes.has(address)) {
        sizes.set(address, (hostBytes(address) / HOST.slotBytes) * ESP32.slotBytes);
        visit(chunks, address, address + hostBytes(address));
      }
    }
  }
  visit(heap, 0, heap.length);

  let chunkBytes = 0;
  for (let at = 0; at < chunks.length; at += chunks.readInt32LE(at)) {
    const address = at + HOST.chunkHeaderBytes;
    const bytes = sizes.get(address) ?? hostBytes(address);
    chunkBytes += ESP32.chunkHeaderBytes + Math.ceil(bytes / ESP32.pointerBytes) * ESP32.pointerBytes;
  }
  const slots = heap.length / HOST.slotBytes;
  return { slots, chunkBytes, bytes: slots * ESP32.slotBytes + chunkBytes };
}
