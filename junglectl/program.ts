import { Command } from "commander";
import { CHIP_NAMES } from "../chips/catalogue/processors.js";
import { parseWhole } from "../modules/console/arguments.js";
import { pickName } from "../modules/support/suggest.js";
import { VERSION } from "../modules/support/version.js";
import { addAlignCommands } from "./commands/align.js";
import { addBackupCommands } from "./commands/backup.js";
import { addBoardCommands } from "./commands/board.js";
import { addChannelCommands } from "./commands/channels.js";
import { addCompletionCommands } from "./commands/completion.js";
import { addConsoleCommands } from "./commands/console.js";
import { addControlCommands } from "./commands/controls.js";
import { examplesHelp } from "./commands/define.js";
import { addDemoCommand } from "./commands/demo.js";
import { addFaultCommands } from "./commands/faults.js";
import { addFlashCommand } from "./commands/flash.js";
import { addImportCommand } from "./commands/import.js";
import { addMeasureCommand } from "./commands/measure.js";
import { addPresetCommands } from "./commands/presets.js";
import { addRegisterCommands } from "./commands/registers.js";
import { addServeCommand } from "./commands/serve.js";
import { addSetupCommands } from "./commands/setup.js";
import { addUpdateCommands } from "./commands/update.js";
import { addViewingCommands } from "./commands/viewing.js";
import { MAX_SEED } from "./simulation/board.js";
import { DEFAULT_CHIP } from "./simulation/reference-boards.js";
import { groupCommands, overview } from "./terminal/help.js";

const EXAMPLES = [
  "demo",
  "scan --plan europe-west --sim --flash tv.bin",
  "align geometry --sim --flash tv.bin --json",
  "status --sim --chip la76850 --trace boot.vcd",
  "set contrast 70 --port /dev/ttyUSB0",
];

/** It throws rather than exits, and leaves the wording of errors to its caller. */
export function buildProgram(): Command {
  const program = new Command("junglectl")
    .description("Controls a television that runs Jungle, or a simulated one.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .configureHelp({
      showGlobalOptions: true,
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace(/\[options] ?/, "")}`.trim(),
    })
    .option("--port <device>", "the set's serial port (default: JUNGLE_PORT, or the only likely one)")
    .option("--sim", "power up a simulated set for this command")
    .option(
      "--chip <name>",
      `with --sim: ${CHIP_NAMES.join(", ")} (default: that of --flash, or ${DEFAULT_CHIP})`,
      (name) => pickName("chip", name, CHIP_NAMES),
    )
    .option("--air <file>", "with --sim: the stations on the aerial, as CSV")
    .option("--flash <file>", "with --sim: the settings partition, created if absent and kept")
    .option("--seed <n>", "with --sim: part tolerances and noise (default: 1)", (text) =>
      parseWhole("--seed", text, 0, MAX_SEED),
    )
    .option("--trace <file.vcd>", "with --sim: record the I2C lines for sigrok or PulseView")
    .option("--json", "print one JSON value")
    .option("--yes", "do not ask before overwriting")
    .addHelpText(
      "after",
      `${examplesHelp(EXAMPLES)}\n\nExit status: 0 done, 1 the set refused or failed, 2 a wrong call or a bad file.`,
    );
  addViewingCommands(program);
  addChannelCommands(program);
  addControlCommands(program);
  addAlignCommands(program);
  addMeasureCommand(program);
  addPresetCommands(program);
  addImportCommand(program);
  addBackupCommands(program);
  addFaultCommands(program);
  addBoardCommands(program);
  addRegisterCommands(program);
  addConsoleCommands(program);
  addUpdateCommands(program);
  addFlashCommand(program);
  addSetupCommands(program);
  addServeCommand(program);
  addDemoCommand(program);
  addCompletionCommands(program);
  groupCommands(program);
  return program;
}

/** What "junglectl" alone prints. */
export function shortHelp(program: Command): string {
  const more = '"junglectl --help" says what each does, and "junglectl COMMAND --help" how.';
  return `${program.description()}\n\n${overview(program)}\n${examplesHelp(EXAMPLES)}\n\n${more}\n`;
}
