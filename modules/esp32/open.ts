import Analog from "embedded:io/analog";
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import PWM from "embedded:io/pwm";
import SPI from "embedded:io/spi";
import flash from "embedded:storage/flash";
import config from "mc/config";
import "microseconds";
import Time from "time";
import Timer from "timer";
import type { Hardware } from "../hardware/ports.js";
import { Esp32Hardware } from "./hardware.js";
import { natives } from "./natives.js";
import type { Sdk } from "./sdk.js";
import { Sha256Digest } from "./sha256.js";

export function openHardware(): Hardware {
  // The SDK's typings describe less than its sources do; see sdk.ts.
  const modules: Record<keyof Sdk, unknown> = {
    I2C,
    Digital,
    Analog,
    PWM,
    SPI,
    Digest: Sha256Digest,
    flash,
    Timer,
    Time,
    natives,
  };
  return new Esp32Hardware(modules as Sdk, config.console);
}
