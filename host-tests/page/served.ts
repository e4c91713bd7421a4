import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { JUNGLECTL } from "../support/cli.js";

export interface Served {
  readonly address: string;
  stop(): Promise<void>;
}

export async function stopProcess(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.signalCode === null && child.kill()) await once(child, "exit");
}

/** Starts `junglectl serve`, on any free port unless told one, and stops it after the test. */
export function useServe(): (...options: string[]) => Promise<Served> {
  const children: ChildProcess[] = [];
  afterEach(() => Promise.all(children.splice(0).map(stopProcess)));
  return (...options) => {
    const child = spawn(process.execPath, [JUNGLECTL, "serve", "--listen", "0", ...options]);
    children.push(child);
    return new Promise((resolve, reject) => {
      child.stdout.once("data", (line) =>
        resolve({ address: String(line).trim(), stop: () => stopProcess(child) }),
      );
      void text(child.stderr).then((complaint) => reject(new Error(complaint)));
    });
  };
}
