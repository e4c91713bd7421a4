/** All that the guide knows, as the JSON that is kept between sittings. */
import { CHIP_NAMES } from "../../chips/catalogue/processors.js";
import { FIELD_RATES_HZ } from "../../chips/signal.js";
import type { Finding } from "../../modules/diagnosis/doctor.js";
import { type JsonObject, JsonReader } from "../../modules/support/json-reader.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { readProfile } from "../link/profile.js";
import type { Reading } from "./capture.js";

const FORMAT = "jungle-setup";
const VERSION = 1;
const MOST_ITEMS = 500;
const LONGEST_TEXT = 8000;
export const LONGEST_NOTE = 500;

const VERDICTS = ["passed", "failed", "skipped"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface CheckResult {
  readonly id: string;
  readonly title: string;
  readonly verdict: Verdict;
  /** The owner's words, or the set's. */
  readonly note?: string;
  /** The symptoms for which `fields` was corrected on the way to the verdict. */
  readonly corrected?: readonly string[];
}

/** The work on one set. */
export interface Fitting {
  /** The profile that the answers gave, as text, to notice that they have changed. */
  readonly origin: string;
  /** With the corrections and the wider limits since. */
  profile: JsonObject;
  done: string[];
  checks: CheckResult[];
  doctor?: Finding[];
  /** The set's own setting, while the guide keeps it from coming on by itself. */
  mainsReturn?: string;
}

export type SetKind = "real" | "simulated";

export interface Journal {
  answers: Record<string, readonly string[]>;
  /** By chip. */
  capture?: Record<string, Reading>;
  /** The steps that need no set. */
  done: string[];
  /** Apart, so that practice never counts as a check of a real set. */
  fittings: Partial<Record<SetKind, Fitting>>;
}

export function newJournal(): Journal {
  return { answers: {}, done: [], fittings: {} };
}

export function journalText(journal: Journal): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...journal }, null, 2)}\n`;
}

const text = (field: JsonReader): string => field.text(LONGEST_TEXT);
const texts = (field: JsonReader): string[] => field.list(0, MOST_ITEMS).map(text);

function record<Value>(field: JsonReader, read: (item: JsonReader) => Value): Record<string, Value> {
  return Object.fromEntries(field.keys().map((key) => [key, read(field.at(key))]));
}

function readReading(field: JsonReader): Reading {
  const rate = field.at("fieldHz");
  return {
    controls: record(field.at("controls"), (value) => value.whole(0, 255)),
    fieldHz: rate.value === null ? null : rate.choice("field rate", FIELD_RATES_HZ),
    contradictions: texts(field.at("contradictions")),
    crystals: field.at("crystals").optional(text),
  };
}

function readCheck(field: JsonReader): CheckResult {
  return {
    id: text(field.at("id")),
    title: text(field.at("title")),
    verdict: field.at("verdict").choice("verdict", VERDICTS),
    note: field.at("note").optional(text),
    corrected: field.at("corrected").optional(texts),
  };
}

function readFinding(field: JsonReader): Finding {
  return { step: text(field.at("step")), ok: field.at("ok").flag(), detail: text(field.at("detail")) };
}

function readFitting(field: JsonReader): Fitting {
  const profile = field.at("profile").value as JsonObject;
  readProfile(profile, "backup");
  return {
    origin: text(field.at("origin")),
    profile,
    done: texts(field.at("done")),
    checks: field.at("checks").list(0, MOST_ITEMS).map(readCheck),
    doctor: field.at("doctor").optional((list) => list.list(0, MOST_ITEMS).map(readFinding)),
    mainsReturn: field.at("mainsReturn").optional(text),
  };
}

export function readJournal(json: unknown): Journal {
  const root = new JsonReader(json);
  if (root.at("format").value !== FORMAT) throw wrongUse("this is not the progress of a Jungle setup");
  if (root.at("version").whole(1, 999) > VERSION)
    throw root.at("version").error("it needs a newer junglectl");
  return {
    answers: record(root.at("answers"), texts),
    capture: root.at("capture").optional((field) => record(field.only(CHIP_NAMES), readReading)),
    done: texts(root.at("done")),
    fittings: record(root.at("fittings").only(["real", "simulated"]), readFitting),
  };
}
