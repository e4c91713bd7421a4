// Runs in a process of its own, because the engine's client freezes every built-in of the one that loads it.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { type } from "node:os";
import { pathToFileURL } from "node:url";

const { resolve } = createRequire(new URL("../../build/xs/", import.meta.url));
await import(pathToFileURL(resolve("@endo/init")));
const { xsnap } = await import(pathToFileURL(resolve("@agoric/xsnap")));

let output = [];
const engine = await xsnap({
  spawn,
  os: type(),
  fs: {},
  stdout: "inherit",
  stderr: "inherit",
  meteringLimit: 0,
  netstringMaxChunkSize: 100_000_000,
  handleCommand(bytes) {
    output.push(JSON.parse(Buffer.from(bytes).toString()));
    return new Uint8Array(0);
  },
});

/** A snapshot is taken after a collection. Its BLOC atom is the chunk heap: strings, arrays and buffers. */
async function liveChunkBytes() {
  const pieces = [];
  for await (const piece of engine.makeSnapshotStream()) pieces.push(piece);
  const snapshot = Buffer.concat(pieces);
  let offset = 8;
  while (snapshot.toString("latin1", offset + 4, offset + 8) !== "BLOC")
    offset += snapshot.readUInt32BE(offset);
  return snapshot.readUInt32BE(offset) - 8;
}

process.on("message", async ({ source, call, weigh }) => {
  output = [];
  try {
    const { meterUsage } = await (source
      ? engine.evaluate(source)
      : engine.issueStringCommand(JSON.stringify(call)));
    const heap = weigh && { slots: meterUsage.currentHeapCount, chunkBytes: await liveChunkBytes() };
    process.send({ output, ...heap });
  } catch (error) {
    process.send({ error: error.message });
  }
});
process.on("disconnect", () => engine.terminate());
process.send({});
