import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/** An XS machine holding the exports of one module of this folder, as the global `guest`. */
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
  const engine = {
    /** The source hands values back by calling `emit`. With `weigh`, the live heap is measured afterwards. */
    evaluate(source, weigh = false) {
      worker.send({ source, weigh });
      return reply();
    },
    close: () => worker.connected && worker.disconnect(),
  };
  await reply();
  await engine.evaluate(
    "globalThis.emit = (value) => void issueCommand(new TextEncoder().encode(JSON.stringify(value)).buffer)",
  );
  await engine.evaluate(`"use strict"; ${bundle.outputFiles[0].text}; globalThis.guest = guest;`);
  return engine;
}
