// Runs in a process of its own, because the engine's client freezes every built-in of the one that loads it.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { type } from "node:os";
import { pathToFileURL } from "node:url";
import { weighForEsp32 } from "./heap.js";

const { resolve } = createRequire(new URL("../../build/xs/", import.meta.url));
await import(pathToFileURL(resolve("@endo/init")));
const { xsnap } = await import(pathToFileURL(resolve("@agoric/xsnap")));

const engine = await xsnap({
  spawn,
  os: type(),
  fs: {},
  stdout: "inherit",
  stderr: "inherit",
  meteringLimit: 0,
  netstringMaxChunkSize: 100_000_000,
});

async function answer({ source, bytes }) {
  if (source) return void (await engine.evaluate(source));
  if (bytes) return Buffer.from((await engine.issueCommand(bytes)).reply);
  const pieces = [];
  for await (const piece of engine.makeSnapshotStream()) pieces.push(piece);
  return weighForEsp32(Buffer.concat(pieces));
}

process.on("message", (request) =>
  answer(request).then(
    (result) => process.send({ result }),
    (error) => process.send({ error: error.message }),
  ),
);
process.on("disconnect", () => engine.terminate());
process.send({});
