import type { Pattern } from "../../chips/chip.js";
import { changeGradually, type GradualParts, type Picture } from "../picture/picture.js";
import { type PicturePresetParts, usePreset } from "../picture/picture-presets.js";
import type { Jobs } from "../power/jobs.js";
import type { Adjuster } from "./adjuster.js";
import { Unsaved } from "./unsaved.js";

export interface PictureChoiceParts extends PicturePresetParts, GradualParts {
  readonly adjuster: Pick<Adjuster, "probation">;
}

/** `present` is the input's preset now, for a caller that has already worked it out. */
export function choosePicturePreset(
  parts: PictureChoiceParts,
  input: string,
  preset: string,
  present?: string,
): Unsaved {
  parts.adjuster.probation.watchRecord(parts.settings.user);
  changeGradually(parts, () => usePreset(parts, input, preset, present));
  return new Unsaved(parts, parts.settings.user);
}

export interface PatternParts {
  readonly jobs: Jobs;
  readonly picture: Picture;
}

export function showPattern({ jobs, picture }: PatternParts, pattern: Pattern): void {
  jobs.requireIdle();
  picture.update({ pattern });
}
