import type { Command } from "commander";
import { terminalColumns, wrap } from "./fit.js";

/** The order in which help shows the commands. One that is not named here comes last, under OTHER. */
const GROUPS: Readonly<Record<string, string>> = {
  "Try it": "demo serve sim",
  "Fit it": "flash setup board import ports",
  Watch: "status power input programme tune system field-rate mute sleep picture key screen",
  "Store programmes": "scan plans channels channel",
  Adjust: "controls get set try undo save revert reset",
  "Align the picture": "align measure pattern known-state presets preset",
  "Teach a remote": "remotes remote ir",
  "Back up and update": "backup restore update rollback firmware",
  "Find a fault": "doctor log report service registers watch",
  "Work in a terminal": "console completion help",
};
const OTHER = "Other";

/** Call it once every command has been added. */
export function groupCommands(program: Command): void {
  const order = Object.entries(GROUPS).flatMap(([group, names]) =>
    names.split(" ").map((name) => ({ group, name })),
  );
  const place = (command: Command): number => {
    const index = order.findIndex(({ name }) => name === command.name());
    return index < 0 ? order.length : index;
  };
  // Commander lists the groups, and the commands in each, in the order of this array.
  (program.commands as Command[]).sort((one, other) => place(one) - place(other));
  for (const command of program.commands) command.helpGroup(`${order[place(command)]?.group ?? OTHER}:`);
  program.commandsGroup(`${order.at(-1)!.group}:`).helpCommand("help [command]", "explain a command");
}

/** Every command's name on one screen. */
export function overview(program: Command): string {
  const groups = new Map<string, string[]>();
  for (const command of program.createHelp().visibleCommands(program))
    groups.set(command.helpGroup(), [...(groups.get(command.helpGroup()) ?? []), command.name()]);
  const indent = Math.max(...[...groups.keys()].map((heading) => heading.length)) + 1;
  const room = Math.max(1, (terminalColumns() ?? 80) - indent);
  return [...groups]
    .map(
      ([heading, names]) =>
        heading.padEnd(indent) + wrap(names.join(", "), room).join(`\n${" ".repeat(indent)}`),
    )
    .join("\n");
}
