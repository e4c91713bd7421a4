import { closeSync, openSync, writeFileSync } from "node:fs";
import type { SimulatedBus } from "../../simulator/i2c-bus.js";
import { VcdWriter } from "../../simulator/vcd.js";
import { withFile } from "../files/disk.js";

const PIECES_PER_WRITE = 1000;

/** Records the bus as VCD. What it returns ends the file, and throws if any of it could not be written. */
export function startTrace(bus: SimulatedBus, path: string): () => void {
  const descriptor = withFile(path, () => openSync(path, "w"));
  const pieces: string[] = [];
  const writer = new VcdWriter((text) => pieces.push(text));
  let failure: unknown;
  // This runs inside the firmware's bus calls, where an error would look like its own crash.
  const flush = (): void => {
    try {
      withFile(path, () => writeFileSync(descriptor, pieces.splice(0).join("")));
    } catch (error) {
      failure ??= error;
    }
  };
  bus.listen((transaction) => {
    writer.add(transaction);
    if (pieces.length > PIECES_PER_WRITE) flush();
  });
  return () => {
    writer.finish();
    flush();
    closeSync(descriptor);
    if (failure) throw failure;
  };
}
