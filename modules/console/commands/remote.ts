import { type Key, KEYS } from "../../hardware/keys.js";
import { parseCodeText } from "../../remote/code-text.js";
import { learnRemote } from "../../remote/lesson.js";
import { deepFreeze } from "../../support/freeze.js";
import type { Command } from "../command.js";

export interface RemoteRow {
  readonly remote: string;
  readonly key: Key;
  readonly code: string;
}

export const REMOTE_COMMANDS = deepFreeze<Command[]>([
  {
    name: "remotes",
    summary: "the keys that have been taught, and the last code heard",
    *run({ television, args, row }) {
      args.end();
      const { remote } = television.requireReceiver();
      for (const { name, keys } of remote.list.all) {
        for (const key of KEYS) if (keys[key]) yield* row({ remote: name, key, code: keys[key] });
      }
      return { obeysDefault: remote.obeysDefault, lastCode: remote.lastCode };
    },
  },
  {
    name: "remote learn",
    usage: "[NAME [KEY...]]",
    summary: "teach a remote key by key; wait to pass over a key",
    run({ television, args, report }) {
      const name = args.optionalWord();
      const keys = new Set<Key>();
      while (args.peek() !== undefined) keys.add(args.choice("key", KEYS));
      args.end();
      return learnRemote(television.requireReceiver(), report, name, keys.size > 0 ? [...keys] : undefined);
    },
  },
  {
    name: "remote set",
    usage: "NAME KEY CODE",
    summary: "give a key a code, such as NEC 4 8",
    *run({ television, args }) {
      const remote = args.word("the remote's name");
      const key = args.choice("key", KEYS);
      let text = args.word("the code");
      while (args.peek() !== undefined) text += ` ${args.optionalWord()}`;
      args.end();
      const code = parseCodeText(text);
      television.requireReceiver().remote.list.teach(remote, { [key]: code });
      yield* television.settings.save(television.settings.remote);
      return { remote, key, code };
    },
  },
  {
    name: "remote forget",
    usage: "NAME",
    summary: "stop obeying a remote",
    *run({ television, args }) {
      const name = args.word("the remote's name");
      args.end();
      const { list } = television.requireReceiver().remote;
      list.forget(name);
      yield* television.settings.save(television.settings.remote);
      return { remotes: list.all.map((remote) => remote.name) };
    },
  },
]);
