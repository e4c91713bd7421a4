import type { Colour, FieldHz } from "../../chips/signal.js";
import type { Board } from "../board/board.js";
import type { RegisterService } from "../diagnosis/register-service.js";
import type { Fitted } from "../fitting/fitting.js";
import type { Hardware } from "../hardware/ports.js";
import type { Jobs } from "../power/jobs.js";
import type { Power, PowerState } from "../power/power.js";
import type { Programmes } from "../tuning/programmes.js";
import type { Updater } from "../update/updater.js";
import type { Sources } from "../viewing/sources.js";
import type { Viewer } from "../viewing/viewer.js";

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

interface ShownParts {
  readonly board: Board;
  readonly jobs: Jobs;
  readonly power: Power;
  readonly sources: Sources;
  readonly viewer: Viewer;
}

export interface StatusParts {
  readonly fitting: Omit<Fitted<ShownParts>, "require">;
  readonly hardware: Pick<Hardware, "slots">;
  readonly programmes: Programmes;
  readonly registerService: Pick<RegisterService, "on">;
  readonly updater: Pick<Updater, "version">;
}

export function statusOf(parts: StatusParts): Status {
  const { current: fitted, problem } = parts.fitting;
  const watcher = fitted?.viewer.watcher;
  const source = fitted?.viewer.source;
  const programme = source?.input === "tuner" && source.programme > 0 ? source.programme : undefined;
  return {
    chip: fitted?.board.chip.name ?? null,
    version: parts.updater.version,
    power: fitted?.power.state ?? "standby",
    source: source?.input ?? null,
    locked: watcher?.locked ?? false,
    colour: watcher?.colour ?? null,
    fieldHz: watcher?.fieldHz ?? null,
    bootloaderRollsBack: parts.hardware.slots.bootloaderRollsBack,
    serviceMode: parts.registerService.on || undefined,
    programme,
    name: programme ? parts.programmes.get(programme).name : undefined,
    pictureKHz: (source && fitted.sources.details(source).pictureKHz) ?? undefined,
    muted: fitted?.viewer.muted,
    pip: fitted?.board.pip?.state,
    job: fitted?.jobs.running ?? undefined,
    problem: problem ?? undefined,
  };
}
