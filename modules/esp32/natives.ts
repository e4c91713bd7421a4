import Timer from "timer";
import type { Natives, Readable } from "./sdk.js";

/** Syntax of the XS compiler: the C function of that name, in a file beside this one. */
declare function native<Name extends keyof Natives>(name: `jungle_${Name}`): Natives[Name];
declare function native(
  name: "jungle_callIfOutside",
): (io: Readable, least: number, most: number, listener: () => void) => void;

const PINS = Object.freeze({ callIfOutside: native("jungle_callIfOutside") });

export const natives: Natives = Object.freeze({
  resetCode: native("jungle_resetCode"),
  wasRunning: native("jungle_wasRunning"),
  lastWords: native("jungle_lastWords"),
  trapAborts: native("jungle_trapAborts"),
  restart: native("jungle_restart"),
  feedWatchdog: native("jungle_feedWatchdog"),
  isPinFree: native("jungle_isPinFree"),
  floatPin: native("jungle_floatPin"),
  wakeOn: native("jungle_wakeOn"),
  watchPin: (io: Readable, least: number, most: number, everyMs: number, listener: () => void) =>
    Timer.repeat(PINS.callIfOutside.bind(undefined, io, least, most, listener), everyMs) as object,
  writeRegisters: native("jungle_writeRegisters"),
  readBurst: native("jungle_readBurst"),
  takeKeptVerdict: native("jungle_takeKeptVerdict"),
  resetGuard: native("jungle_resetGuard"),
  watchInput: native("jungle_watchInput"),
  holdOutput: native("jungle_holdOutput"),
  armGuard: native("jungle_armGuard"),
  renewGuard: native("jungle_renewGuard"),
  excuseInput: native("jungle_excuseInput"),
  writeGuarded: native("jungle_writeGuarded"),
  disarmGuard: native("jungle_disarmGuard"),
  openUart: native("jungle_openUart"),
  readUart: native("jungle_readUart"),
  writeUart: native("jungle_writeUart"),
  setUartBaud: native("jungle_setUartBaud"),
  openCapture: native("jungle_openCapture"),
  readCapture: native("jungle_readCapture"),
  closeCapture: native("jungle_closeCapture"),
  bootloaderVersion: native("jungle_bootloaderVersion"),
  slotState: native("jungle_slotState"),
  forgetIdleSlot: native("jungle_forgetIdleSlot"),
  activateIdleSlot: native("jungle_activateIdleSlot"),
  confirmRunningSlot: native("jungle_confirmRunningSlot"),
  rejectRunningSlot: native("jungle_rejectRunningSlot"),
  crc32: native("jungle_crc32"),
  crc16: native("jungle_crc16"),
  openInflater: native("jungle_openInflater"),
  inflate: native("jungle_inflate"),
  closeInflater: native("jungle_closeInflater"),
});
