// Holds the firmware's imports to its floors, and forbids circles. docs/architecture.md draws the floors.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix, relative, resolve, sep } from "node:path";
import ts from "typescript";

/** From the ground up. A unit imports from itself and from lower floors, never from beside or above. */
export const FLOORS = [
  ["hardware"],
  ["support"],
  ["broadcast", "chips", "esp32"],
  ["board", "settings"],
  ["controls"],
  ["picture"],
  ["detection"],
  ["tuning"],
  ["viewing"],
  ["power"],
  ["fitting", "operations", "remote"],
  ["alignment", "diagnosis", "update"],
  ["backup"],
  ["console", "menu", "start-up.ts"],
  ["receiver.ts"],
  ["television.ts"],
];

/** `chips`, or a folder or file straight under `modules/`. */
function unitOf(file) {
  const [top, next] = file.split("/");
  return top === "modules" ? next : top;
}

function floorOf(unit) {
  return FLOORS.findIndex((units) => units.includes(unit));
}

/** Every relative import of a file: of types, re-exported and dynamic too. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ to: posix.join(file, "..", fileName).replace(/\.js$/, ".ts"), pos }));
}

/** The names on a way from `from` to `to`, both included, or null. */
function wayBetween(from, to, nextOf, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return null;
  seen.add(from);
  for (const next of nextOf(from)) {
    const way = wayBetween(next, to, nextOf, seen);
    if (way) return [from, ...way];
  }
  return null;
}

function floorProblem(file, to) {
  const [unit, other] = [unitOf(file), unitOf(to)];
  if (floorOf(other) < 0) return `${to} is on no floor of the firmware.`;
  if (floorOf(other) < floorOf(unit)) return null;
  return `${unit} (floor ${floorOf(unit)}) may not import ${other} (floor ${floorOf(other)}): declare what it needs, and have it handed in.`;
}

/** A circle that leaves a unit must climb a floor somewhere, so only the way within one is followed. */
function circleProblem(root, file, to) {
  const importsOf = (name) =>
    existsSync(resolve(root, name))
      ? importsIn(name, readFileSync(resolve(root, name), "utf8"))
          .map((each) => each.to)
          .filter((each) => unitOf(each) === unitOf(file))
      : [];
  const files = wayBetween(to, file, importsOf);
  if (files) return `A circle of files: ${[file, ...files].join(" → ")}.`;

  const [folder, toFolder] = [posix.dirname(file), posix.dirname(to)];
  if (folder === toFolder || !existsSync(resolve(root, toFolder))) return null;
  const foldersUsedBy = (name) =>
    readdirSync(resolve(root, name))
      .filter((each) => each.endsWith(".ts"))
      .flatMap((each) => importsOf(`${name}/${each}`).map(posix.dirname));
  const folders = wayBetween(toFolder, folder, foldersUsedBy);
  return folders && `A circle of folders: ${[folder, ...folders].join(" → ")}.`;
}

export const floors = {
  meta: { type: "problem", schema: [] },
  create: (context) => ({
    Program() {
      const { cwd, filename, sourceCode } = context;
      const file = relative(cwd, filename).replaceAll(sep, "/");
      const report = (pos, message) => context.report({ loc: sourceCode.getLocFromIndex(pos), message });
      if (floorOf(unitOf(file)) < 0)
        return report(0, `Give ${unitOf(file)} a floor in scripts/lint/floors.js.`);
      for (const { to, pos } of importsIn(file, sourceCode.text)) {
        const problem = unitOf(to) === unitOf(file) ? circleProblem(cwd, file, to) : floorProblem(file, to);
        if (problem) report(pos, problem);
      }
    },
  }),
};
