// Rewrites the pages that are made from the register maps and the reference profiles.
import { writeFileSync } from "node:fs";
import { generatedPages } from "./docs/pages.js";

for (const [path, text] of await generatedPages()) writeFileSync(path, text);
