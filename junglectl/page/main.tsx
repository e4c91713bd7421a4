import { render } from "preact";
import { type PageSetup, SETUP_PATH } from "../server/protocol.js";
import { App } from "./app.js";
import { Sets } from "./sets.js";
import "./style/index.css";

/** A page that is opened from the disk can fetch nothing, and needs nothing. */
async function fetchSetup(): Promise<PageSetup> {
  if (location.protocol === "file:") return {};
  return fetch(SETUP_PATH)
    .then((response) => (response.ok ? response.json() : {}))
    .catch(() => ({}));
}

void fetchSetup().then((setup) =>
  render(<App sets={new Sets(setup)} />, document.getElementById("workbench")!),
);
