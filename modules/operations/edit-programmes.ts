import { frequencyName } from "../broadcast/plans.js";
import type { Receiver } from "../receiver.js";
import { encodeName } from "../support/names.js";
import { Refusal } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import type { Programme } from "../tuning/programmes.js";
import { findSoundNear } from "../tuning/sound.js";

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
    return this.save();
  }

  move(from: number, to: number): Work {
    const { settings, sources } = this.#receiver;
    const { programme } = sources.last;
    settings.programmes.move(from, to);
    const between = programme >= Math.min(from, to) && programme <= Math.max(from, to);
    if (between) this.renumber(programme === from ? to : programme + Math.sign(from - to));
    return this.save();
  }

  remove(number: number): Work {
    const { settings, sources, viewer } = this.#receiver;
    const { programme } = sources.last;
    settings.programmes.remove(number);
    if (programme >= number)
      this.renumber(programme > number ? programme - 1 : Math.min(number, settings.programmes.count));
    if (programme === number) viewer.restart();
    return this.save();
  }

  /** Stores the frequency that was tuned by hand, with its system. The picture is blank while the sound is looked for. */
  storeTuned(name?: string): Work<number> {
    const receiver = this.#receiver;
    const { settings, sources, viewer } = receiver;
    const { input, pictureKHz } = sources.last;
    if (input !== "tuner" || !pictureKHz) throw new Refusal('nothing is tuned by hand; use "tune" first');
    if (name !== undefined) encodeName(name);
    const { forced } = sources.details(sources.last);

    function* store(pictureKHz: number): Work<number> {
      yield* viewer.settled();
      const { locked, colour, fieldHz } = viewer.watcher ?? {};
      viewer.suspend();
      const soundKHz = locked ? yield* findSoundNear(receiver.requireFrontEnd(), pictureKHz) : null;
      const programme = settings.programmes.add({
        name: name ?? frequencyName(pictureKHz),
        pictureKHz,
        colour,
        fieldHz,
        soundKHz,
        forced: forced && Boolean(colour),
      });
      viewer.choose({ input, programme });
      yield* settings.save(settings.programmes, settings.user, settings.learned);
      return programme;
    }
    return receiver.job("a search for the sound", store(pictureKHz));
  }

  private renumber(programme: number): void {
    const { sources } = this.#receiver;
    sources.last = { ...sources.last, programme };
  }

  private save(): Work {
    const { settings } = this.#receiver;
    return settings.save(settings.programmes, settings.user);
  }
}
