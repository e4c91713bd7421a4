import type { Colour, FieldHz } from "../../chips/signal.js";
import type { PowerState } from "../power/power.js";
import type { Television } from "../television.js";

/** Null is "unknown"; a field that does not apply is left out. */
export interface Status {
  readonly chip: string | null;
  readonly version: string;
  readonly power: PowerState;
  readonly source: string | null;
  readonly locked: boolean;
  readonly colour: Colour | null;
  readonly fieldHz: FieldHz | null;
  /** Whether a failed update would be undone by the bootloader. */
  readonly bootloaderRollsBack: boolean;
  readonly serviceMode?: true;
  readonly programme?: number;
  readonly name?: string;
  readonly pictureKHz?: number;
  readonly muted?: boolean;
  readonly pip?: string;
  readonly job?: string;
  readonly problem?: string;
}

export function statusOf(television: Television): Status {
  const { receiver, problem, settings } = television;
  const watcher = receiver?.viewer.watcher;
  const source = receiver?.viewer.source;
  const programme = source?.input === "tuner" && source.programme > 0 ? source.programme : undefined;
  return {
    chip: receiver?.board.chip.name ?? null,
    version: television.updater.version,
    power: receiver?.power.state ?? "standby",
    source: source?.input ?? null,
    locked: watcher?.locked ?? false,
    colour: watcher?.colour ?? null,
    fieldHz: watcher?.fieldHz ?? null,
    bootloaderRollsBack: television.hardware.slots.bootloaderRollsBack,
    serviceMode: television.serviceMode || undefined,
    programme,
    name: programme ? settings.programmes.get(programme).name : undefined,
    pictureKHz: (source && receiver.sources.details(source).pictureKHz) ?? undefined,
    muted: receiver?.viewer.muted,
    pip: receiver?.board.pip?.state,
    job: receiver?.runningJob ?? undefined,
    problem: problem ?? undefined,
  };
}
