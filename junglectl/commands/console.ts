import { buffer } from "node:stream/consumers";
import type { Command } from "commander";
import { FRAME_START } from "../../modules/console/frames.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { decodeText, splitLines } from "../files/encoding.js";
import { type GlobalOptions, print, type Session, withSet } from "../session.js";
import { Pty } from "../simulation/pty.js";
import { runInRealTime } from "../simulation/real-time.js";
import { SimConnection } from "../simulation/sim-connection.js";
import { overhearSourceRequests } from "../simulation/sources.js";
import { learnWords } from "../terminal/console-words.js";
import { relayKeys, relayLine } from "../terminal/relay.js";
import { define } from "./define.js";

/** A hang-up or a kill must not lose what the simulated set has saved. */
function holdOnToFlash(session: Session): AbortSignal | undefined {
  if (!(session.connection instanceof SimConnection)) return undefined;
  session.connection.keepFlashCurrent();
  return session.takeInterrupt();
}

async function converse(session: Session): Promise<void> {
  const { connection, bar } = session;
  const work = relayKeys(connection.client, holdOnToFlash(session), await learnWords(connection));
  bar.say('Type "help" for the commands and "exit" to leave. Tab completes, and Up recalls.');
  await (connection.rig ? runInRealTime(connection.rig.set, work) : connection.run(work));
}

/** Stops at the first line that the set refuses, as later ones may count on it. */
async function runScript({ connection }: Session): Promise<boolean> {
  const lines = splitLines(decodeText(await buffer(process.stdin), "ignore"));
  if (lines.some((line) => line.startsWith(FRAME_START)))
    throw wrongUse("a script takes commands as typed by hand, not machine requests");
  for (const line of lines.filter((each) => !/^\s*(#|$)/.test(each))) {
    if (!(await connection.run(relayLine(connection.client, line)))) return false;
  }
  return true;
}

export function addConsoleCommands(program: Command): void {
  define(
    program,
    "console",
    "a terminal for the set's own console; it also takes commands from a pipe",
    "console --port /dev/ttyUSB0",
    "console --sim < commands.txt",
  ).action((_: unknown, command: Command) => {
    if (command.optsWithGlobals<GlobalOptions>().json) throw wrongUse("console has no JSON output");
    return withSet(command, async (session) => {
      const { rig } = session.connection;
      if (rig) overhearSourceRequests(rig.set);
      // A silent port is better reported than stared at.
      await session.ask("status");
      const ok = process.stdin.isTTY ? await converse(session).then(() => true) : await runScript(session);
      return { json: null, text: "", failed: !ok };
    });
  });

  define(
    program,
    "sim",
    "run a simulated set in real time, as a serial device for other programs",
    "sim --pty --flash tv.bin",
  )
    .requiredOption("--pty", "offer it on a pseudo-terminal; needs socat")
    .action((_: unknown, command: Command) => {
      if (program.opts<GlobalOptions>().port !== undefined)
        throw wrongUse("sim makes a port, and takes none");
      program.setOptionValue("sim", true);
      return withSet(command, async (session) => {
        const rig = session.connection.rig!;
        overhearSourceRequests(rig.set);
        const signal = holdOnToFlash(session)!;
        const pty = await Pty.open();
        try {
          print(command, { json: { port: pty.path }, text: pty.path });
          session.bar.say(
            `The set is on; try "junglectl console --port ${pty.path}". Ctrl-C switches it off.`,
          );
          await runInRealTime(rig.set, pty.serve(rig, signal));
        } finally {
          pty.close();
        }
        // A transfer may have the line, and the settings survive a pulled plug at any time.
        if (!rig.answers()) rig.set.unplug();
        return null;
      });
    });
}
