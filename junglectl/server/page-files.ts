import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { Refusal } from "../../modules/support/refusal.js";
import { type PageSetup, SETUP_PATH } from "./protocol.js";

export interface PageFile {
  readonly type: string;
  readonly body: Uint8Array | string;
}

const FOLDER = new URL("../../page/", import.meta.url);

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

/** The built page by path. It is read once, so no request ever names a file on the disk. */
export function loadPageFiles(setup: PageSetup): Map<string, PageFile> {
  if (!existsSync(FOLDER)) throw new Refusal('the page is not built; run "npm run build"');
  const files = new Map<string, PageFile>();
  for (const name of readdirSync(FOLDER)) {
    const type = TYPES[extname(name)];
    if (type) files.set(name, { type, body: readFileSync(new URL(name, FOLDER)) });
  }
  return files
    .set("", files.get("index.html")!)
    .set(SETUP_PATH, { type: TYPES[".json"], body: JSON.stringify(setup) });
}
