/** An owner who goes through the guide, and answers from a list or else as most would. */
import assert from "node:assert/strict";
import { runGuide } from "../../junglectl/setup/guide.js";
import { newJournal, readJournal } from "../../junglectl/setup/journal.js";
import { practiceSet } from "../../junglectl/setup/practice.js";

const MOST_QUESTIONS = 600;
const USUAL = [
  "load",
  "on",
  "check",
  "yes",
  "next",
  "connect",
  "store",
  "av",
  "picture",
  "done",
  "remember",
  "europe-west",
];

export class Owner {
  titles = [];
  told = [];
  files = {};
  /** The questions that were asked with the supply off, and after which it came on. */
  startedAfter = new Set();
  journalText;
  #replies;
  #asked = [];
  #wasOn = false;

  /** Each reply is `[pattern, ...answers]`: one answer for each question whose title and text match. It may be a function. */
  constructor(...replies) {
    this.#replies = replies.map(([pattern, ...answers]) => ({ pattern, answers }));
  }

  get rig() {
    return this.target.connection.rig;
  }

  run(journal = this.journalText ? readJournal(JSON.parse(this.journalText)) : newJournal()) {
    const keep = (text) => (this.journalText = text);
    const connect = async (profile) => (this.target ??= practiceSet(profile, 3));
    return runGuide({ presenter: this, keep, connectionAdvice: "Connect it.", connect }, journal);
  }

  #reply(question, usual) {
    const isOn = this.target !== undefined && this.rig.set.supplyOn;
    if (isOn && !this.#wasOn) this.startedAfter.add(this.#asked.at(-1));
    this.#wasOn = isOn;
    assert.ok(this.#asked.push(question) < MOST_QUESTIONS, this.told.slice(-5).join("\n"));
    const place = `${this.titles.at(-1)}: ${question}`;
    const given = this.#replies
      .find(({ pattern, answers }) => answers.length > 0 && pattern.test(place))
      ?.answers.shift();
    return (typeof given === "function" ? given(this) : given) ?? usual;
  }

  begin(_stage, title) {
    this.titles.push(title);
  }

  show(block) {
    this.told.push(block.kind === "table" ? block.rows.join("\n") : `${block.kind}: ${block.text}`);
  }

  showProgress() {}

  handOver({ name, contents }) {
    this.files[name] = contents;
  }

  async choose(question, options) {
    const ids = options.map(({ id }) => id);
    // After a problem, trying again would go on for ever.
    const usual = ids.join() === "again,later" ? "later" : (USUAL.find((id) => ids.includes(id)) ?? ids[0]);
    return this.#reply(question, usual);
  }

  async chooseSeveral(question, options) {
    return this.#reply(question, /go low/.test(question) ? [] : options.map(({ id }) => id));
  }

  async write(question) {
    return this.#reply(question, "");
  }

  async pickCapture(question) {
    return this.#reply(question, null);
  }

  async pickMove() {
    return this.#reply("move", null);
  }
}
