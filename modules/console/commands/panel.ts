/** What the keys and the screen do, for a set that has neither. */
import { BAR_EMPTY, BAR_FULL, CLEAR } from "../../../chips/text-display.js";
import type { Fitted } from "../../fitting/fitting.js";
import { type Key, KEYS } from "../../hardware/keys.js";
import { choosePicturePreset, type PictureChoiceParts } from "../../operations/choose-picture.js";
import { PICTURE_PRESET_NAMES, presetOf } from "../../picture/picture-presets.js";
import type { Power } from "../../power/power.js";
import { deepFreeze } from "../../support/freeze.js";
import { pickName } from "../../support/suggest.js";
import { MAX_SLEEP_MINUTES, type SleepTimer } from "../../viewing/sleep-timer.js";
import type { Sources } from "../../viewing/sources.js";
import { parseWhole } from "../arguments.js";
import type { Command } from "../command.js";

interface PanelParts extends PictureChoiceParts {
  readonly power: Power;
  readonly sleep: SleepTimer;
  readonly sources: Sources;
  /** The menus stand on the same floor as the console, which knows no more of them than this. */
  readonly operator: { press(key: Key, heldMs: number, origin: "console"): string | undefined };
  readonly screen: { rows(): string[] };
}

export interface PanelCommandParts {
  readonly fitting: Fitted<PanelParts>;
}

/** Long enough for what one key starts to be under way before the next. */
const BETWEEN_KEYS_MS = 100;

export const PANEL_COMMANDS = deepFreeze<Command<PanelCommandParts>[]>([
  {
    name: "key",
    usage: "KEY...",
    summary: "press keys, as on the remote",
    *run({ parts, args }) {
      const keys = [args.choice("key", KEYS)];
      while (args.peek() !== undefined) keys.push(args.choice("key", KEYS));
      args.end();
      // A key that does nothing is no failure of the command: the keys before it have had their effect.
      let remark: string | undefined;
      for (const key of keys) {
        remark = parts.fitting.require().operator.press(key, 0, "console") ?? remark;
        yield BETWEEN_KEYS_MS;
      }
      yield* parts.fitting.require().settings.flush();
      return { remark };
    },
  },
  {
    name: "screen",
    summary: "the text that is on the screen, or would be with a display",
    *run({ parts, args, row }) {
      args.end();
      for (const text of parts.fitting.require().screen.rows()) {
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
    *run({ parts, args }) {
      const word = args.optionalWord()?.toLowerCase();
      args.end();
      const fitted = parts.fitting.require();
      if (word !== undefined) {
        const minutes = word === "off" ? 0 : parseWhole("a time in minutes", word, 0, MAX_SLEEP_MINUTES);
        if (minutes > 0) yield* fitted.power.whenOn();
        fitted.sleep.start(minutes);
      }
      return { minutes: fitted.sleep.minutesLeft };
    },
  },
  {
    name: "picture",
    usage: "[PRESET] [input=NAME]",
    summary: `give an input a picture preset: ${PICTURE_PRESET_NAMES.join(", ")}`,
    *run({ parts, args }) {
      const fitted = parts.fitting.require();
      const { sources } = fitted;
      const input = sources.inputNamed(args.option("input") ?? sources.last.input).name;
      const word = args.optionalWord();
      args.end();
      if (word !== undefined) {
        const preset = pickName("preset", word, PICTURE_PRESET_NAMES);
        yield* choosePicturePreset(fitted, input, preset).save();
      }
      return { input, preset: presetOf(fitted, input) };
    },
  },
  {
    name: "known-state",
    usage: "on|off",
    summary: "for measuring: default picture, no timers, no inset; standby ends it",
    *run({ parts, args }) {
      const knownState = args.isOn();
      args.end();
      const fitted = parts.fitting.require();
      yield* fitted.power.whenOn();
      fitted.picture.useKnownState(knownState);
      return { knownState };
    },
  },
]);
