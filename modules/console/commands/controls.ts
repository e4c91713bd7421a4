import type { Controls, Scope } from "../../controls/controls.js";
import type { Setting } from "../../controls/preferences.js";
import type { Fitted } from "../../fitting/fitting.js";
import type { Adjuster } from "../../operations/adjuster.js";
import { deepFreeze } from "../../support/freeze.js";
import type { Command, Request } from "../command.js";
import { scopeOptions, type ScopeParts } from "../scope.js";

interface ValueParts extends ScopeParts {
  readonly adjuster: Adjuster;
  readonly controls: Controls;
}

export interface ControlCommandParts {
  readonly fitting: Fitted<ValueParts>;
}

export interface ControlValue {
  readonly name: string;
  readonly value: string | number;
  /** The value on the screen. `get` always gives it, and the others where it differs. */
  readonly inEffect?: string | number;
}

export interface ControlRow extends ControlValue, Pick<Setting, "kind" | "labels" | "meaning"> {
  readonly saved: string | number;
  readonly min: number;
  readonly max: number;
}

const SCOPE = "[field-hz=50|60] [input=NAME]";

function valueOf({ controls, picture }: ValueParts, setting: Setting, scope: Scope): ControlValue {
  const value = controls.shown(setting, controls.get(setting, scope));
  const inEffect = controls.shown(setting, picture.inEffect(setting));
  return { name: setting.name, value, inEffect: inEffect === value ? undefined : inEffect };
}

function readChange({ parts, args }: Request<ControlCommandParts>): [ValueParts, Setting, number, Scope] {
  const fitted = parts.fitting.require();
  const setting = fitted.controls.named(args.word("the control's name"));
  const typed = args.word("the value");
  const scope = scopeOptions(args, fitted);
  args.end();
  return [fitted, setting, fitted.adjuster.read(setting, typed, scope), scope];
}

export const CONTROL_COMMANDS = deepFreeze<Command<ControlCommandParts>[]>([
  {
    name: "controls",
    usage: SCOPE,
    summary: "every control, with its value, saved value and range",
    *run({ parts, args, row }) {
      const fitted = parts.fitting.require();
      const { controls } = fitted;
      const scope = scopeOptions(args, fitted);
      args.end();
      const saved = fitted.adjuster.saved();
      for (const setting of controls.all) {
        const { kind, labels, meaning } = setting;
        const [min, max] = controls.limits(setting);
        const savedValue = saved.shown(setting, saved.get(setting, scope));
        yield* row({
          ...valueOf(fitted, setting, scope),
          saved: savedValue,
          min,
          max,
          kind,
          labels,
          meaning,
        });
      }
      return { fieldHz: scope.fieldHz };
    },
  },
  {
    name: "get",
    usage: `NAME ${SCOPE}`,
    summary: "read a control",
    answer({ parts, args }) {
      const fitted = parts.fitting.require();
      const setting = fitted.controls.named(args.word("the control's name"));
      const scope = scopeOptions(args, fitted);
      args.end();
      const { name, value, inEffect = value } = valueOf(fitted, setting, scope);
      return { name, value, inEffect };
    },
  },
  {
    name: "set",
    usage: `NAME VALUE|+STEPS|-STEPS ${SCOPE}`,
    summary: "change a control and save it",
    *run(request) {
      const [fitted, setting, value, scope] = readChange(request);
      yield* fitted.adjuster.set(setting, value, scope);
      return valueOf(fitted, setting, scope);
    },
  },
  {
    name: "try",
    usage: `NAME VALUE|+STEPS|-STEPS ${SCOPE}`,
    summary: "change a control without saving",
    answer(request) {
      const [fitted, setting, value, scope] = readChange(request);
      fitted.adjuster.change(setting, value, scope);
      return valueOf(fitted, setting, scope);
    },
  },
  {
    name: "undo",
    summary: "take back the last control that was changed, without saving",
    answer({ parts, args }) {
      args.end();
      const fitted = parts.fitting.require();
      const { setting, scope } = fitted.adjuster.undo();
      return valueOf(fitted, setting, scope);
    },
  },
  {
    name: "save",
    summary: "save what has been tried",
    *run({ parts, args }) {
      args.end();
      yield* parts.fitting.require().adjuster.save();
      return {};
    },
  },
  {
    name: "revert",
    summary: "go back to the saved values",
    *answerInSteps({ parts, args }) {
      args.end();
      const { picture, adjuster } = parts.fitting.require();
      picture.withoutLoading(() => adjuster.revert());
      yield* picture.catchUp();
      return {};
    },
  },
  {
    name: "reset user",
    summary: "put picture, sound and preferences back to their defaults",
    *run({ parts, args }) {
      args.end();
      yield* parts.fitting.require().adjuster.resetUserSettings();
      return {};
    },
  },
]);
