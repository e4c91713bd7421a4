import type { Board } from "../board/board.js";
import type { Adjuster } from "../operations/adjuster.js";
import { changeGradually, type GradualParts } from "../picture/picture.js";
import type { Jobs } from "../power/jobs.js";
import type { Settings } from "../settings/settings.js";
import { secondsSince } from "../support/progress.js";
import type { Work } from "../support/tasks.js";
import type { Viewer } from "../viewing/viewer.js";

export interface ProcedureParts extends GradualParts {
  readonly adjuster: Pick<Adjuster, "forgetSteps">;
  readonly board: Board;
  readonly jobs: Jobs;
  readonly settings: Settings;
  readonly viewer: Viewer;
}

/**
 * Runs an alignment procedure as a job and saves what it set. If it fails or is cancelled the old values
 * come back, and either way no service mode is left on.
 */
export function runProcedure<Result>(
  parts: ProcedureParts,
  procedure: Work<Result>,
): Work<Result & { seconds: number }> {
  const { settings, picture, viewer, board } = parts;

  function* run(): Work<Result & { seconds: number }> {
    const startedAtMs = board.clock.nowMs();
    const { fieldHz } = picture.mode;
    // A key's save must not come due while the record holds a trial step.
    settings.saveDueNow();
    let putBack: (() => void) | null = settings.alignment.remember();
    function tidyUp(): void {
      const { forceFieldRate } = picture.mode;
      putBack?.();
      if (forceFieldRate || picture.mode.fieldHz !== fieldHz) viewer.suspend();
      // With no signal to say otherwise, "get" and "set" go on meaning the rate that they meant before.
      picture.endService(fieldHz);
      picture.useInputValues(true);
    }
    try {
      picture.withoutLoading(() => picture.useInputValues(false));
      yield* picture.catchUp();
      yield 0;
      const result = yield* procedure;
      putBack = null;
      parts.adjuster.forgetSteps();
      yield* settings.save(settings.alignment, settings.learned);
      return { seconds: secondsSince(board.clock, startedAtMs), ...result };
    } finally {
      changeGradually(parts, tidyUp);
    }
  }
  return parts.jobs.run("an alignment", run());
}
