/** One run of the setup guide. It outlives the views, which are made anew whenever the set on the bench changes. */
import { signal } from "@preact/signals";
import type { JsonObject } from "../../../modules/support/json-reader.js";
import { type Ending, runGuide } from "../../setup/guide.js";
import { type Journal, newJournal, readJournal } from "../../setup/journal.js";
import type { Target } from "../../setup/presenter.js";
import type { Sets } from "../sets.js";
import { keep, recall } from "../storage.js";
import { PagePresenter } from "./page-presenter.js";

const JOURNAL_KEY = "setup";
const ADVICE =
  'Join this computer to it through the isolated serial link, plug it in, and press "Connect a real set" at the top of ' +
  "the page. If you do not, the guide goes on with a simulated set, for practice.";

export function keptJournal(): Journal | undefined {
  return recall(JOURNAL_KEY, (text) => readJournal(JSON.parse(text)));
}

export class PageGuide {
  readonly presenter = new PagePresenter();
  readonly state = signal<"idle" | "running" | Ending>("idle");
  readonly #sets: Sets;

  constructor(sets: Sets) {
    this.#sets = sets;
  }

  async run(journal = newJournal()): Promise<void> {
    const host = {
      presenter: this.presenter,
      keep: (text: string) => keep(JOURNAL_KEY, text),
      connectionAdvice: ADVICE,
      connect: (profile: JsonObject) => this.#reach(profile),
    };
    let ending: Ending = "stopped";
    this.state.value = "running";
    try {
      ending = await runGuide(host, journal);
    } finally {
      this.state.value = ending;
    }
  }

  async #reach(profile: JsonObject): Promise<Target> {
    const sets = this.#sets;
    // A real set stays the one that was connected: if the owner takes it off the bench, the guide's requests fail.
    if (!sets.bench.value.simulation) return { name: "the set", connection: sets.bench.value.connection };
    await sets.useSimulated({ chip: String(profile.chip) });
    const practice = (): Pick<typeof sets.bench.value, "connection"> &
      Required<Pick<Target, "simulated">> => {
      const { connection, simulation } = sets.bench.value;
      if (!simulation)
        throw new Error("a real set has been connected in the middle of practice; stop, and go on again");
      return {
        connection,
        simulated: { set: simulation.set, oblige: (progress) => simulation.surroundings.oblige(progress) },
      };
    };
    return {
      name: "the simulated set",
      get connection() {
        return practice().connection;
      },
      get simulated() {
        return practice().simulated;
      },
      afterLoad: () => sets.followWiring(),
    };
  }
}
