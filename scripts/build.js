// Installs what the checkout lacks, then compiles to dist/ if a source has changed.
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const SOURCES = ["chips", "modules", "simulator", "junglectl", "compat", "boards"];
const STAMP = "build/compiled-from.txt";
const ENTRY = "dist/junglectl/main.js";

function run(command, args, options) {
  // Standard output stays clean for `npm pack --json`.
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.every((name) => existsSync(join("node_modules", name, "package.json")));
}

function sourceFingerprint() {
  const files = SOURCES.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  return ["tsconfig.json", ...files].map((file) => `${file} ${statSync(file).mtimeMs}`).join("\n");
}

/** Of the packages that these files belong to. */
function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `==== ${name} ${version}: ${license}\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  return texts.join("\n");
}

/** One classic script, so that the page also opens straight from the disk. `npm run typecheck` checks its types. */
async function bundlePage() {
  const { build } = await import("esbuild");
  const profiles = readdirSync("boards")
    .filter((name) => name.endsWith(".json"))
    .map((name) => [basename(name, ".json"), JSON.parse(readFileSync(join("boards", name), "utf8"))]);
  cpSync("junglectl/page/static", "dist/page", { recursive: true });
  const { metafile } = await build({
    metafile: true,
    entryPoints: { page: "junglectl/page/main.tsx" },
    outdir: "dist/page",
    bundle: true,
    minify: true,
    target: "es2022",
    alias: { "csv-parse/sync": "csv-parse/browser/esm/sync" },
    define: { REFERENCE_PROFILES: JSON.stringify(Object.fromEntries(profiles)) },
  });
  writeFileSync("dist/page/page-licences.txt", licencesOf(Object.keys(metafile.inputs)));
}

if (!isInstalled()) {
  console.error("Installing dependencies...");
  // A global install from a git URL hands its own flags down to this one.
  const local = ["--global=false", "--location=project", "--prefix=.", "--dry-run=false"];
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", ...local], {
    shell: process.platform === "win32",
  });
}

const fingerprint = sourceFingerprint();
if (!existsSync(ENTRY) || !existsSync(STAMP) || readFileSync(STAMP, "utf8") !== fingerprint) {
  rmSync("dist", { recursive: true, force: true });
  rmSync(STAMP, { force: true });
  run(process.execPath, ["node_modules/typescript/bin/tsc"]);
  await bundlePage();
  chmodSync(ENTRY, 0o755);
  mkdirSync("build", { recursive: true });
  writeFileSync(STAMP, fingerprint);
}
