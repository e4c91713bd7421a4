import type { Transfer } from "../interpretation/interpreter.js";
import { Losses } from "./losses.js";

export type OnTransfer = (transfer: Transfer) => void;

/** Only a dump of a memory is longer, and its tail is of no use here. */
export const MAX_TRANSFER_BYTES = 1024;

/** Gathers addresses and bytes into transfers. Bytes before the first address belong to none. */
export class TransferBuilder {
  readonly #onTransfer: OnTransfer;
  readonly #losses: Losses;
  #open: Transfer | null = null;
  #refused = false;
  #refusedBytes = 0;
  #surplusBytes = 0;

  constructor(onTransfer: OnTransfer, losses = new Losses()) {
    this.#onTransfer = onTransfer;
    this.#losses = losses;
  }

  get open(): Transfer | null {
    return this.#open;
  }

  address(timeMs: number | null, address: number, read: boolean, acknowledged: boolean): void {
    this.close();
    this.#open = { timeMs, address, read, bytes: [], acknowledged };
    this.#refused = !acknowledged;
  }

  data(value: number, acknowledged: boolean): void {
    const open = this.#open;
    if (!open) return void this.#losses.strayBytes++;
    // The master ends a read by not acknowledging a byte that is good.
    if (this.#refused || !(acknowledged || open.read)) this.#refusedBytes++;
    else if (open.bytes.length < MAX_TRANSFER_BYTES) open.bytes.push(value);
    else this.#surplusBytes++;
    this.#refused ||= !acknowledged;
  }

  close(): void {
    const open = this.#open;
    this.#losses.refusedBytes += this.#refusedBytes;
    this.#losses.surplusBytes += this.#surplusBytes;
    this.discard();
    if (open) this.#onTransfer(open);
  }

  discard(): void {
    this.#open = null;
    this.#refusedBytes = this.#surplusBytes = 0;
  }
}
