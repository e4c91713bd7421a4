import { type Key, KEYS } from "../hardware/keys.js";
import { parseCodeText } from "../remote/code-text.js";
import { MAX_REMOTES, type Remote, RemoteList } from "../remote/remote-list.js";
import { deepFreeze, freezeGenerators } from "../support/freeze.js";
import type { JsonReader } from "../support/json-reader.js";
import { encodeName, MAX_NAME_BYTES } from "../support/names.js";
import { pickName } from "../support/suggest.js";
import type { Work } from "../support/tasks.js";
import type { Section } from "./section.js";
import { at } from "./values.js";

/** Two patterns of the longest frame. */
const LONGEST_CODE = 400;

/** `meanings` has the path of each code so far, since one code cannot be two keys. */
function* readRemote(json: JsonReader, meanings: Map<string, string>): Work<Remote> {
  const name = json.only(["name", "keys"]).at("name").text(MAX_NAME_BYTES);
  at(json.at("name"), () => encodeName(name));
  const keys: Partial<Record<Key, string>> = {};
  for (const spelled of json.at("keys").keys()) {
    yield 0;
    const key = at(json.at("keys"), () => pickName("key", spelled, KEYS));
    const field = json.at("keys").at(spelled);
    const text = field.text(LONGEST_CODE);
    const code = at(field, () => parseCodeText(text));
    if (meanings.has(code)) throw field.error(`${meanings.get(code)} has the same code`);
    meanings.set(code, field.path);
    keys[key] = code;
  }
  // An empty remote would still turn the built-in one off.
  if (Object.keys(keys).length === 0) throw json.at("keys").error("no key is listed");
  return { name, keys };
}

/** The taught remotes, each with its keys' codes. */
export const REMOTE_SECTION = deepFreeze<Section>({
  *writeInSteps({ remote }) {
    yield 0;
    return { remotes: new RemoteList(remote).all };
  },

  *readInSteps(json, { remote }) {
    const items =
      json
        .only(["remotes"])
        .at("remotes")
        .optional((list) => list.list(0, MAX_REMOTES)) ?? [];
    const meanings = new Map<string, string>();
    const remotes: Remote[] = [];
    for (const item of items) {
      const read = yield* readRemote(item, meanings);
      if (remotes.some(({ name }) => name.toLowerCase() === read.name.toLowerCase())) {
        throw item.at("name").error(`${read.name} stands twice`);
      }
      remotes.push(read);
    }
    at(json, () => (new RemoteList(remote).all = remotes));
  },
});

freezeGenerators(readRemote);
