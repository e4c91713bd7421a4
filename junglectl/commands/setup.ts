import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import type { Command } from "commander";
import type { JsonObject } from "../../modules/support/json-reader.js";
import { wrongUse } from "../../modules/support/refusal.js";
import { checkWritable, hasContents, readFile, withFile, writeFile } from "../files/disk.js";
import { MAX_JSON_BYTES, parseJsonFile } from "../files/json.js";
import { connect, type GlobalOptions, print, withSet } from "../session.js";
import { runGuide } from "../setup/guide.js";
import { type Journal, newJournal, readJournal } from "../setup/journal.js";
import { practiceSet } from "../setup/practice.js";
import type { GuideFile, Target } from "../setup/presenter.js";
import { gatherReport, omissionsOf } from "../setup/report.js";
import { HOW_TO_ANSWER, TerminalPresenter } from "../terminal/guide-presenter.js";
import { define } from "./define.js";

const USUAL_FOLDER = "jungle-setup";
const JOURNAL = "progress.json";
const FOLDER_OPTION = [
  "--folder <path>",
  "where the guide keeps its progress and files",
  USUAL_FOLDER,
] as const;

interface SetupOptions extends GlobalOptions {
  readonly folder: string;
}

function journalIn(folder: string): Journal | undefined {
  const path = join(folder, JOURNAL);
  return hasContents(path)
    ? readFile(path, MAX_JSON_BYTES, (bytes) => readJournal(parseJsonFile(bytes)))
    : undefined;
}

/** A file with other contents may be the owner's own edit, or the only backup of a set, so it is never replaced. */
function saveIn(folder: string, { name, contents }: GuideFile): string {
  const { name: stem, ext } = parse(name);
  for (let copy = 1; ; copy++) {
    const path = join(folder, copy === 1 ? name : `${stem}-${copy}${ext}`);
    if (existsSync(path) && readFileSync(path, "utf8") !== contents) continue;
    writeFile(path, contents);
    return path;
  }
}

async function setup(_: unknown, command: Command): Promise<void> {
  const options = command.optsWithGlobals<SetupOptions>();
  const { folder, sim, port, seed } = options;
  const misplaced = (["chip", "air", "flash", "trace"] as const).find((name) => options[name] !== undefined);
  if (misplaced) throw wrongUse(`--${misplaced} does not go with setup, which asks about the set`);
  if (sim && port !== undefined) throw wrongUse("give --sim or --port, not both");
  const journal = journalIn(folder) ?? newJournal();
  withFile(folder, () => mkdirSync(folder, { recursive: true }));
  const presenter = new TerminalPresenter((file) => saveIn(folder, file));
  let target: Target | undefined;

  async function reach(profile: JsonObject): Promise<Target> {
    await target?.connection.close(true);
    if (!sim) return (target = { name: "the set", connection: await connect({ port }) });
    delete journal.fittings.simulated;
    return (target = practiceSet(profile, seed));
  }

  presenter.say(HOW_TO_ANSWER);
  try {
    const ending = await runGuide(
      {
        presenter,
        keep: (text) => writeFile(join(folder, JOURNAL), text),
        connectionAdvice: sim
          ? "This is practice, on a new simulated set that is wired as your sheet says."
          : "Then connect this computer through the isolated serial link, and plug the set in. It stays in standby.",
        connect: reach,
      },
      journal,
    );
    const text =
      ending === "finished"
        ? `The set is ready. Its files are in ${folder}.`
        : `Your progress is kept in ${folder}. Run the same command to go on.`;
    print(command, { json: { finished: ending === "finished", folder }, text });
  } finally {
    presenter.close();
    await target?.connection.close(true);
  }
}

function report(
  path: string,
  options: SetupOptions & { switchOn?: boolean },
  command: Command,
): Promise<void> {
  checkWritable(path);
  const journal = journalIn(options.folder);
  return withSet(command, async (session) => {
    const { connection } = session;
    if (hasContents(path)) await session.confirm(`Overwrite ${path}?`);
    const wanted = { simulated: connection.rig !== undefined, journal, maySwitchOn: options.switchOn };
    const gathered = await connection.run(gatherReport(connection.client, wanted));
    writeFile(path, `${JSON.stringify(gathered, null, 2)}\n`);
    return {
      json: { file: path, leftOut: gathered.leftOut },
      text: [`Saved the report as ${path}. Nothing has been sent.`, ...omissionsOf(gathered)].join("\n"),
    };
  });
}

export function addSetupCommands(program: Command): void {
  define(
    program,
    "setup",
    "a guide from a few questions to a wiring sheet, a checked set and a first picture",
    "setup",
    "setup --sim",
    "setup --folder kitchen-set --port COM3",
  )
    .option(...FOLDER_OPTION)
    .action(setup);
  define(
    program,
    "report",
    "write one file about a set, to send in after a first fitting",
    "report",
    "report kitchen.json --switch-on",
  )
    .argument("[file]", "where to write it", "jungle-report.json")
    .option(...FOLDER_OPTION)
    .option("--switch-on", "let the doctor switch on a set that is in standby")
    .action(report);
}
