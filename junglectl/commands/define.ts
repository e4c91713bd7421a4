import type { Command } from "commander";

/** A subcommand whose help ends with examples, each given without the leading "junglectl". */
export function define(
  parent: Command,
  nameAndArguments: string,
  description: string,
  ...examples: string[]
): Command {
  const command = parent.command(nameAndArguments).description(description);
  return examples.length > 0 ? command.addHelpText("after", examplesHelp(examples)) : command;
}

export function examplesHelp(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  junglectl ${example}`).join("\n")}`;
}
