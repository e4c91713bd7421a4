import type { InputPin, OutputPin } from "../hardware/ports.js";
import { HeldPin } from "./pins.js";
import type { Digital, Sdk } from "./sdk.js";
import { WatchedPin } from "./watched-pin.js";

export class Esp32Input extends WatchedPin<Digital> implements InputPin {
  constructor(sdk: Sdk, pin: number) {
    super(sdk, pin, new sdk.Digital({ pin, mode: sdk.Digital.Input }));
  }

  isHigh(): boolean {
    return this.io.read() === 1;
  }

  whenAt(high: boolean, listener: () => void): void {
    const otherLevel = high ? 0 : 1;
    this.watch(otherLevel, otherLevel, listener);
  }
}

export class Esp32Output extends HeldPin<Digital> implements OutputPin {
  constructor({ Digital, natives }: Sdk, pin: number, high: boolean) {
    // The SDK latches `initialValue` before it turns the driver on.
    super(natives, pin, new Digital({ pin, mode: Digital.Output, initialValue: high ? 1 : 0 }));
  }

  write(high: boolean): void {
    this.io.write(high ? 1 : 0);
  }
}
