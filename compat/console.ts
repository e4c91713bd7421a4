import type * as command from "../modules/console/command.js";
import * as alignment from "../modules/console/commands/alignment.js";
import * as backup from "../modules/console/commands/backup.js";
import * as board from "../modules/console/commands/board.js";
import * as channels from "../modules/console/commands/channels.js";
import * as controls from "../modules/console/commands/controls.js";
import * as general from "../modules/console/commands/general.js";
import * as index from "../modules/console/commands/index.js";
import * as panel from "../modules/console/commands/panel.js";
import * as registers from "../modules/console/commands/registers.js";
import * as remote from "../modules/console/commands/remote.js";
import * as update from "../modules/console/commands/update.js";
import * as viewing from "../modules/console/commands/viewing.js";
import { ServiceConsole as CurrentConsole } from "../modules/console/console.js";
import { parseJsonInSteps } from "../modules/support/parse-json.js";
import { finishNow, type Work } from "../modules/support/tasks.js";
import type { Television as CurrentTelevision } from "../modules/television.js";
import "./methods.js";
import { standIn } from "./stand-in.js";
import type { Television } from "./television.js";

export * from "../modules/console/arguments.js";
export { firstWords } from "../modules/console/command.js";
export { PIECE_CHARACTERS } from "../modules/console/commands/backup.js";
export { channelRow, type ChannelRow } from "../modules/console/commands/channels.js";
export type { ControlRow, ControlValue } from "../modules/console/commands/controls.js";
export { COMMAND_FAMILIES, COMMAND_NAMES } from "../modules/console/commands/index.js";
export type { RemoteRow } from "../modules/console/commands/remote.js";
export * from "../modules/console/line-editor.js";

export interface Request extends Omit<command.Request<never>, "parts"> {
  readonly television: Television;
}

export type Command = Pick<command.Command<never>, "name" | "usage" | "summary"> &
  (
    | { answer(request: Request): object }
    | { answerInSteps(request: Request): Work<object> }
    | { run(request: Request): Work<object> }
  );

type CurrentCommand = command.Command<CurrentTelevision>;
type EitherRequest = Request & command.Request<CurrentTelevision>;

/** A request's `television` is now its `parts`. The commands returned take either, and are given both. */
function bridged(commands: readonly (Command | CurrentCommand)[]): readonly (Command & CurrentCommand)[] {
  const bridge = (original: Command | CurrentCommand): object => {
    const kind = "answer" in original ? "answer" : "run" in original ? "run" : "answerInSteps";
    const handlers = original as unknown as Record<typeof kind, (request: EitherRequest) => object>;
    const handle = (request: EitherRequest): object => {
      const television = request.television ?? request.parts;
      return handlers[kind]({ ...request, television, parts: television });
    };
    return Object.freeze({ ...original, [kind]: handle });
  };
  return Object.freeze(commands.map(bridge) as (Command & CurrentCommand)[]);
}

export const COMMANDS: readonly Command[] = bridged(index.COMMANDS);
export const ALIGNMENT_COMMANDS: readonly Command[] = bridged(alignment.ALIGNMENT_COMMANDS);
export const BACKUP_COMMANDS: readonly Command[] = bridged(backup.BACKUP_COMMANDS);
export const BOARD_COMMANDS: readonly Command[] = bridged(board.BOARD_COMMANDS);
export const CHANNEL_COMMANDS: readonly Command[] = bridged(channels.CHANNEL_COMMANDS);
export const CONTROL_COMMANDS: readonly Command[] = bridged(controls.CONTROL_COMMANDS);
export const GENERAL_COMMANDS: readonly Command[] = bridged(general.GENERAL_COMMANDS);
export const PANEL_COMMANDS: readonly Command[] = bridged(panel.PANEL_COMMANDS);
export const REGISTER_COMMANDS: readonly Command[] = bridged(registers.REGISTER_COMMANDS);
export const REMOTE_COMMANDS: readonly Command[] = bridged(remote.REMOTE_COMMANDS);
export const UPDATE_COMMANDS: readonly Command[] = bridged(update.UPDATE_COMMANDS);
export const VIEWING_COMMANDS: readonly Command[] = Object.freeze([
  ...bridged(viewing.VIEWING_COMMANDS),
  ...PANEL_COMMANDS,
  ...REMOTE_COMMANDS,
]);

export class ServiceConsole extends CurrentConsole<CurrentTelevision> {
  declare readonly commands: readonly (Command & CurrentCommand)[];

  constructor(
    television: Television,
    commands: readonly Command[],
    names: readonly string[],
    families?: readonly string[],
  ) {
    super(television, bridged(commands), names, families);
  }
}
standIn(ServiceConsole);

export function parseJsonArgument(json: string, what: string): unknown {
  return finishNow(parseJsonInSteps(json, what));
}
