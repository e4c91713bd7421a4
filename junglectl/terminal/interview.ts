import type { ControlValue } from "../../modules/console/commands/controls.js";
import type { Question } from "../../modules/support/progress.js";
import { Refusal } from "../../modules/support/refusal.js";
import { commandLine } from "../link/client.js";
import { Procedure } from "../link/procedure.js";
import type { Session } from "../session.js";
import { repliesFromScreen } from "../simulation/truth.js";
import { Prompter } from "./prompter.js";

function promptFor({ readings, controls }: Question): string {
  if (readings.length > 0) return `${readings.map(({ name }) => name).join(" ")}:`;
  return controls.length > 0
    ? `NAME VALUE or NAME +STEPS (${controls.join(", ")}); Enter when done:`
    : "Enter to go on:";
}

/** Returns false if the input has ended. A slip is explained and asked again. */
async function converse(session: Session, prompter: Prompter, question: Question): Promise<boolean> {
  session.bar.say(question.text);
  for (;;) {
    const typed = await prompter.ask(promptFor(question));
    if (typed === null) return false;
    // A comma before a space separates readings; within a number it is a decimal comma.
    const words = typed.split(/[,;]?\s+|;/).filter(Boolean);
    try {
      if (question.controls.length === 0 || words.length === 0) {
        await session.ask(commandLine(["answer", ...words]));
        return true;
      }
      const named =
        words.length === 1 && question.controls.length === 1 ? [question.controls[0], ...words] : words;
      const { name, value } = await session.ask<ControlValue>(commandLine(["adjust", ...named]));
      session.bar.say(`${name} ${value}`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The procedure has ended meanwhile, and its own reply says why.
      if (error.kind !== "usage") return true;
      session.bar.say(error.message);
    }
  }
}

/** Runs an alignment, putting its questions to the owner. A simulated set's ruler is read off the tube model. */
export async function runProcedure<Result>(session: Session, line: string): Promise<Result> {
  const { connection } = session;
  const procedure = new Procedure<Result>(connection.client, line, (progress) => session.show(progress));
  let prompter: Prompter | undefined;
  try {
    for (let question; (question = await connection.run(procedure.nextQuestion()));) {
      const replies = connection.rig ? repliesFromScreen(connection.rig, question) : [];
      if (replies.length > 0) {
        session.bar.say(`From the simulated screen: ${replies.join(", ")}.`);
        for (const reply of replies) await session.ask(reply);
      } else if (!(await converse(session, (prompter ??= new Prompter()), question))) {
        await session.ask("cancel align");
      }
    }
    return procedure.result!;
  } finally {
    session.bar.clear();
    prompter?.close();
  }
}
