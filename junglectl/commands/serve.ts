import type { Command } from "commander";
import { parseWhole } from "../../modules/console/arguments.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { readFile } from "../files/disk.js";
import { Bridge } from "../server/bridge.js";
import { startServer } from "../server/server.js";
import type { GlobalOptions } from "../session.js";
import { MAX_AIR_BYTES, parseAirFile } from "../simulation/air.js";
import { showPhoneCode } from "../terminal/phone-code.js";
import { define } from "./define.js";
import { addPhoneOptions, doorFor, type PhoneOptions } from "./phone-options.js";

interface ServeOptions extends GlobalOptions, PhoneOptions {
  readonly listen?: number;
}

function checkOptions(options: ServeOptions): void {
  const given = (...names: (keyof ServeOptions)[]): string | undefined =>
    names.find((name) => options[name] !== undefined);
  const fileOption = given("flash", "trace");
  if (fileOption)
    throw wrongUse(`--${fileOption} does not work with serve: the simulated set lives in the browser`);
  const simOption = given("sim", "chip", "air", "seed");
  if (simOption && options.port !== undefined) throw wrongUse(`give --${simOption} or --port, not both`);
  if (options.port === "") throw wrongUse("--port needs the name of a device");
}

/** Returns once the page is being served, which goes on until the process ends. */
export async function serve(options: ServeOptions): Promise<void> {
  checkOptions(options);
  const { port: device, chip, air, seed, listen } = options;
  const stations = air === undefined ? undefined : readFile(air, MAX_AIR_BYTES, parseAirFile);
  const door = doorFor(options);
  const bridge = device === undefined ? undefined : await Bridge.open(device);
  try {
    const code = await door?.open();
    const address = await startServer(
      { device, chip, seed, stations, phone: door && true },
      bridge,
      listen,
      door,
    );
    process.stdout.write(`${address}\n`);
    if (code) showPhoneCode(code);
  } catch (error) {
    bridge?.close();
    door?.close();
    throw error;
  }
  process.stderr.write(
    `Open ${door ? "the first" : "that"} address to see ${device ? `the set on ${device}` : "a simulated set"}. Ctrl-C stops.\n`,
  );
}

export function addServeCommand(program: Command): void {
  const command = define(
    program,
    "serve",
    "serve the workbench page, for a simulated set or the one on --port",
    "serve",
    "serve --chip la76850 --seed 7",
    "serve --port /dev/ttyUSB0 --listen 9000",
    "serve --port /dev/ttyUSB0 --phone 192.168.1.20",
  );
  addPhoneOptions(command)
    .option("--listen <port>", "the TCP port on 127.0.0.1; 0 takes any free one", (text) =>
      parseWhole("--listen", text, 0, 65535),
    )
    .action(() => serve(command.optsWithGlobals<ServeOptions>()));
}
