import type { I2cOptions } from "../hardware/ports.js";
import type { Digital, Sdk } from "./sdk.js";

const CLEAR_CLOCKS = 9;

/** Clocks a stuck chip out of its byte by hand, then sends a stop. The I²C controller must have let go of the pins. */
export function clearBus({ Digital, Time }: Sdk, { sda, scl, hz }: I2cOptions): boolean {
  const halfPeriodUs = 500_000 / hz;

  function drive(line: Digital, level: 0 | 1): void {
    line.write(level);
    const untilUs = Time.microseconds + halfPeriodUs;
    while (Time.microseconds <= untilUs);
  }

  function isHigh(pin: number): boolean {
    const input = new Digital({ pin, mode: Digital.InputPullUp });
    const level = input.read();
    input.close();
    return level === 1;
  }

  const data = new Digital({ pin: sda, mode: Digital.OutputOpenDrain, initialValue: 1 });
  const clock = new Digital({ pin: scl, mode: Digital.OutputOpenDrain, initialValue: 1 });
  for (let sent = 0; sent < CLEAR_CLOCKS; sent++) {
    drive(clock, 0);
    drive(clock, 1);
  }
  drive(clock, 0);
  drive(data, 0);
  drive(clock, 1);
  drive(data, 1);
  data.close();
  clock.close();
  return isHigh(sda) && isHigh(scl);
}
