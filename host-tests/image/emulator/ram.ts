/** What ESP-IDF 6.0 keeps in RAM about its heaps and tasks, read through the debugger. */
import assert from "node:assert/strict";
import { addressOf } from "../built-image.js";

const HEAP = { capabilities: 0, bytes: 36, start: 12, end: 16, info: 28, next: 32 };
const HOLDS_BYTES = 1 << 2;
const LEAST_FREE_AT = 8;
const TASK = { stack: 48, name: 52 };
const SCRIPT_TASK = "main\0";
const NEVER_USED = 0xa5;
const LARGEST_STACK_BYTES = 32 * 1024;

/** Since the last start. It adds up each heap's own low mark, as ESP-IDF does, so the true figure is no lower. */
async function leastFreeBytes(debug) {
  let bytes = 0;
  for (let at = await debug.readWord(addressOf("registered_heaps")); at !== 0;) {
    const heap = await debug.read(at, HEAP.bytes);
    const word = (offset) => heap.readUInt32LE(offset);
    const capabilities = word(HEAP.capabilities) | word(HEAP.capabilities + 4) | word(HEAP.capabilities + 8);
    if (capabilities & HOLDS_BYTES && word(HEAP.info)) {
      const free = await debug.readWord(word(HEAP.info) + LEAST_FREE_AT);
      assert.ok(free <= word(HEAP.end) - word(HEAP.start), "the heaps are laid out as in ESP-IDF 6.0");
      bytes += free;
    }
    at = word(HEAP.next);
  }
  return bytes;
}

/** Undefined unless the script's task is running. */
export async function lowMarks(debug) {
  const running = await debug.read(addressOf("pxCurrentTCBs"), 8);
  for (const at of [running.readUInt32LE(0), running.readUInt32LE(4)]) {
    const task = await debug.read(at, TASK.name + SCRIPT_TASK.length);
    if (task.toString("latin1", TASK.name) !== SCRIPT_TASK) continue;
    const stack = await debug.read(task.readUInt32LE(TASK.stack), LARGEST_STACK_BYTES);
    return {
      stackBytes: stack.findIndex((byte) => byte !== NEVER_USED),
      ramBytes: await leastFreeBytes(debug),
    };
  }
  return undefined;
}
