import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

const DISPATCHER = `(message) => {
  const [name, argument] = JSON.parse(new TextDecoder().decode(message));
  if (name) issueCommand(new TextEncoder().encode(JSON.stringify(guest[name](argument))).buffer);
  else gc();
}`;

/** An XS machine that has loaded one module of this folder. */
export async function startEngine(moduleName) {
  const bundle = await build({
    entryPoints: [here(moduleName)],
    bundle: true,
    write: false,
    format: "iife",
    globalName: "guest",
    target: "es2022",
  });
  const worker = fork(here("worker.js"), { execArgv: [] });
  const ended = once(worker, "exit").then(([status]) => [
    { error: `the XS worker ended with status ${status}` },
  ]);
  async function reply() {
    const [message] = await Promise.race([once(worker, "message"), ended]);
    if (message.error) throw new Error(message.error);
    return message;
  }
  function send(message) {
    worker.send(message);
    return reply();
  }
  const engine = {
    /** Calls one of the module's exports. Evaluating source for that would leave its name in the heap each time. */
    call: async (name, argument) => (await send({ call: [name, argument] })).output[0],
    /** The live heap, as `slots` and `chunkBytes`. */
    weigh: () => send({ call: [], weigh: true }),
    close: () => worker.connected && worker.disconnect(),
  };
  await reply();
  await send({
    source: `"use strict"; ${bundle.outputFiles[0].text}; globalThis.handleCommand = ${DISPATCHER};`,
  });
  return engine;
}
