import { wrongUse } from "../../modules/support/refusal.js";

export function checkFileSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw wrongUse(`it is larger than the limit of ${maxBytes} bytes`);
}
