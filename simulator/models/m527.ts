import type { ColourMode } from "../colour-decoder.js";
import type { VideoInput } from "../video-path.js";
import { JungleChip } from "./jungle-chip.js";
import { systemOfCode } from "./system-code.js";

type SharedSwitch =
  "serviceSwitch" | "videoMute" | "volume" | "autoSystem" | "system" | "ycInput" | "externalInput";

/** The switches that do the same on the M52779SP and the M52727SP, wherever each has them. */
export abstract class M527<Name extends string> extends JungleChip<Name | SharedSwitch> {
  get verticalStopped(): boolean {
    return this.isSet("serviceSwitch");
  }

  protected get videoMuted(): boolean {
    return this.isSet("videoMute");
  }

  protected get audioMuted(): boolean {
    return this.value("volume") === 0;
  }

  protected get colourMode(): ColourMode {
    return this.isSet("autoSystem") ? "auto" : systemOfCode(this.value("system"));
  }

  protected override get switchedInput(): VideoInput {
    if (this.isSet("ycInput")) return "yc";
    return this.isSet("externalInput") ? "av" : "tuner";
  }
}
