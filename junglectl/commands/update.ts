import type { Command } from "commander";
import { parseWhole } from "../../modules/console/arguments.js";
import { CONSOLE_BAUD } from "../../modules/hardware/baud.js";
import { Refusal } from "../../modules/support/refusal.js";
import { isOlder } from "../../modules/update/identity.js";
import type { FirmwareState } from "../../modules/update/updater.js";
import { readFile } from "../files/disk.js";
import { inspectImage, MAX_IMAGE_FILE_BYTES, rollBack, update } from "../link/update.js";
import { withSet } from "../session.js";
import { NODE_CODECS } from "../simulation/node-codecs.js";
import { facts } from "../terminal/tables.js";
import { define } from "./define.js";

const NO_SAFETY_NET = "This set's bootloader cannot roll back: firmware that fails to start needs esptool.";

export function addUpdateCommands(program: Command): void {
  define(
    program,
    "update <file>",
    "install new firmware; the set goes to standby",
    "update jungle-0.2.0.bin --port /dev/ttyUSB0",
  )
    .option("--allow-older", "accept a version older than the set's")
    .option("--max-baud <rate>", "do not try anything faster", (text) =>
      parseWhole("--max-baud", text, CONSOLE_BAUD, 10_000_000),
    )
    .action((path: string, options: { allowOlder?: boolean; maxBaud?: number }, command: Command) => {
      const { image, version } = readFile(path, MAX_IMAGE_FILE_BYTES, (bytes) => ({
        image: bytes,
        version: inspectImage(bytes, NODE_CODECS.createSha256()).version,
      }));
      return withSet(command, async (session) => {
        const { connection, bar } = session;
        const before = await session.ask<FirmwareState>("firmware");
        if (isOlder(version, before.version) && !options.allowOlder)
          throw new Refusal(
            `version ${version} is older than the set's ${before.version}; add --allow-older`,
          );
        if (!before.bootloaderRollsBack) bar.say(NO_SAFETY_NET);
        await session.confirm(`Replace version ${before.version} with ${version}?`);
        const signal = session.takeInterrupt();
        const work = update(connection.client, image, {
          ...options,
          signal,
          report: (progress) => bar.show(progress),
        });
        const result = await connection.run(work).finally(() => bar.clear());
        return {
          json: result,
          text: `Version ${result.version} has confirmed itself, after ${result.seconds} s.`,
        };
      });
    });

  define(
    program,
    "rollback",
    "go back to the firmware from before the last update",
    "rollback --port COM3",
  ).action((_: unknown, command: Command) =>
    withSet(command, async (session) => {
      const { connection } = session;
      const { version: running, previous } = await session.ask<FirmwareState>("firmware");
      if (previous) await session.confirm(`Go back from version ${running} to ${previous}?`);
      const version = await connection.run(rollBack(connection.client));
      return { json: { version }, text: `The set is back at version ${version}.` };
    }),
  );

  define(
    program,
    "firmware",
    "show the running version and the one before it",
    "firmware --port COM3",
  ).action((_: unknown, command: Command) =>
    withSet(command, async (session) => {
      const state = await session.ask<FirmwareState>("firmware");
      const text = facts({
        Version: state.onTrial ? `${state.version}, on trial` : state.version,
        Previous: state.previous ?? "none",
        Bootloader: state.bootloaderRollsBack ? "can roll back" : "cannot roll back",
        "Last update": state.lastUpdate?.message,
      });
      return { json: state, text };
    }),
  );
}
