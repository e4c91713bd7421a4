import type { Fitted } from "../../fitting/fitting.js";
import { type Key, KEYS } from "../../hardware/keys.js";
import { parseCodeText } from "../../remote/code-text.js";
import { forgetRemote, teachCode } from "../../remote/edit-remotes.js";
import { learnRemote, type LessonParts } from "../../remote/lesson.js";
import type { RemoteControl } from "../../remote/remote-control.js";
import { deepFreeze } from "../../support/freeze.js";
import type { Command } from "../command.js";

export interface RemoteCommandParts {
  readonly fitting: Fitted<LessonParts & { readonly remote: RemoteControl }>;
}

export interface RemoteRow {
  readonly remote: string;
  readonly key: Key;
  readonly code: string;
}

export const REMOTE_COMMANDS = deepFreeze<Command<RemoteCommandParts>[]>([
  {
    name: "remotes",
    summary: "the keys that have been taught, and the last code heard",
    *run({ parts, args, row }) {
      args.end();
      const { remote } = parts.fitting.require();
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
    run({ parts, args, report }) {
      const name = args.optionalWord();
      const keys = new Set<Key>();
      while (args.peek() !== undefined) keys.add(args.choice("key", KEYS));
      args.end();
      return learnRemote(parts.fitting.require(), report, name, keys.size > 0 ? [...keys] : undefined);
    },
  },
  {
    name: "remote set",
    usage: "NAME KEY CODE",
    summary: "give a key a code, such as NEC 4 8",
    *run({ parts, args }) {
      const remote = args.word("the remote's name");
      const key = args.choice("key", KEYS);
      let text = args.word("the code");
      while (args.peek() !== undefined) text += ` ${args.optionalWord()}`;
      args.end();
      const code = parseCodeText(text);
      yield* teachCode(parts.fitting.require(), remote, key, code);
      return { remote, key, code };
    },
  },
  {
    name: "remote forget",
    usage: "NAME",
    summary: "stop obeying a remote",
    *run({ parts, args }) {
      const name = args.word("the remote's name");
      args.end();
      const fitted = parts.fitting.require();
      yield* forgetRemote(fitted, name);
      return { remotes: fitted.remote.list.all.map((remote) => remote.name) };
    },
  },
]);
