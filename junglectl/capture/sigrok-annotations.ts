/** What sigrok-cli prints for its I²C decoder, and PulseView exports. Sample numbers give no time. */
import { quote } from "../../modules/support/text.js";
import { type AddressBits, sevenBitAddress, widthShownBy } from "./address-width.js";
import { forEachLine, isRemark } from "./lines.js";
import { Losses } from "./losses.js";
import { SampleOrder, type Span } from "./sample-order.js";
import { badLine, type CaptureOptions, type CaptureSource, ENOUGH, type Verdict } from "./source.js";
import { type OnTransfer, TransferBuilder } from "./transfer-builder.js";

interface Byte {
  readonly isAddress: boolean;
  readonly read: boolean;
  readonly value: number;
  readonly line: number;
}

/** Sample numbers, the decoder, its row or class, and the longest form of the text. */
const ANNOTATION =
  /^(?:\d+-\d+ )?i(?:2|â?²|\ufffd{1,2})c(?:-(\d{1,2}))? ?: ?(?:(?:address\/data|bits?|warnings?|[a-z-]+(?= ?: ?")) ?: ?)?"?([^"]*)/;
const OTHER_DECODER = /^(?:\d+-\d+ )?(?:\w+-\d+|srd?|cli):/;
/** PulseView names a stacked decoder in words, and then its row. */
const OTHER_ROW = /^\d+-\d+ (?!.*address\/data)[^:]+: [^:]+:/;
const BYTE = /^(address|data) (read|write) ?: ?(?:0x)?([\da-f]{1,2})$/;

function plainText(text: string): string {
  return text.trim().toLowerCase().replace(/\s+/g, " ");
}

export function isAnnotation(text: string): boolean {
  return /^(start|stop|n?ack|[01]$|(address|data) (read|write))/.test(
    ANNOTATION.exec(plainText(text))?.[2] ?? "",
  );
}

type Event = Byte | "start" | "boundary" | "ack" | "nack";

function eventOf(words: string, line: number): Event | undefined {
  if (words === "ack" || words === "nack" || words === "start") return words;
  if (words === "start repeat" || words === "stop") return "boundary";
  if (/^([01]|read|write)$/.test(words)) return undefined;
  const byte = BYTE.exec(words);
  if (!byte) throw badLine(line, `${quote(words)} is not an annotation of sigrok's I2C decoder`);
  return { isAddress: byte[1] === "address", read: byte[2] === "read", value: parseInt(byte[3], 16), line };
}

function forEachEvent(
  source: CaptureSource,
  firstLine: number,
  visit: (event: Event, decoder: string, text: string, line: number) => Verdict,
): Promise<void> {
  return forEachLine(source, (text, line) => {
    if (line < firstLine || isRemark(text)) return;
    const plain = plainText(text);
    const match = ANNOTATION.exec(plain);
    if (!match) {
      if (OTHER_DECODER.test(plain) || OTHER_ROW.test(plain)) return;
      throw badLine(line, `${quote(text)} is not an annotation like "i2c-1: Data write: 40"`);
    }
    const event = eventOf(match[2], line);
    if (event) return visit(event, match[1] ?? "", plain, line);
  });
}

/** A byte waits here for its acknowledge. */
class AnnotatedBus {
  readonly #builder: TransferBuilder;
  readonly #addressBits: AddressBits;
  #waiting: Byte | null = null;
  readonly #losses: Losses;
  readonly #order = new SampleOrder<Span & { event: Event }>(({ event }) => this.#take(event));
  #showsAcknowledges = false;
  #events = 0;
  #sample = 0;

  constructor(addressBits: AddressBits, onTransfer: OnTransfer, losses: Losses) {
    this.#addressBits = addressBits;
    this.#losses = losses;
    this.#builder = new TransferBuilder(onTransfer, losses);
  }

  /** One without sample numbers stays behind the one before it. */
  add(event: Event, text: string, line: number): void {
    const [start, end] = /^(\d+)-(\d+) /.exec(text)?.slice(1).map(Number) ?? [this.#sample, this.#sample];
    this.#sample = start;
    this.#order.add({ start, end, line, isByte: typeof event === "object", event });
  }

  finish(): void {
    this.#order.finish();
    this.#take("boundary");
  }

  #take(event: Event): void {
    // PulseView writes the first address before its start, in an export without sample numbers too.
    if (++this.#events === 2 && event === "start" && this.#waiting?.isAddress) return;
    if (event === "ack") this.#showsAcknowledges = true;
    // sigrok-cli can be told to leave the acknowledges out.
    this.#release(event === "ack" || (event !== "nack" && !this.#showsAcknowledges));
    if (event === "start" || event === "boundary") this.#builder.close();
    else if (typeof event === "object") this.#waiting = event;
  }

  #release(acknowledged: boolean): void {
    if (!this.#waiting) return;
    const { isAddress, read, value, line } = this.#waiting;
    this.#waiting = null;
    if (isAddress)
      this.#builder.address(null, sevenBitAddress(value, read, this.#addressBits, line), read, acknowledged);
    else if (read === this.#builder.open?.read) this.#builder.data(value, acknowledged);
    else {
      this.#builder.close();
      this.#losses.strayBytes++;
    }
  }
}

export async function readAnnotations(
  source: CaptureSource,
  firstLine: number,
  onTransfer: OnTransfer,
  options: CaptureOptions,
): Promise<string[]> {
  let addressBits = options.addressBits;
  await forEachEvent(source, firstLine, (event) => {
    if (typeof event === "object" && event.isAddress) addressBits ??= widthShownBy(event.value, event.read);
    if (addressBits) return ENOUGH;
  });
  const losses = new Losses();
  const buses = new Map<string, AnnotatedBus>();
  await forEachEvent(source, firstLine, (event, decoder, text, line) => {
    if (!buses.has(decoder)) buses.set(decoder, new AnnotatedBus(addressBits ?? 7, onTransfer, losses));
    buses.get(decoder)!.add(event, text, line);
  });
  for (const bus of buses.values()) bus.finish();
  return losses.notes();
}
