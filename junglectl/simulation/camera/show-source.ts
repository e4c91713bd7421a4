import { chipInfo } from "../../../chips/catalogue/processors.js";
import type { FieldHz } from "../../../chips/signal.js";
import type { Status } from "../../../modules/console/status.js";
import { askProfileOf } from "../../camera-loop/screen.js";
import { commandLine } from "../../link/client.js";
import type { Connection } from "../../link/connection.js";
import { connectSource } from "../sources.js";

/**
 * Does what an owner would before the first photo: plugs a source into a simulated set and watches it, unless a fit
 * one is showing. Returns the input that it switched away from, if it did.
 */
export async function showSource(
  connection: Connection,
  sockets: Parameters<typeof connectSource>[0],
  wanted: { readonly fieldHz?: FieldHz; readonly input?: string } = {},
): Promise<string | undefined> {
  const { chip, inputs } = await askProfileOf(connection);
  const { locked, source, fieldHz } = await connection.ask<Status>("status");
  if (locked && (wanted.fieldHz ?? fieldHz) === fieldHz && (wanted.input ?? source) === source)
    return undefined;
  const external = inputs.filter(({ kind }) => kind !== "tuner").map(({ name }) => name);
  const input = wanted.input ?? external.find((name) => name === source) ?? external[0];
  if (input === undefined) return undefined;
  connectSource(sockets, { input, fieldHz: wanted.fieldHz ?? chipInfo(chip).abilities.nativeFieldHz ?? 50 });
  await connection.ask(commandLine(["input", input]));
  return source === input ? undefined : (source ?? undefined);
}
