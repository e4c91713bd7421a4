import type { Hardware, ResetReason } from "../hardware/ports.js";
import { freezeGenerators } from "../support/freeze.js";
import { isObject } from "../support/json-reader.js";
import { Refusal } from "../support/refusal.js";
import type { Scheduler, Work } from "../support/tasks.js";
import { type Identity, versionOf } from "./identity.js";
import { restartController, type RestartParts, standBy } from "./restart.js";
import { readsSettings, selfCheck, type SelfCheckParts } from "./self-check.js";

/** Longer than the watchdog's patience, so that a firmware that hangs is never confirmed. */
const TRIAL_MS = 2500;

const CAUSES: Readonly<Record<ResetReason, string>> = Object.freeze({
  power: "the power failed during its trial",
  brownout: "the supply sagged during its trial",
  crash: "it crashed",
  watchdog: "it hung",
  software: "it failed its self-check",
});

/** What the old firmware leaves in the log's record, for whichever firmware starts next. */
interface Handover {
  readonly version: string;
  readonly build: number;
  readonly boardOpen: boolean;
  /** Only where the bootloader keeps no count of the starts. */
  readonly tried?: boolean;
  readonly failure?: string;
}

/** How the latest update ended. */
export interface Outcome {
  readonly ok: boolean;
  readonly message: string;
  readonly lineFault?: boolean;
}

export type TrialParts = SelfCheckParts &
  RestartParts & {
    readonly fitting: { readonly starting: boolean };
    readonly hardware: Pick<Hardware, "slots">;
    readonly scheduler: Scheduler;
  };

/** A new firmware's first start, from the old one's last act to the verdict. */
export class Trial {
  running = false;

  readonly #parts: TrialParts;
  readonly #own: Identity | null;
  readonly #onOutcome: (outcome: Outcome) => void;

  constructor(parts: TrialParts, own: Identity | null, onOutcome: (outcome: Outcome) => void) {
    this.#parts = parts;
    this.#own = own;
    this.#onOutcome = onOutcome;
  }

  *announce({ version, build }: Identity, boardOpen: boolean): Work {
    yield* this.leave({ version, build, boardOpen });
  }

  /** In RAM, until the log is saved. */
  forget(): void {
    this.#parts.settings.log.set(["update"], undefined);
  }

  /** At every start: begins this firmware's trial, or reports on the one that led here and returns true. */
  review(): boolean {
    const { scheduler, hardware } = this.#parts;
    const handover = this.handover();
    const state = hardware.slots.stateOf("running");
    const isMine = handover !== null && handover.build === this.#own?.build;
    // A power cut while the bootloader writes the state can leave it unreadable.
    this.running = state === "pending" || state === "new" || (state === "undefined" && isMine);
    if (this.running) scheduler.spawn(this.stand(handover ?? {}, state === "pending"));
    else if (handover) this.conclude(handover.version, this.whyNotRunning(handover, isMine));
    return !this.running && handover !== null;
  }

  private handover(): Partial<Handover> | null {
    const stored = this.#parts.settings.log.get(["update"]);
    return isObject(stored) ? stored : null;
  }

  private whyNotRunning({ failure }: Partial<Handover>, isMine: boolean): string | null {
    const { slots, system } = this.#parts.hardware;
    const state = slots.stateOf("idle");
    if (typeof failure === "string") return failure;
    if (state === "invalid") return CAUSES.software;
    if (state === "aborted") return CAUSES[system.resetReason];
    if (state === "pending" || state === "new") return "the bootloader found it damaged";
    return isMine ? null : "the update was interrupted before it was confirmed";
  }

  private *stand(handover: Partial<Handover>, bootloaderWatches: boolean): Work {
    const { fitting, hardware } = this.#parts;
    while (fitting.starting) yield 2;
    let failure = handover.tried ? CAUSES[hardware.system.resetReason] : null;
    if (!failure) {
      if (!bootloaderWatches) yield* this.leave({ ...handover, tried: true });
      failure = selfCheck(this.#parts, handover.boardOpen === true);
    }
    if (failure) {
      yield* this.leave({ ...handover, failure });
      yield* standBy(this.#parts);
      if (hardware.slots.rejectRunning()) return yield* restartController(this.#parts);
    }
    yield TRIAL_MS;
    hardware.slots.confirmRunning();
    this.running = false;
    this.conclude(
      versionOf(this.#own),
      null,
      failure ? `, as there is nothing to go back to; ${failure}` : "",
    );
  }

  private conclude(version: unknown, failure: string | null, remark = ""): void {
    const message = failure
      ? `version ${version} was rolled back: ${failure}`
      : `updated to version ${version}${remark}`;
    this.forget();
    this.#onOutcome({ ok: !failure, message });
  }

  private *leave(handover: Partial<Handover>): Work {
    const { settings } = this.#parts;
    // Writing to settings that it has misread would destroy them.
    if (this.running && !readsSettings(this.#parts)) return;
    settings.log.set(["update"], handover);
    try {
      yield* settings.save(settings.log);
    } catch (error) {
      // Settings that cannot be saved may be the very reason for the update.
      if (!(error instanceof Refusal)) throw error;
    }
  }
}

freezeGenerators(Trial);
