/** An alignment procedure of the set's, with its questions put through the guide's presenter. */
import type { ControlValue } from "../../../modules/console/commands/controls.js";
import type { Question } from "../../../modules/support/progress.js";
import { Refusal } from "../../../modules/support/refusal.js";
import { Procedure } from "../../link/procedure.js";
import type { FittedSet } from "../fitted-set.js";
import { type SetParts, tell } from "./step.js";

const isSlip = (error: unknown): error is Refusal => error instanceof Refusal && error.kind === "usage";

/** Lets the owner move controls until they are content. A move that the set will not make is explained. */
export async function moveControls(
  { presenter, set }: SetParts,
  names: readonly string[],
  command: "adjust" | "set",
): Promise<void> {
  const rows = await set.controls();
  const values = Object.fromEntries(
    names.map((name) => [name, Number(rows.find((row) => row.name === name)!.value)]),
  );
  for (let move; (move = await presenter.pickMove({ ...values }));) {
    const { name, steps } = move;
    try {
      const before = values[name];
      values[name] = Number(
        (await set.ask<ControlValue>(command, name, steps < 0 ? steps : `+${steps}`)).value,
      );
      if (values[name] === before && steps !== 0) tell(presenter, `${name} is at its limit`, "problem");
    } catch (error) {
      if (!isSlip(error)) throw error;
      tell(presenter, error.message, "problem");
    }
  }
}

async function answer(parts: SetParts, { text, controls, readings }: Question): Promise<void> {
  const { presenter, set } = parts;
  tell(presenter, text);
  if (controls.length > 0) await moveControls(parts, controls, "adjust");
  else if (readings.length === 0) await presenter.choose("Ready?", [{ id: "next", label: "Go on" }]);
  for (;;) {
    const names = readings.map(({ name }) => name).join(", ");
    const typed = names && (await presenter.write(`Your readings, with spaces between them: ${names}`));
    try {
      // A comma before a space separates readings; within a number it is a decimal comma.
      await set.ask("answer", ...typed.split(/[,;]?\s+|;/).filter(Boolean));
      return;
    } catch (error) {
      if (!isSlip(error) || !names) throw error;
      tell(presenter, error.message, "problem");
    }
  }
}

/** However it is left, the procedure does not run on: it may be showing the service line. */
export async function withProcedure(
  set: FittedSet,
  name: string,
  converse: (next: () => Promise<Question | null>) => Promise<void>,
): Promise<void> {
  const { client } = set.target.connection;
  const procedure = new Procedure(client, `align ${name}`, (progress) => set.follow(progress));
  let hasEnded = false;
  const next = async (): Promise<Question | null> => {
    hasEnded = true;
    const question = await set.run(() => procedure.nextQuestion());
    hasEnded = question === null;
    return question;
  };
  try {
    await converse(next);
  } finally {
    if (!hasEnded) {
      await set.ask("cancel", "align");
      await next().catch(() => {});
    }
  }
}

export function align(parts: SetParts, name: string): Promise<void> {
  return withProcedure(parts.set, name, async (next) => {
    for (let question; (question = await next());) {
      await answer(parts, question).catch(async (error: unknown) => {
        // If the procedure has given up meanwhile, its own reply says why.
        if (error instanceof Refusal && !(await parts.set.status()).job) await next();
        throw error;
      });
    }
  });
}
