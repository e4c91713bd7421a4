import { chipInfo } from "../../chips/catalogue/processors.js";
import type { Board } from "../board/board.js";
import { readProfileInSteps } from "../board/read-profile.js";
import { Controls } from "../controls/controls.js";
import type { Refittable } from "../fitting/fitting.js";
import type { Adjuster } from "../operations/adjuster.js";
import type { Jobs } from "../power/jobs.js";
import type { Document, Saveable } from "../settings/document.js";
import type { Settings } from "../settings/settings.js";
import { freezeGenerators } from "../support/freeze.js";
import { type JsonObject, JsonReader } from "../support/json-reader.js";
import { Refusal, wrongUse } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { asciiJson } from "../support/text.js";
import { MAX_PROGRAMMES, Programmes } from "../tuning/programmes.js";
import type { Viewer } from "../viewing/viewer.js";
import { type Change, changesBetween } from "./changes.js";
import { readChannel } from "./channel.js";
import type { JsonGate } from "./json-gate.js";
import { type JsonPart, MAX_PART_CHARACTERS, type Part, SECTIONS, writePartInSteps } from "./parts.js";
import type { Contents } from "./section.js";

export interface RestorerParts {
  readonly fitting: Refittable<{
    readonly adjuster: Adjuster;
    readonly board: Board;
    readonly controls: Controls;
    readonly jobs: Jobs;
    readonly viewer: Viewer;
  }>;
  readonly jsonGate: JsonGate;
  readonly programmes: Programmes;
  readonly settings: Settings;
}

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
  readonly #parts: RestorerParts;
  #texts = new Map<JsonPart, string>();
  #channels: Programmes | null = null;

  constructor(parts: RestorerParts) {
    this.#parts = parts;
  }

  /** Forgets whatever was staged. With no parts it only frees the memory. */
  begin(names: readonly Part[]): void {
    this.#texts = new Map(names.filter((part) => part !== "channels").map((part) => [part, ""]));
    this.#channels = names.includes("channels") ? new Programmes(0) : null;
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
    const parts = this.#parts;
    const { programmes, settings } = parts;
    const { board, after, sections, skipped } = yield* this.plan();
    yield* tellChanges("board", settings.board.root, (yield* board()) ?? settings.board.root, tell);
    for (const name of sections) {
      const before = parts.fitting.current ? yield* writePartInSteps(parts, name) : undefined;
      yield* tellChanges(name, before, yield* SECTIONS[name].writeInSteps(after), tell);
    }
    const lists = [programmes, this.#channels ?? programmes];
    for (let number = 1; number <= Math.max(lists[0].count, lists[1].count); number++) {
      const [from, to] = lists.map((list) => (number <= list.count ? list.get(number) : null));
      const path = `channels.${number}`;
      if (from && to) yield* tellChanges(path, from, to, tell);
      else yield* tell({ path, from: from?.name ?? null, to: to?.name ?? null });
    }
    return skipped;
  }

  *commit(): Work {
    const parts = this.#parts;
    const records = yield* this.adopt();
    if (records.includes(parts.settings.board)) return yield* parts.fitting.saveAndReopen(...records);
    const { adjuster, viewer } = parts.fitting.require();
    adjuster.forgetSteps();
    try {
      yield* adjuster.saveAndShow(...records);
    } finally {
      viewer.restart();
    }
  }

  /** Puts what is staged into the live records, and returns those. It ends before the save, which needs the memory. */
  private *adopt(): Work<Saveable[]> {
    const parts = this.#parts;
    const { programmes, settings } = parts;
    const channels = this.#channels;
    const plan = yield* this.plan();
    const { after, sections } = plan;
    const board = yield* plan.board();
    yield 0;
    const newBoard = board && (!parts.fitting.current || asciiJson(board) !== asciiJson(settings.board.root));
    yield 0;
    for (const name of newBoard ? [] : sections.filter((each) => each !== "remote")) {
      parts.fitting.current?.adjuster.probation.watchRecord(settings[name]);
      yield 0;
    }
    parts.fitting.current?.jobs.requireIdle();
    this.begin([]);
    if (newBoard) yield* parts.fitting.close();

    const records: Saveable[] = sections.map((name) => settings[name]);
    for (const name of sections) settings[name].replace(after[name].root);
    if (channels) {
      programmes.decode(channels.encode());
      records.push(programmes);
    }
    if (!newBoard) return records;
    settings.board.root = board;
    return [settings.board, ...records];
  }

  private *plan(): Work<Plan> {
    const { settings } = this.#parts;
    const texts = this.#texts;
    if (texts.size === 0 && !this.#channels) throw new Refusal("no restore has begun");
    const parse = (part: JsonPart): Work<unknown> => this.#parts.jsonGate.parse(texts.get(part)!, part);
    function* board(): Work<JsonObject | undefined> {
      return texts.has("board") ? ((yield* parse("board")) as JsonObject) : undefined;
    }
    this.#channels?.trim();
    const profile = texts.has("board")
      ? yield* readProfileInSteps(yield* board(), "backup")
      : this.#parts.fitting.require().board.profile;
    const copies = {
      alignment: yield* copyOf(settings.alignment),
      user: yield* copyOf(settings.user),
      remote: yield* copyOf(settings.remote),
    };
    const after = {
      ...copies,
      profile,
      controls: new Controls(profile, chipInfo(profile.chip, profile.fields, profile).controls, copies),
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
