// Runs when npm installs or packs the project.
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, unlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/**
 * To build a git URL, npm runs an install inside a temporary clone. Under --global that inner install is
 * global too: it moves the real package folder aside and links the clone, soon deleted, in its place.
 */
function putBackGlobalFolder() {
  const { npm_config_global, npm_config_global_prefix, npm_package_name, _PACOTE_NO_PREPARE_ } = process.env;
  if (npm_config_global !== "true" || !_PACOTE_NO_PREPARE_) return;
  const lib = process.platform === "win32" ? "" : "lib";
  const link = join(npm_config_global_prefix, lib, "node_modules", npm_package_name);
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink() || realpathSync(link) !== realpathSync("."))
    return;
  unlinkSync(link);
  const movedAside = readdirSync(dirname(link)).find((name) => name.startsWith(`.${basename(link)}-`));
  if (movedAside) renameSync(join(dirname(link), movedAside), link);
  else mkdirSync(link);
}

putBackGlobalFolder();
await import("./build.js");
