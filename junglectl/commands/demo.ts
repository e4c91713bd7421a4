import { isDeepStrictEqual } from "node:util";
import type { Command } from "commander";
import { chipInfo } from "../../chips/catalogue/processors.js";
import type { Status } from "../../modules/console/status.js";
import { Refusal, wrongUse } from "../../modules/support/refusal.js";
import { type GlobalOptions, type Output, type Session, withSet } from "../session.js";
import { askYesOrNo } from "../terminal/prompter.js";
import { statusFacts } from "../terminal/tables.js";
import { alignGeometry } from "./align.js";
import { listChannels, scan } from "./channels.js";
import { define } from "./define.js";
import { serve } from "./serve.js";

async function snapshot(
  session: Session,
): Promise<{ status: Status; channels: unknown; registers: number[] }> {
  const status = await session.ask<Status>("power on");
  const registers = [...session.connection.rig!.set.chip.registers];
  return { status, channels: await listChannels(session), registers };
}

async function demo(session: Session): Promise<Output> {
  const rig = session.connection.rig!;
  const results: Record<string, unknown> = {};
  const show = (name: string, title: string, { json, text }: Output): void => {
    results[name] = json;
    if (!session.options.json) process.stdout.write(`\n${title}\n\n${text.replace(/^(?=.)/gm, "   ")}\n`);
  };

  const booted = await session.ask<Status>("status");
  show("boot", "1. Boot a simulated set", { json: booted, text: statusFacts(booted) });
  show("scan", "2. Scan the europe-west plan", await scan(session, { plan: "europe-west" }));
  const hasLoop = chipInfo(booted.chip!).abilities.geometry.some(({ quantity }) => quantity === "height");
  const noLoop = {
    json: null,
    text: "This chip has no vertical size on the bus, so there is no loop to run.",
  };
  show(
    "align",
    "3. Align the picture from the yoke current",
    hasLoop ? await alignGeometry(session) : noLoop,
  );

  const before = await snapshot(session);
  rig.set.unplug();
  rig.set.advance(10_000);
  rig.plugIn();
  const after = await snapshot(session);
  show("powerCycle", "4. Pull the plug, and put it back", {
    json: after.status,
    text: statusFacts(after.status),
  });
  if (!isDeepStrictEqual(before, after)) throw new Refusal("the set did not come back the same");
  const text =
    '\nIt came back with the same programmes and the same registers. "junglectl --help" shows more.';
  return { json: results, text };
}

/** Only a person at a terminal is asked, so that a script never ends up waiting on a server. */
async function offerPage(command: Command): Promise<void> {
  const { json, chip, air, seed } = command.optsWithGlobals<GlobalOptions>();
  if (json || ![process.stdin, process.stdout, process.stderr].every(({ isTTY }) => isTTY)) return;
  process.stderr.write("\n");
  if (await askYesOrNo('See the set in a browser, as "junglectl serve" does?'))
    await serve({ chip, air, seed });
}

export function addDemoCommand(program: Command): void {
  define(
    program,
    "demo",
    "boot, scan, align and power-cycle a simulated set",
    "demo",
    "demo --chip la76850",
  ).action(async (_: unknown, command: Command) => {
    if (program.opts().port !== undefined) throw wrongUse("the demo runs only on a simulated set");
    program.setOptionValue("sim", true);
    await withSet(command, demo);
    await offerPage(command);
  });
}
