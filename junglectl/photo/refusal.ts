import { Refusal } from "../../modules/support/refusal.js";

export type RefusalReason =
  | "format"
  | "too-large"
  | "damaged"
  | "too-small"
  | "no-grid"
  | "sideways"
  | "cut-off"
  | "no-edge"
  | "blurred"
  | "cell-count"
  | "uncertain";

/** A photo that cannot be trusted. The message gives the cause, and how to take a better one. */
export class PhotoRefusal extends Refusal {
  readonly reason: RefusalReason;

  constructor(reason: RefusalReason, message: string) {
    super(message, "usage");
    this.reason = reason;
  }
}

export function damaged(): PhotoRefusal {
  return new PhotoRefusal("damaged", "the photo is damaged or incomplete; copy it from the phone again");
}
