import { Argument, type Command } from "commander";
import { pickName } from "../../modules/support/suggest.js";
import { print } from "../session.js";
import { completeWords, FILES } from "../terminal/shell-words.js";
import { define } from "./define.js";

/** Each asks junglectl at every Tab, so a saved copy never goes out of date. */
const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `_junglectl() {
  local word
  COMPREPLY=()
  while IFS= read -r word; do
    if [[ $word == :files ]]; then compopt -o default 2>/dev/null; else COMPREPLY+=("$word"); fi
  done < <(junglectl complete-words -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -F _junglectl junglectl`,
  zsh: `(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
_junglectl() {
  local -a offered
  offered=(\${(f)"$(junglectl complete-words -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if [[ $offered[1] == :files ]]; then compset -P '--*='; _files; else compadd -a offered; fi
}
compdef _junglectl junglectl`,
  fish: `function __junglectl_complete
    set -l begun (commandline -ct)
    set -l typed (commandline -opc)
    set -l offered (junglectl complete-words -- $typed[2..] "$begun" 2>/dev/null)
    if test "$offered" = :files
        __fish_complete_path "$begun"
    else
        string join \\n -- $offered
    end
end
complete -c junglectl -f -a '(__junglectl_complete)'`,
};

export function addCompletionCommands(program: Command): void {
  const shells = Object.keys(SCRIPTS);
  define(
    program,
    "completion",
    "print the script that lets Tab complete commands",
    "completion bash >> ~/.bashrc",
  )
    .addArgument(
      new Argument("<shell>", "your shell")
        .choices(shells)
        .argParser((name) => pickName("shell", name, shells)),
    )
    .action((shell: string, _: unknown, command: Command) =>
      print(command, { json: { shell, script: SCRIPTS[shell] }, text: SCRIPTS[shell] }),
    );

  program.command("complete-words [words...]", { hidden: true }).action(async (words: string[]) => {
    const offered = await completeWords(program, words);
    process.stdout.write((offered === FILES ? [":files"] : offered).map((word) => `${word}\n`).join(""));
  });
}
