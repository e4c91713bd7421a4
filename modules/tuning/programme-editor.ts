import type { Receiver } from "../receiver.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { frequencyName } from "./plans.js";
import type { Programme } from "./programmes.js";

/** Changes to the programme list. Each is saved, and the set stays on the station that it was showing. */
export class ProgrammeEditor {
  readonly #receiver: Receiver;

  constructor(receiver: Receiver) {
    receiver.requireIdle();
    this.#receiver = receiver;
  }

  update(number: number, changes: Partial<Programme>): Work {
    const { settings, sources, viewer } = this.#receiver;
    settings.programmes.update(number, changes);
    const affectsPicture = Object.keys(changes).some((field) => field !== "name" && field !== "skip");
    if (affectsPicture && sources.last.programme === number) viewer.restart();
    return this.#save();
  }

  move(from: number, to: number): Work {
    const { settings, sources } = this.#receiver;
    const { programme } = sources.last;
    settings.programmes.move(from, to);
    const between = programme >= Math.min(from, to) && programme <= Math.max(from, to);
    if (between) this.#renumber(programme === from ? to : programme + Math.sign(from - to));
    return this.#save();
  }

  remove(number: number): Work {
    const { settings, sources, viewer } = this.#receiver;
    const { programme } = sources.last;
    settings.programmes.remove(number);
    if (programme >= number)
      this.#renumber(programme > number ? programme - 1 : Math.min(number, settings.programmes.count));
    if (programme === number) viewer.restart();
    return this.#save();
  }

  /** Stores the frequency that was tuned by hand, with the system that has been seen on it. */
  *storeTuned(name?: string): Work<number> {
    const { settings, sources, viewer } = this.#receiver;
    const { input, pictureKHz } = sources.last;
    if (input !== "tuner" || !pictureKHz) throw new Refusal('nothing is tuned by hand; use "tune" first');
    const programme = settings.programmes.add({
      name: name ?? frequencyName(pictureKHz),
      pictureKHz,
      colour: viewer.watcher?.colour,
      fieldHz: viewer.watcher?.fieldHz,
    });
    viewer.choose({ input, programme });
    yield* this.#save();
    return programme;
  }

  #renumber(programme: number): void {
    const { sources } = this.#receiver;
    sources.last = { ...sources.last, programme };
  }

  #save(): Work {
    const { settings } = this.#receiver;
    return settings.save(settings.programmes, settings.user);
  }
}
