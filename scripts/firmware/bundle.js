// XS keeps in flash every module, every import and every variable's name. So the image is made of one short module.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { transform } from "esbuild";
import { rollup } from "rollup";
import { minify } from "terser";
import { arrowsForFunctions, sharePrivateNames } from "./shrink.js";

const C_FOLDER = "modules/esp32";
const PATH_SETTINGS = ["SDKCONFIGPATH", "PARTITIONS_FILE"];

const typescript = {
  name: "typescript",
  resolveId(specifier, importer) {
    if (!importer) return null;
    return specifier.startsWith(".") ? resolve(dirname(importer), specifier.replace(/\.js$/, ".ts")) : false;
  },
  transform: async (source, sourcefile) =>
    (await transform(source, { loader: "ts", target: "esnext", sourcefile })).code,
};

/** Rollup, unlike esbuild, leaves a `const` as it is, and only that stays out of RAM. */
export async function bundle(entry) {
  const modules = await rollup({ input: entry, plugins: [typescript] });
  const { output } = await modules.generate({ format: "es" });
  // Constants are folded and names shortened. No function is moved: it would be made anew, in RAM, at each call.
  const compress = {
    defaults: false,
    evaluate: true,
    reduce_vars: true,
    unused: true,
    dead_code: true,
    keep_fargs: true,
  };
  const { code } = await minify(arrowsForFunctions(output[0].code), { module: true, ecma: 2022, compress });
  return sharePrivateNames(code);
}

/** Writes the firmware as a project of one script into `folder`, and returns its manifest. */
export async function writeProject(folder) {
  const manifest = JSON.parse(readFileSync("manifest.json", "utf8"));
  for (const name of PATH_SETTINGS) manifest.build[name] = resolve(manifest.build[name]);
  const files = {
    "manifest.json": JSON.stringify({ ...manifest, modules: { "*": "./*" }, preload: ["main"] }),
    "main.js": await bundle("main.ts"),
  };
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  for (const name of readdirSync(C_FOLDER).filter((file) => /\.[ch]$/.test(file))) {
    cpSync(join(C_FOLDER, name), join(folder, name), { preserveTimestamps: true });
  }
  return join(folder, "manifest.json");
}
