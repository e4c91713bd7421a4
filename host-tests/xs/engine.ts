import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** An XS machine that has loaded one module of this folder, whose `handleCommand` turns bytes into bytes. */
export async function startEngine(moduleName) {
  const bundle = await build({
    entryPoints: [here(moduleName)],
    bundle: true,
    write: false,
    format: "iife",
    globalName: "guest",
    target: "es2022",
  });
  const worker = fork(here("worker.js"), { execArgv: [], serialization: "advanced" });
  let settle;
  worker.on("message", (message) => settle(message));
  worker.on("exit", (status) => settle({ error: `the XS worker ended with status ${status}` }));

  async function ask(request) {
    const reply = new Promise((resolve) => (settle = resolve));
    if (request) worker.send(request);
    const { result, error } = await reply;
    if (error) throw new Error(error);
    return result;
  }
  await ask();
  await ask({
    source: `"use strict"; ${bundle.outputFiles[0].text}; globalThis.handleCommand = guest.handleCommand;`,
  });
  return {
    command: (bytes) => ask({ bytes }),
    /** The live heap as it would be on the ESP32: `slots`, `chunkBytes`, and `bytes` for both. */
    weigh: () => ask({}),
    close: () => worker.connected && worker.disconnect(),
  };
}
