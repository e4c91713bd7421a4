/** Who was addressed on a captured bus. */
import { hex } from "../../modules/support/text.js";

export interface Transfer {
  /** Null where the capture has no times. */
  readonly timeMs: number | null;
  /** Seven bits. */
  readonly address: number;
  readonly read: boolean;
  /** Of a write, the bytes that were acknowledged. Of a read, also the last, which the master never does. */
  readonly bytes: number[];
  /** Whether a device answered to the address. */
  readonly acknowledged: boolean;
}

export interface DeviceTraffic {
  answered: number;
  unanswered: number;
  /** Transfers with a sub-address and data. */
  writes: number;
  readonly subAddresses: Set<number>;
}

/** By seven-bit address. */
export type Traffic = Map<number, DeviceTraffic>;

export function isRegisterWrite({ acknowledged, read, bytes }: Transfer): boolean {
  return acknowledged && !read && bytes.length > 1;
}

export function countTransfer(traffic: Traffic, transfer: Transfer): void {
  let device = traffic.get(transfer.address);
  if (!device) {
    device = { answered: 0, unanswered: 0, writes: 0, subAddresses: new Set() };
    traffic.set(transfer.address, device);
  }
  if (transfer.acknowledged) device.answered++;
  else device.unanswered++;
  if (!isRegisterWrite(transfer)) return;
  device.writes++;
  device.subAddresses.add(transfer.bytes[0]);
}

/** As the datasheets write it. */
export function byteName(value: number): string {
  return `${hex(value, 2).toUpperCase()}H`;
}

export function addressName(address: number): string {
  return `${byteName(address)} (${byteName(address << 1)} in 8 bits)`;
}

const LONGEST_LIST = 12;

export function shortList(items: readonly string[]): string {
  const more = items.length - LONGEST_LIST;
  return items.slice(0, LONGEST_LIST).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export function addressesSeen(traffic: Traffic): string {
  const names = [...traffic]
    .sort(([, a], [, b]) => b.answered - a.answered)
    .map(([address, { answered }]) => addressName(address) + (answered ? "" : " unanswered"));
  return names.length ? shortList(names) : "none";
}
