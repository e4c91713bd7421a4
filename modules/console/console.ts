import type { Crc32 } from "../hardware/crc32.js";
import type { Hardware } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import type { Progress } from "../support/progress.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import { closestName, unknownName } from "../support/suggest.js";
import type { Scheduler, Task, Work } from "../support/tasks.js";
import { CTRL_C, fromAscii, fromUtf8, printable, quote } from "../support/text.js";
import { Arguments } from "./arguments.js";
import { type Command, firstWords, type Request } from "./command.js";
import {
  decodeFrame,
  encodeFrame,
  encodeReply,
  endsLikeFrame,
  FRAME_START,
  MAX_LINE_BYTES,
} from "./frames.js";
import { Inbox } from "./inbox.js";
import { LineEditor } from "./line-editor.js";
import { LoopWatch } from "./loop-watch.js";
import { Outbox } from "./outbox.js";
import { humanReplier, machineReplier, type Replier } from "./repliers.js";

const MAX_RUNNING = 4;
/** Last replies kept for requests that are sent again. */
const MAX_REMEMBERED = 3;
const PROGRESS_EVERY_MS = 100;
const PROMPT = "> ";
/** A whole request, or a sender's few blocks, can arrive while the flash is busy. */
const RECEIVE_BUFFER_BYTES = MAX_LINE_BYTES;
/** All that the UART can hold, its FIFO included. */
const MAX_WAITING_BYTES = RECEIVE_BUFFER_BYTES + 128;

interface Exchange {
  readonly replier: Replier;
  /** A machine request's id and checksum. */
  readonly signature?: string;
  readonly id?: string;
  name?: string;
  task?: Task;
}

/** All that is kept of a machine request that has ended. */
interface Finished {
  readonly signature: string;
  readonly reply: string;
}

export interface ConsoleParts {
  readonly crc32: Crc32;
  readonly hardware: Pick<Hardware, "clock" | "serial">;
  readonly log?: { record(code: string, detail: string): void };
  readonly scheduler: Scheduler;
}

/** The serial console, for a person at a terminal and for programs alike. It hands `Parts` on to its commands. */
export class ServiceConsole<Parts extends ConsoleParts> {
  readonly commands: readonly Command<Parts>[];
  readonly #parts: Parts;
  readonly #names: readonly string[];
  readonly #families: readonly string[];
  readonly #inbox: Inbox;
  readonly #outbox: Outbox;
  readonly #running = new Set<Exchange>();
  readonly #finished: Finished[] = [];
  readonly #editor: LineEditor;
  readonly #loop: LoopWatch;
  #toldOfLoop = false;
  #borrower: ((bytes: Uint8Array) => void) | null = null;

  constructor(
    parts: Parts,
    commands: readonly Command<Parts>[],
    names: readonly string[],
    families = firstWords(names),
  ) {
    this.#names = names;
    this.#families = families;
    const { serial } = parts.hardware;
    const outbox = new Outbox(serial);
    this.commands = commands;
    this.#parts = parts;
    this.#outbox = outbox;
    this.#loop = new LoopWatch(parts.hardware.clock);
    this.#editor = new LineEditor({
      onLine: (line) => outbox.full || this.takeLine(line),
      onSpoiledLine: () => outbox.full || this.refuseLine("input came too fast, and some was lost"),
      onCancel: () => this.cancelAll() > 0 || outbox.crowded || outbox.writeText(`\r${PROMPT}`),
      echo: (byte) => outbox.crowded || outbox.write(Uint8Array.of(byte)),
    });
    this.#inbox = new Inbox(parts.scheduler, MAX_WAITING_BYTES, {
      read: (bytes) => this.read(bytes),
      onLoss: () => this.#editor.spoil(),
    });
    serial.listen(
      {
        onReceive: (bytes) => parts.scheduler.guard(() => this.receive(bytes)),
        onWritable: () => outbox.pump(),
      },
      RECEIVE_BUFFER_BYTES,
    );
  }

  /** News that nobody asked for. */
  notice(text: string): void {
    if (!this.#outbox.full && !this.#borrower) this.#outbox.writeLine(`# ${printable(text)}`);
  }

  /** Keeps new requests waiting, for work that leaves the set in no state to answer them. */
  holdRequests(): void {
    this.#inbox.hold();
  }

  releaseRequests(): void {
    this.#inbox.release();
  }

  /** Cancels what is running and hands the line over. When this returns the console has fallen silent. */
  *lend(borrower: (bytes: Uint8Array) => void): Work {
    this.#borrower = borrower;
    this.cancelAll();
    while (!this.#outbox.empty) yield 1;
  }

  takeBack(): void {
    this.#borrower = null;
    this.#editor.reset();
    // Whatever the transfer left on a terminal's line must not run into the next notice.
    this.#outbox.writeLine("");
  }

  /** Puts a request through the framing, the parser and a command, without the serial line. */
  answersItself(): boolean {
    const args = new Arguments(decodeFrame(encodeFrame("0", "firmware"))?.body ?? "");
    const command = this.findCommand(args);
    const replier = machineReplier("0", this.#parts.crc32);
    const reply = "answer" in command && replier.ok(command.answer(this.request(replier, args)));
    return Boolean(reply && decodeFrame(reply)?.body?.startsWith("ok "));
  }

  /** Returns how many commands were running. */
  cancelAll(): number {
    return this.cancelEach([...this.#running]);
  }

  /** Stops what is running under this request id, or under a command's name or first word. Returns how many. */
  cancel(meant: string): number {
    const words = `${meant.toLowerCase()} `;
    return this.cancelEach(
      [...this.#running].filter(({ id, name }) => id === meant || `${name} `.startsWith(words)),
    );
  }

  private cancelEach(exchanges: readonly Exchange[]): number {
    for (const exchange of exchanges) {
      exchange.task!.cancel();
      this.finish(exchange, exchange.replier.error(new Refusal("cancelled")));
    }
    return exchanges.length;
  }

  /** As in any terminal, Ctrl-C also drops what was typed ahead. */
  private receive(bytes: Uint8Array): void {
    if (this.#loop.isDeaf && !this.#borrower) return;
    const cancelAt = this.#borrower || this.#inbox.empty ? -1 : bytes.indexOf(CTRL_C);
    if (cancelAt >= 0) this.#inbox.drop();
    this.#inbox.receive(cancelAt > 0 ? bytes.subarray(cancelAt) : bytes);
  }

  private read(bytes: Uint8Array): number {
    if (!this.#borrower) return this.#loop.isDeaf ? bytes.length : this.#editor.feedSome(bytes);
    this.#borrower(bytes);
    return bytes.length;
  }

  private takeLine(bytes: Uint8Array | null): void {
    if (bytes && this.#loop.closesOn(bytes)) return this.breakLoop();
    if (bytes?.[0] === FRAME_START.charCodeAt(0) && this.takeFrame(fromAscii(bytes))) return;
    const line = bytes && fromUtf8(bytes);
    if (line?.trim() === "") return this.#outbox.writeText(PROMPT);
    // Noise can cut a request in two, and its tail must not run unchecked.
    if (line !== null && !endsLikeFrame(line)) return this.execute({ replier: humanReplier() }, line);
    const unreadable = bytes ? "the line is not text" : `the line is longer than ${MAX_LINE_BYTES} bytes`;
    this.refuseLine(line === null ? unreadable : "the line is the end of a damaged request");
  }

  /** With nothing more sent, and all that comes back ignored, the loop runs dry. */
  private breakLoop(): void {
    this.#outbox.drop();
    if (!this.#toldOfLoop)
      this.#parts.log?.record("serial", "the console hears its own output: TX is looped to RX");
    this.#toldOfLoop = true;
  }

  private refuseLine(problem: string): void {
    const replier = humanReplier();
    this.finish({ replier }, replier.error(wrongUse(problem)));
  }

  /** Returns false for a line that only starts with a frame's mark. */
  private takeFrame(line: string): boolean {
    const { crc32 } = this.#parts;
    const frame = decodeFrame(line, crc32);
    if (!frame) return false;
    const signature = frame.id + line.slice(-9);
    const isRepeat = (earlier: Exchange | Finished): boolean => earlier.signature === signature;
    const finished = this.#finished.find(isRepeat);
    if (frame.body === null) this.#outbox.writeLine(encodeReply(frame.id, "retry", {}));
    else if (finished) this.#outbox.writeLine(finished.reply);
    else if ([...this.#running].some(isRepeat)) this.#outbox.writeLine(encodeReply(frame.id, "wait", {}));
    else this.execute({ replier: machineReplier(frame.id, crc32), signature, id: frame.id }, frame.body);
    return true;
  }

  private execute(exchange: Exchange, line: string): void {
    const { replier } = exchange;
    try {
      const args = new Arguments(line);
      const command = this.findCommand(args);
      const request = this.request(replier, args);
      if ("answer" in command) return this.finish(exchange, replier.ok(command.answer(request)));
      if ("answerInSteps" in command) return this.answerInSteps(exchange, command.answerInSteps(request));
      if (this.#running.size >= MAX_RUNNING) throw new Refusal("too many commands are running", "busy");
      exchange.task = this.#parts.scheduler.spawn(command.run(request), {
        done: (value) => this.finish(exchange, replier.ok(value)),
        refused: (refusal) => this.finish(exchange, replier.error(refusal)),
      });
      exchange.name = command.name;
      this.#running.add(exchange);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.finish(exchange, replier.error(error));
    }
  }

  private answerInSteps(exchange: Exchange, work: Work<object>): void {
    const finish = (reply: string): void => {
      this.finish(exchange, reply);
      this.releaseRequests();
    };
    this.holdRequests();
    this.#parts.scheduler.spawn(work, {
      done: (value) => finish(exchange.replier.ok(value)),
      refused: (refusal) => finish(exchange.replier.error(refusal)),
    });
  }

  private findCommand(args: Arguments): Command<Parts> {
    const first = args.word("a command").toLowerCase();
    const named = (name: string): Command<Parts> | undefined => this.commands[this.#names.indexOf(name)];
    const member = named(`${first} ${args.peek()?.toLowerCase()}`);
    if (member) args.optionalWord();
    const command = member ?? named(first);
    if (command) return command;
    if (this.#families.includes(first)) {
      const members = this.#names.filter((name) => name.startsWith(`${first} `));
      throw unknownName(
        `${first} command`,
        args.peek(),
        members.map((name) => name.slice(first.length + 1)),
      );
    }
    const closest = closestName(first, this.#families);
    throw wrongUse(`unknown command ${quote(first)}; ${closest ? `did you mean ${closest}?` : 'try "help"'}`);
  }

  private request(replier: Replier, args: Arguments): Request<Parts> {
    const parts = this.#parts;
    const outbox = this.#outbox;
    let nextProgressMs = 0;
    return {
      parts,
      args,
      report(progress: Progress): void {
        const nowMs = parts.hardware.clock.nowMs();
        const routine = progress.detail === undefined && progress.errors === undefined;
        if (routine ? nowMs < nextProgressMs || outbox.crowded : outbox.full) return;
        nextProgressMs = nowMs + PROGRESS_EVERY_MS;
        const line = replier.progress(progress);
        if (line !== null) outbox.writeLine(line);
      },
      *row(value: object): Work {
        do yield outbox.crowded ? 10 : 0;
        while (outbox.crowded);
        outbox.writeLine(replier.row(value));
      },
    };
  }

  private finish(exchange: Exchange, reply: string): void {
    this.#running.delete(exchange);
    this.#outbox.writeLine(reply);
    const { signature } = exchange;
    if (!signature) return this.#outbox.writeText(PROMPT);
    if (this.#finished.push({ signature, reply }) > MAX_REMEMBERED) this.#finished.shift();
  }
}

freezeGenerators(ServiceConsole);
