/** An alignment's progress in words, the same on a terminal, the page and the phone. */
import type { CameraResult, CameraRound } from "./alignment.js";

/** Tells of the last of `rounds`. */
export function describeRound(rounds: readonly CameraRound[], isDone: boolean): string {
  const { shown, moved } = rounds.at(-1)!;
  const moves = Object.keys(moved)
    .filter((name) => moved[name] !== shown[name])
    .map((name) => `${name} from ${shown[name]} to ${moved[name]}`);
  const action = moves.length > 0 ? `moved ${moves.join(", ")}` : "nothing needs to move";
  return `Photo ${rounds.length}: ${action}. ${isDone ? "That was the last." : "Take another."}`;
}

export function describeResult({ fieldHz, input, rounds }: CameraResult): string {
  const whose = input === null ? "" : ` for ${input} alone`;
  return `Aligned ${fieldHz} Hz${whose} from ${rounds} photo${rounds === 1 ? "" : "s"}, and saved.`;
}
