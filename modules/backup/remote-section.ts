import { parseCodeText } from "../remote/code-text.js";
import { type Key, KEYS } from "../remote/keys.js";
import { MAX_REMOTES, type Remote, RemoteList } from "../remote/remote-list.js";
import { deepFreeze } from "../support/freeze.js";
import type { JsonReader } from "../support/json-reader.js";
import { pickName } from "../support/suggest.js";
import { encodeName, MAX_NAME_BYTES } from "../tuning/programmes.js";
import type { Section } from "./section.js";
import { at } from "./values.js";

/** Two patterns of the longest frame. */
const LONGEST_CODE = 400;

/** `meanings` has the path of each code so far, since one code cannot be two keys. */
function readRemote(json: JsonReader, meanings: Map<string, string>): Remote {
  const name = json.only(["name", "keys"]).at("name").text(MAX_NAME_BYTES);
  at(json.at("name"), () => encodeName(name));
  const keys: Partial<Record<Key, string>> = {};
  for (const spelled of json.at("keys").keys()) {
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
  write: ({ remote }) => ({ remotes: new RemoteList(remote).all }),

  read(json, { remote }) {
    const items =
      json
        .only(["remotes"])
        .at("remotes")
        .optional((list) => list.list(0, MAX_REMOTES)) ?? [];
    const meanings = new Map<string, string>();
    const remotes: Remote[] = [];
    for (const item of items) {
      const read = readRemote(item, meanings);
      if (remotes.some(({ name }) => name.toLowerCase() === read.name.toLowerCase())) {
        throw item.at("name").error(`${read.name} stands twice`);
      }
      remotes.push(read);
    }
    at(json, () => (new RemoteList(remote).all = remotes));
  },
});
