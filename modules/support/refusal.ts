/** `usage`: the request itself is wrong. `busy`: it may work later. `failed`: the set tried, or cannot. */
export type RefusalKind = "usage" | "busy" | "failed";

/** An expected "no", worded for the owner. Any other error is a bug and restarts the controller. */
export class Refusal extends Error {
  readonly kind: RefusalKind;

  constructor(message: string, kind: RefusalKind = "failed") {
    super(message);
    this.kind = kind;
  }
}

export function wrongUse(message: string): Refusal {
  return new Refusal(message, "usage");
}
