import type { Natives } from "./sdk.js";

/** Syntax of the XS compiler: the C function of that name, in natives.c. */
declare function native<Name extends keyof Natives>(name: `jungle_${Name}`): Natives[Name];

export const natives: Natives = Object.freeze({
  resetCode: native("jungle_resetCode"),
  trapAborts: native("jungle_trapAborts"),
  restart: native("jungle_restart"),
  feedWatchdog: native("jungle_feedWatchdog"),
  isPinFree: native("jungle_isPinFree"),
  floatPin: native("jungle_floatPin"),
  setReceiveThresholds: native("jungle_setReceiveThresholds"),
});
