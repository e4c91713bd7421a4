import { chipInfo } from "../../chips/catalogue/processors.js";
import { readProfileInSteps } from "../board/read-profile.js";
import { Controls } from "../controls/controls.js";
import type { Document, Saveable } from "../settings/document.js";
import { freezeGenerators } from "../support/freeze.js";
import { type JsonObject, JsonReader } from "../support/json-reader.js";
import { parseJsonInSteps } from "../support/parse-json.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { asciiJson } from "../support/text.js";
import type { Television } from "../television.js";
import { MAX_PROGRAMMES, Programmes } from "../tuning/programmes.js";
import { type Change, changesBetween } from "./changes.js";
import { readChannel } from "./channel.js";
import { type JsonPart, MAX_PART_CHARACTERS, type Part, SECTIONS, writePartInSteps } from "./parts.js";
import type { Contents } from "./section.js";

/** What the staged parts would make of the settings. Nothing live has been touched. */
interface Plan {
  /** The staged profile. It is parsed anew each time, as a restore is when the heap is fullest. */
  board(): Work<JsonObject | undefined>;
  readonly after: Contents;
  readonly sections: readonly (keyof typeof SECTIONS)[];
  readonly skipped: string[];
}

function* tellChanges(path: string, from: unknown, to: unknown, tell: (change: Change) => Work): Work {
  yield 0;
  for (const change of changesBetween(path, from, to)) yield* tell(change);
  yield 0;
}

function* copyOf(document: Document): Work<Document> {
  yield 0;
  return document.copy();
}

/** Gathers a backup piece by piece, validates all of it, and then saves it as one. */
export class Restorer {
  readonly #television: Television;
  #texts = new Map<JsonPart, string>();
  #channels: Programmes | null = null;

  constructor(television: Television) {
    this.#television = television;
  }

  /** Forgets whatever was staged. With no parts it only frees the memory. */
  begin(parts: readonly Part[]): void {
    this.#texts = new Map(parts.filter((part) => part !== "channels").map((part) => [part, ""]));
    this.#channels = parts.includes("channels") ? new Programmes(0) : null;
  }

  addText(part: JsonPart, piece: string): void {
    const text = this.#texts.get(part);
    if (text === undefined) throw new Refusal(`no restore of ${part} has begun`);
    if (text.length + piece.length > MAX_PART_CHARACTERS) {
      throw wrongUse(`${part}: it is longer than ${MAX_PART_CHARACTERS} characters`);
    }
    this.#texts.set(part, text + piece);
  }

  addChannel(json: unknown): void {
    const channels = this.#channels;
    if (!channels) throw new Refusal("no restore of channels has begun");
    if (channels.count === MAX_PROGRAMMES) throw wrongUse(`channels: a set holds at most ${MAX_PROGRAMMES}`);
    channels.add(readChannel(new JsonReader(json, `channels[${channels.count}]`)));
  }

  /** Tells what would change. Returns what this board has no use for. */
  *check(tell: (change: Change) => Work): Work<string[]> {
    const television = this.#television;
    const { settings } = television;
    const { board, after, sections, skipped } = yield* this.plan();
    yield* tellChanges("board", settings.board.root, (yield* board()) ?? settings.board.root, tell);
    for (const name of sections) {
      const before = television.receiver ? yield* writePartInSteps(television, name) : undefined;
      yield* tellChanges(name, before, yield* SECTIONS[name].writeInSteps(after), tell);
    }
    const lists = [settings.programmes, this.#channels ?? settings.programmes];
    for (let number = 1; number <= Math.max(lists[0].count, lists[1].count); number++) {
      const [from, to] = lists.map((list) => (number <= list.count ? list.get(number) : null));
      const path = `channels.${number}`;
      if (from && to) yield* tellChanges(path, from, to, tell);
      else yield* tell({ path, from: from?.name ?? null, to: to?.name ?? null });
    }
    return skipped;
  }

  *commit(): Work {
    const television = this.#television;
    const records = yield* this.adopt();
    if (records.includes(television.settings.board)) return yield* television.saveAndReopen(...records);
    const { adjuster, viewer } = television.requireReceiver();
    adjuster.forgetSteps();
    try {
      yield* adjuster.saveAndShow(...records);
    } finally {
      viewer.restart();
    }
  }

  /** Puts what is staged into the live records, and returns those. It ends before the save, which needs the memory. */
  private *adopt(): Work<Saveable[]> {
    const television = this.#television;
    const { settings } = television;
    const channels = this.#channels;
    const plan = yield* this.plan();
    const { after, sections } = plan;
    const board = yield* plan.board();
    yield 0;
    const newBoard = board && (!television.receiver || asciiJson(board) !== asciiJson(settings.board.root));
    yield 0;
    television.receiver?.requireIdle();
    this.begin([]);
    if (newBoard) yield* television.closeBoard();

    const records: Saveable[] = sections.map((name) => settings[name]);
    for (const name of sections) settings[name].root = after[name].root;
    if (channels) {
      settings.programmes.decode(channels.encode());
      records.push(settings.programmes);
    }
    if (!newBoard) return records;
    settings.board.root = board;
    return [settings.board, ...records];
  }

  private *plan(): Work<Plan> {
    const { settings } = this.#television;
    const texts = this.#texts;
    if (texts.size === 0 && !this.#channels) throw new Refusal("no restore has begun");
    const parse = (part: JsonPart): Work<unknown> => parseJsonInSteps(texts.get(part)!, part);
    function* board(): Work<JsonObject | undefined> {
      return texts.has("board") ? ((yield* parse("board")) as JsonObject) : undefined;
    }
    this.#channels?.trim();
    const profile = texts.has("board")
      ? yield* readProfileInSteps(yield* board(), "backup")
      : this.#television.requireReceiver().board.profile;
    const copies = {
      alignment: yield* copyOf(settings.alignment),
      user: yield* copyOf(settings.user),
      remote: yield* copyOf(settings.remote),
    };
    const after = {
      ...copies,
      profile,
      controls: new Controls(profile, chipInfo(profile.chip).controls, copies),
    };
    const sections = (Object.keys(SECTIONS) as Plan["sections"]).filter((name) => texts.has(name));
    const skipped: string[] = [];
    for (const name of sections) {
      yield 0;
      const json = new JsonReader(yield* parse(name), name);
      yield* SECTIONS[name].readInSteps(json, after, skipped);
    }
    yield 0;
    return { board, after, sections, skipped: skipped.slice(0, 20) };
  }
}

freezeGenerators(tellChanges, copyOf, Restorer);
