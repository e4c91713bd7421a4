/** What the keys and the screen do, for a set that has neither. */
import { BAR_EMPTY, BAR_FULL, CLEAR } from "../../../chips/text-display.js";
import { KEYS } from "../../hardware/keys.js";
import { PICTURE_PRESET_NAMES, presetOf, usePreset } from "../../picture/picture-presets.js";
import { deepFreeze } from "../../support/freeze.js";
import { pickName } from "../../support/suggest.js";
import { MAX_SLEEP_MINUTES } from "../../viewing/sleep-timer.js";
import { parseWhole } from "../arguments.js";
import type { Command } from "../command.js";

/** Long enough for what one key starts to be under way before the next. */
const BETWEEN_KEYS_MS = 100;

export const PANEL_COMMANDS = deepFreeze<Command[]>([
  {
    name: "key",
    usage: "KEY...",
    summary: "press keys, as on the remote",
    *run({ television, args }) {
      const keys = [args.choice("key", KEYS)];
      while (args.peek() !== undefined) keys.push(args.choice("key", KEYS));
      args.end();
      // A key that does nothing is no failure of the command: the keys before it have had their effect.
      let remark: string | undefined;
      for (const key of keys) {
        remark = television.requireReceiver().operator.press(key, 0, "console") ?? remark;
        yield BETWEEN_KEYS_MS;
      }
      return { remark };
    },
  },
  {
    name: "screen",
    summary: "the text that is on the screen, or would be with a display",
    *run({ television, args, row }) {
      args.end();
      for (const text of television.requireReceiver().screen.rows()) {
        yield* row({
          text: text.replaceAll(CLEAR, " ").replaceAll(BAR_FULL, "#").replaceAll(BAR_EMPTY, ".").trimEnd(),
        });
      }
      return {};
    },
  },
  {
    name: "sleep",
    usage: "[MINUTES|off]",
    summary: "go to standby after a while",
    *run({ television, args }) {
      const word = args.optionalWord()?.toLowerCase();
      args.end();
      const receiver = television.requireReceiver();
      if (word !== undefined) {
        const minutes = word === "off" ? 0 : parseWhole("a time in minutes", word, 0, MAX_SLEEP_MINUTES);
        if (minutes > 0) yield* receiver.whenOn();
        receiver.sleep.start(minutes);
      }
      return { minutes: receiver.sleep.minutesLeft };
    },
  },
  {
    name: "picture",
    usage: "[PRESET] [input=NAME]",
    summary: `give an input a picture preset: ${PICTURE_PRESET_NAMES.join(", ")}`,
    *run({ television, args }) {
      const receiver = television.requireReceiver();
      const { sources, settings, picture } = receiver;
      const input = sources.inputNamed(args.option("input") ?? sources.last.input).name;
      const word = args.optionalWord();
      args.end();
      if (word !== undefined) {
        const preset = pickName("preset", word, PICTURE_PRESET_NAMES);
        picture.withoutLoading(() => usePreset(receiver, input, preset));
        yield* receiver.adjuster.saveAndShow(settings.user);
      }
      return { input, preset: presetOf(receiver, input) };
    },
  },
  {
    name: "known-state",
    usage: "on|off",
    summary: "for measuring: default picture, no timers, no inset; standby ends it",
    *run({ television, args }) {
      const knownState = args.isOn();
      args.end();
      const receiver = television.requireReceiver();
      yield* receiver.whenOn();
      receiver.picture.useKnownState(knownState);
      return { knownState };
    },
  },
]);
