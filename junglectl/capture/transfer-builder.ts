import type { Transfer } from "../interpretation/interpreter.js";

export type OnTransfer = (transfer: Transfer) => void;

/** Only a dump of a memory is longer, and its tail is of no use here. */
export const MAX_TRANSFER_BYTES = 1024;

/** Gathers addresses and bytes into transfers. Bytes before the first address belong to none. */
export class TransferBuilder {
  readonly #onTransfer: OnTransfer;
  #open: Transfer | null = null;
  #refused = false;

  constructor(onTransfer: OnTransfer) {
    this.#onTransfer = onTransfer;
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
    if (!open || this.#refused) return;
    // The master ends a read by not acknowledging a byte that is good.
    if ((acknowledged || open.read) && open.bytes.length < MAX_TRANSFER_BYTES) open.bytes.push(value);
    this.#refused = !acknowledged;
  }

  close(): void {
    const open = this.#open;
    this.#open = null;
    if (open) this.#onTransfer(open);
  }

  discard(): void {
    this.#open = null;
  }
}
