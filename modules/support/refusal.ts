/** `usage`: the request itself is wrong. `busy`: it may work later. `failed`: the set tried, or cannot. */
export type RefusalKind = "usage" | "busy" | "failed";

/** An expected "no", worded for the owner. Any other error is a bug and restarts the controller. */
export class Refusal extends Error {
  readonly kind: RefusalKind;
  /** For the screen, where `message` is too long or speaks of the console. */
  declare readonly brief?: string;

  constructor(message: string, kind: RefusalKind = "failed", brief?: string) {
    super(message);
    this.kind = kind;
    if (brief) this.brief = brief;
  }
}

export function wrongUse(message: string): Refusal {
  return new Refusal(message, "usage");
}
