import type { Receiver } from "../receiver.js";
import type { Work } from "../support/tasks.js";

/**
 * Runs an alignment procedure as a job and saves what it set. If it fails or is cancelled the old values
 * come back, and either way no service mode is left on.
 */
export function runProcedure<Result>(
  receiver: Receiver,
  procedure: Work<Result>,
): Work<Result & { seconds: number }> {
  const { settings, picture, viewer, board } = receiver;

  function* run(): Work<Result & { seconds: number }> {
    const startedAtMs = board.clock.nowMs();
    const { fieldHz } = picture.mode;
    let before: Uint8Array | null = settings.alignment.encode();
    function tidyUp(): void {
      const { forceFieldRate } = picture.mode;
      if (before) settings.alignment.decode(before);
      picture.endService();
      picture.useInputValues(true);
      if (forceFieldRate || picture.mode.fieldHz !== fieldHz) viewer.suspend();
      // With no signal to say otherwise, "get" and "set" go on meaning the rate that they meant before.
      picture.update({ fieldHz });
    }
    try {
      picture.withoutLoading(() => picture.useInputValues(false));
      yield* picture.reloadInSteps();
      yield 0;
      const result = yield* procedure;
      before = null;
      receiver.adjuster.forgetSteps();
      yield* settings.save(settings.alignment, settings.learned);
      return { seconds: receiver.secondsSince(startedAtMs), ...result };
    } finally {
      receiver.changeGradually(tidyUp);
    }
  }
  return receiver.job("an alignment", run());
}
