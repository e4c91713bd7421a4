import type { Hardware } from "../hardware/ports.js";
import { countLeading, DIGITS } from "../support/characters.js";
import { freezeGenerators } from "../support/freeze.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { fromAscii } from "../support/text.js";
import { type Packet, PacketReader } from "./packet-reader.js";
import { cancelSequence, CONTROL, type FileSink, LineFault } from "./ymodem.js";

const BLOCK_TIMEOUT_MS = 2000;
const MAX_FAULTS_IN_A_ROW = 10;
const CLOSING_TRIES = 3;
/** For the sender to finish and hand the line back to its terminal. */
const GRACE_MS = 200;

export interface Invitation {
  readonly everyMs: number;
  readonly forMs: number;
}

/** After the name comes the length in decimal, which is optional. */
function fileLength(header: Uint8Array): number | null {
  const start = header.indexOf(0) + 1;
  const field = start > 0 ? fromAscii(header.subarray(start, start + 16)) : "";
  const digitCount = countLeading(field, DIGITS);
  return digitCount > 0 ? Number(field.slice(0, digitCount)) : null;
}

function cancelled(): Refusal {
  return new Refusal("the transfer was cancelled");
}

/** Takes one file by YMODEM. */
export class YmodemReceiver {
  readonly #hardware: Pick<Hardware, "clock" | "codecs" | "serial">;
  readonly #reader: PacketReader;

  constructor(hardware: Pick<Hardware, "clock" | "codecs" | "serial">) {
    this.#hardware = hardware;
    this.#reader = new PacketReader(hardware.clock, hardware.codecs);
  }

  receive(bytes: Uint8Array): void {
    this.#reader.receive(bytes);
  }

  /** However it ends, the sender has been told and the line is quiet. */
  *run(sink: FileSink, invitation: Invitation): Work {
    let header: Uint8Array | undefined;
    try {
      header = yield* this.awaitHeader(invitation);
      const fileBytes = fileLength(header);
      sink.begin(fileBytes);
      yield* this.takeBlocks(sink, fileBytes);
      sink.end();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (header || error.kind === "usage") this.#hardware.serial.write(cancelSequence());
      // The sender may be in the middle of a block, and none of it must reach the console.
      yield GRACE_MS;
      yield* this.#reader.drain();
      throw error;
    }
    yield* this.close();
  }

  private reply(...bytes: number[]): void {
    this.#hardware.serial.write(Uint8Array.from(bytes));
  }

  private *awaitHeader({ everyMs, forMs }: Invitation): Work<Uint8Array> {
    const { clock } = this.#hardware;
    const deadlineMs = clock.nowMs() + forMs;
    while (clock.nowMs() < deadlineMs) {
      this.reply(CONTROL.invite);
      const packet = yield* this.#reader.next(everyMs);
      if (packet === "cancel" || packet === "ctrl-c") throw cancelled();
      if (typeof packet === "string") continue;
      if (packet.number !== 0) throw wrongUse("the sender uses XMODEM; choose YMODEM");
      if (packet.data[0] === 0) throw wrongUse("the sender has no file to send");
      return packet.data;
    }
    throw new LineFault("no file came");
  }

  private *takeBlocks(sink: FileSink, fileBytes: number | null): Work {
    let leftBytes = fileBytes ?? Infinity;
    let blocks = 0;
    let previous: Packet | undefined;
    yield* this.acceptHeader();
    for (let faults = 0; faults < MAX_FAULTS_IN_A_ROW; faults++) {
      const packet: Packet = yield* this.#reader.next(BLOCK_TIMEOUT_MS);
      if (packet === "cancel") throw cancelled();
      // Noise can look like the end, so one that comes early must come twice.
      if (packet === "end" && (leftBytes === 0 || previous === "end")) return;
      previous = packet;
      if (typeof packet === "string") {
        this.reply(blocks === 0 && packet === "silence" ? CONTROL.invite : CONTROL.nak);
      } else if (packet.number === (blocks + 1) % 256) {
        // Acknowledged first: the next block crosses the line while the flash takes this one.
        this.reply(CONTROL.ack);
        const data = packet.data.subarray(0, Math.min(leftBytes, packet.data.length));
        leftBytes -= data.length;
        blocks++;
        if (data.length > 0) faults = -1;
        yield* sink.write(data);
      } else if (packet.number !== blocks % 256) {
        throw new LineFault("the sender has skipped a block");
      } else if (blocks === 0) {
        yield* this.acceptHeader();
      } else {
        this.reply(CONTROL.ack);
      }
    }
    throw new LineFault(previous === "silence" ? "the sender has stopped" : "the line is too noisy");
  }

  /** A sender repeats the header for each invitation that it finds waiting; one answer does for all. */
  private *acceptHeader(): Work {
    yield* this.#reader.drain();
    this.reply(CONTROL.ack, CONTROL.invite);
  }

  /** The file is whole by now, so nothing that happens here can fail it. */
  private *close(): Work {
    let packet: Packet = "end";
    for (let tries = 0; tries < CLOSING_TRIES && typeof packet === "string" && packet !== "cancel"; tries++) {
      if (packet === "end") this.reply(CONTROL.ack);
      this.reply(CONTROL.invite);
      packet = yield* this.#reader.next(BLOCK_TIMEOUT_MS);
    }
    if (typeof packet !== "string") {
      const anotherFile = packet.data[0] !== 0;
      this.#hardware.serial.write(anotherFile ? cancelSequence() : Uint8Array.of(CONTROL.ack));
    }
    yield GRACE_MS;
    yield* this.#reader.drain();
  }
}

freezeGenerators(YmodemReceiver);
