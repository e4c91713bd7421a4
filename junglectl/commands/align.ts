import type { Command } from "commander";
import type { GeometryResult } from "../../modules/alignment/geometry.js";
import { SERVICE_PROCEDURES, type ServiceResult } from "../../modules/alignment/service.js";
import { commandLine } from "../link/client.js";
import { type Output, type Session, withSet } from "../session.js";
import { worstErrors } from "../simulation/truth.js";
import { runProcedure } from "../terminal/interview.js";
import { facts, table } from "../terminal/tables.js";
import { addAlignCameraCommand } from "./align-camera.js";
import { define } from "./define.js";

export async function alignGeometry(
  session: Session,
  method = "geometry",
  fieldHz?: string,
): Promise<Output> {
  const { rig } = session.connection;
  const isLoop = method === "geometry";
  const before = rig && isLoop ? worstErrors(rig) : undefined;
  const result = await runProcedure<GeometryResult>(
    session,
    commandLine(["align", method], { "field-hz": fieldHz }),
  );
  const truth = rig && before && { before, after: worstErrors(rig) };

  const { rates, rounds, seconds, controls } = result;
  const rows = Object.keys(controls).map((name) => [name, ...rates.map((rate) => rate.controls[name])]);
  const parts = [table(["Control", ...rates.map((rate) => `>${rate.fieldHz} Hz`)], rows)];
  if (truth) {
    const errors = Object.entries(truth).map(([when, { heightErrorPercent, centreErrorPercent }]) => [
      when,
      heightErrorPercent.toFixed(2),
      centreErrorPercent.toFixed(2),
    ]);
    parts.push(table(["Tube model", ">Height error %", ">Centre error %"], errors));
  }
  parts.push(`Aligned in ${rounds} rounds and ${seconds} s, and saved.`);
  return { json: { ...result, truth }, text: parts.join("\n\n") };
}

export function addAlignCommands(program: Command): void {
  const align = define(program, "align", "run an alignment procedure", "align geometry --sim --flash tv.bin");
  define(
    align,
    "geometry",
    "solve the vertical geometry from the sensed yoke current",
    "align geometry --sim --chip la76850 --seed 7",
    "align geometry --field-hz 50 --port /dev/ttyUSB0",
  )
    .option("--field-hz <rate>", "only 50 or only 60 Hz (default: both)")
    .action(({ fieldHz }: { fieldHz?: string }, command: Command) =>
      withSet(command, (session) => alignGeometry(session, "geometry", fieldHz)),
    );

  define(
    align,
    "capture",
    "take the picture as it is now as the loop's target",
    "align capture --port COM3",
  ).action((_: unknown, command: Command) =>
    withSet(command, async (session) => {
      const reply = await session.ask<{ target: Record<string, number> }>("align capture");
      return { json: reply, text: facts(reply.target) };
    }),
  );

  define(
    align,
    "previous",
    "bring back the alignment that the last save replaced",
    "align previous --port COM3",
  ).action((_: unknown, command: Command) =>
    withSet(command, async (session) => ({
      json: await session.ask("align previous"),
      text: "The previous alignment is back. Do this again to return to the other.",
    })),
  );

  define(
    align,
    "guided",
    "solve the geometry from your readings of an overscan ruler",
    "align guided --port COM3",
  )
    .option("--field-hz <rate>", "ask for a source of this rate (default: the one on the screen)")
    .action(({ fieldHz }: { fieldHz?: string }, command: Command) =>
      withSet(command, (session) => alignGeometry(session, "guided", fieldHz)),
    );

  addAlignCameraCommand(align);

  for (const { name, summary, takesCarrier } of SERVICE_PROCEDURES) {
    const example = `align ${name}${takesCarrier ? " 175250" : ""} --port /dev/ttyUSB0`;
    const command = define(align, takesCarrier ? `${name} [kHz]` : name, summary, example);
    command.action(() =>
      withSet(command, async (session) => {
        const result = await runProcedure<ServiceResult>(
          session,
          commandLine(["align", name, ...command.args]),
        );
        return { json: result, text: `${facts(result.controls)}\n\nSaved.` };
      }),
    );
  }
}
