import { deepFreeze } from "../../support/freeze.js";
import { firstWords } from "../command.js";
import { ALIGNMENT_COMMANDS } from "./alignment.js";
import { BACKUP_COMMANDS } from "./backup.js";
import { BOARD_COMMANDS } from "./board.js";
import { CHANNEL_COMMANDS } from "./channels.js";
import { CONTROL_COMMANDS } from "./controls.js";
import { GENERAL_COMMANDS } from "./general.js";
import { PANEL_COMMANDS } from "./panel.js";
import { PRESET_COMMANDS } from "./presets.js";
import { REGISTER_COMMANDS } from "./registers.js";
import { REMOTE_COMMANDS } from "./remote.js";
import { UPDATE_COMMANDS } from "./update.js";
import { VIEWING_COMMANDS } from "./viewing.js";

/** In the order of "help". Each family declares the parts that it needs. */
export const COMMANDS = deepFreeze([
  ...GENERAL_COMMANDS,
  ...VIEWING_COMMANDS,
  ...PANEL_COMMANDS,
  ...REMOTE_COMMANDS,
  ...CHANNEL_COMMANDS,
  ...CONTROL_COMMANDS,
  ...ALIGNMENT_COMMANDS,
  ...PRESET_COMMANDS,
  ...BOARD_COMMANDS,
  ...BACKUP_COMMANDS,
  ...REGISTER_COMMANDS,
  ...UPDATE_COMMANDS,
]);

/** Made here so that they are kept in flash. */
export const COMMAND_NAMES: readonly string[] = Object.freeze(COMMANDS.map(({ name }) => name));
export const COMMAND_FAMILIES: readonly string[] = firstWords(COMMAND_NAMES);
