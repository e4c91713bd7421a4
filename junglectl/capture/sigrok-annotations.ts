/** What sigrok-cli prints for its I²C decoder, and PulseView exports. Sample numbers give no time. */
import { quote } from "../../modules/support/text.js";
import { type AddressBits, sevenBitAddress, widthShownBy } from "./address-width.js";
import { forEachLine, isRemark } from "./lines.js";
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
  /^(?:\d+-\d+ )?i[2²\ufffd]c(?:-(\d{1,2}))? ?: ?(?:(?:address\/data|bits?|warnings?|[a-z-]+(?= ?: ?")) ?: ?)?"?([^"]*)/;
const OTHER_DECODER = /^(?:\d+-\d+ )?(?:\w+-\d+|srd?|cli):/;
const BYTE = /^(address|data) (read|write) ?: ?(?:0x)?([\da-f]{1,2})$/;

function plainText(text: string): string {
  return text.trim().toLowerCase().replace(/\s+/g, " ");
}

export function isAnnotation(text: string): boolean {
  return /^(start|stop|n?ack|[01]$|(address|data) (read|write))/.test(
    ANNOTATION.exec(plainText(text))?.[2] ?? "",
  );
}

type Event = Byte | "boundary" | "ack" | "nack";

function eventOf(words: string, line: number): Event | undefined {
  if (words === "ack" || words === "nack") return words;
  if (words === "start" || words === "start repeat" || words === "stop") return "boundary";
  if (/^([01]|read|write)$/.test(words)) return undefined;
  const byte = BYTE.exec(words);
  if (!byte) throw badLine(line, `${quote(words)} is not an annotation of sigrok's I2C decoder`);
  return { isAddress: byte[1] === "address", read: byte[2] === "read", value: parseInt(byte[3], 16), line };
}

function forEachEvent(
  source: CaptureSource,
  firstLine: number,
  visit: (event: Event, decoder: string) => Verdict,
): Promise<void> {
  return forEachLine(source, (text, line) => {
    if (line < firstLine || isRemark(text)) return;
    const plain = plainText(text);
    const match = ANNOTATION.exec(plain);
    if (!match) {
      if (OTHER_DECODER.test(plain)) return;
      throw badLine(line, `${quote(text)} is not an annotation like "i2c-1: Data write: 40"`);
    }
    const event = eventOf(match[2], line);
    if (event) return visit(event, match[1] ?? "");
  });
}

/** A byte waits here for its acknowledge. */
class AnnotatedBus {
  readonly #builder: TransferBuilder;
  readonly #addressBits: AddressBits;
  #waiting: Byte | null = null;
  #showsAcknowledges = false;

  constructor(addressBits: AddressBits, onTransfer: OnTransfer) {
    this.#addressBits = addressBits;
    this.#builder = new TransferBuilder(onTransfer);
  }

  add(event: Event): void {
    if (event === "ack") this.#showsAcknowledges = true;
    // sigrok-cli can be told to leave the acknowledges out.
    this.#release(event === "ack" || (event !== "nack" && !this.#showsAcknowledges));
    if (event === "boundary") this.#builder.close();
    else if (typeof event === "object") this.#waiting = event;
  }

  #release(acknowledged: boolean): void {
    if (!this.#waiting) return;
    const { isAddress, read, value, line } = this.#waiting;
    this.#waiting = null;
    if (isAddress)
      this.#builder.address(null, sevenBitAddress(value, read, this.#addressBits, line), read, acknowledged);
    else if (read === this.#builder.open?.read) this.#builder.data(value, acknowledged);
    else this.#builder.close();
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
  const buses = new Map<string, AnnotatedBus>();
  await forEachEvent(source, firstLine, (event, decoder) => {
    if (!buses.has(decoder)) buses.set(decoder, new AnnotatedBus(addressBits ?? 7, onTransfer));
    buses.get(decoder)!.add(event);
  });
  for (const bus of buses.values()) bus.add("boundary");
  return [];
}
