/** Time and memory to import a minute of a busy bus. A process of its own does it, so the peak is its alone. */
import { execFile } from "node:child_process";
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { readCapture } from "../junglectl/capture/read-capture.js";
import { CaptureInterpreter } from "../junglectl/interpretation/interpreter.js";
import { VcdWriter } from "../simulator/vcd.js";
import { HEADING, row } from "./report.js";

const CAPTURE_BYTES = 100e6;
const REGISTERS = 0x13;
const THIS_FILE = fileURLToPath(import.meta.url);

interface Measurement {
  readonly seconds: number;
  readonly transfers: number;
  readonly controls: number;
  readonly startMB: number;
  readonly peakMB: number;
}

/** Returns the number of transfers. */
function writeCapture(path: string): number {
  const file = openSync(path, "w");
  let bytes = 0;
  let transfers = 0;
  const writer = new VcdWriter((text) => (bytes += writeSync(file, text)));
  for (; bytes < CAPTURE_BYTES; transfers++) {
    const write = Uint8Array.of(transfers % REGISTERS, 0x21);
    writer.add({ startMs: transfers / 2, address: 0x5d, read: false, bytes: write, acknowledged: true });
  }
  writer.finish();
  closeSync(file);
  return transfers;
}

async function measure(path: string): Promise<Measurement> {
  const startMB = process.memoryUsage.rss() / 1e6;
  let peakMB = startMB;
  const startMs = performance.now();
  const interpreter = new CaptureInterpreter("m52779sp");
  // The system's own high-water mark would include the parent's memory at the fork.
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of createReadStream(path)) {
      yield chunk;
      peakMB = Math.max(peakMB, process.memoryUsage.rss() / 1e6);
    }
  }
  const source = { name: path, size: statSync(path).size, chunks };
  const { transfers } = await readCapture(source, (transfer) => interpreter.add(transfer));
  const controls = Object.keys(interpreter.finish().controls).length;
  return { seconds: (performance.now() - startMs) / 1000, transfers, controls, startMB, peakMB };
}

export async function benchImport(): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), "jungle-import-"));
  try {
    const path = join(folder, "minute.vcd");
    const written = writeCapture(path);
    const sizeMB = statSync(path).size / 1e6;
    const loader = `--import=${import.meta.resolve("tsx")}`;
    const { stdout } = await promisify(execFile)(process.execPath, [loader, THIS_FILE, path]);
    const { seconds, transfers, controls, startMB, peakMB }: Measurement = JSON.parse(stdout);
    if (transfers !== written) throw new Error(`${written} transfers were written but ${transfers} read`);
    const memory = `${peakMB.toFixed(0)} MB resident at the peak, from ${startMB.toFixed(0)} MB before`;
    return [
      ...HEADING,
      row(
        `${sizeMB.toFixed(0)} MB of VCD: ${transfers} transfers, ${controls} controls`,
        `${seconds.toFixed(1)} s`,
      ),
      row("Its memory", memory, "bounded: under half the file more", peakMB - startMB < sizeMB / 2),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === THIS_FILE) console.log(JSON.stringify(await measure(process.argv[2])));
