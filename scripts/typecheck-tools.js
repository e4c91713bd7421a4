// Type-checks bench/ and the docs' generator as strictly as the product. They borrow helpers from host-tests/,
// which need no annotations, so errors there are left out: `tsc` has no way to do that.
import { resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Without compat/, so that nothing of ours can lean on the methods that it adds.
const config = {
  extends: "./tsconfig.json",
  compilerOptions: { noEmit: true, lib: ["es2023"] },
  include: ["bench", "scripts/docs", "scripts/docs.ts", "junglectl"],
};
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const program = ts.createProgram(fileNames, options);
const isTest = (file) => file && resolve(file.fileName).startsWith(resolve("host-tests") + sep);
const problems = [...errors, ...ts.getPreEmitDiagnostics(program).filter(({ file }) => !isTest(file))];

process.stderr.write(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
process.exitCode = problems.length > 0 ? 1 : 0;
