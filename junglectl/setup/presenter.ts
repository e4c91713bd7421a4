/** What the guide needs of a terminal or a page. Nothing in this folder uses Node or the DOM. */
import type { JsonObject } from "../../modules/support/json-reader.js";
import type { Progress } from "../../modules/support/progress.js";
import type { SimulatedSet } from "../../simulator/simulated-set.js";
import type { CaptureOptions, CaptureSource } from "../capture/read-capture.js";
import type { Connection } from "../link/connection.js";

export const STAGES = ["Describe", "Wire", "Rehearse", "Load", "Check", "Picture", "Keep"] as const;
export type Stage = (typeof STAGES)[number];

export interface Option<Id extends string = string> {
  readonly id: Id;
  readonly label: string;
  /** It drives the tube or replaces something, so neither a number nor Enter may choose it. */
  readonly weighty?: boolean;
}

export type Block =
  | { readonly kind: "text" | "good" | "caution" | "problem"; readonly text: string }
  | {
      readonly kind: "table";
      readonly title: string;
      readonly headings: readonly string[];
      readonly rows: readonly (readonly string[])[];
    };

export interface GuideFile {
  readonly name: string;
  /** Fits after "Save": "the wiring sheet". */
  readonly what: string;
  readonly contents: string;
}

export interface Move {
  readonly name: string;
  readonly steps: number;
}

/** Thrown by a presenter from any question, to leave the step: for the one before, the first, or for good. */
export class Detour extends Error {
  readonly to: "back" | "start" | "stop";

  constructor(to: Detour["to"]) {
    super(to);
    this.to = to;
  }
}

export interface Presenter {
  /** A step begins. What the last one showed may go. */
  begin(stage: Stage, title: string): void;
  show(block: Block): void;
  showProgress(progress: Progress): void;
  /** Writes the file, or gives the owner a way to save it. */
  handOver(file: GuideFile): void;
  choose<Id extends string>(question: string, options: readonly Option<Id>[], earlier?: Id): Promise<Id>;
  chooseSeveral(question: string, options: readonly Option[], earlier?: readonly string[]): Promise<string[]>;
  write(question: string): Promise<string>;
  /** Null if the owner has none to give after all. */
  pickCapture(question: string): Promise<{ source: CaptureSource; options?: CaptureOptions } | null>;
  /** One move of one of the controls, which are given with their values. Null once the owner is content. */
  pickMove(values: Readonly<Record<string, number>>): Promise<Move | null>;
}

/** The set that is being fitted. */
export interface Target {
  readonly name: string;
  readonly connection: Connection;
  /** Only with a simulated set: the guide does to it what the owner would do by hand to a real one. */
  readonly simulated?: { readonly set: SimulatedSet; oblige(progress: Progress): void };
  /** A profile has been stored, so a simulated chassis may have to be wired anew. */
  afterLoad?(): Promise<void>;
}

export interface Host {
  readonly presenter: Presenter;
  /** Keeps the journal, so that the guide can be taken up where it was left. */
  keep(journalText: string): void;
  /** How to connect a set here, in a sentence or two. */
  readonly connectionAdvice: string;
  connect(profile: JsonObject): Promise<Target>;
}
