import type { Scope } from "../../controls/controls.js";
import type { Setting } from "../../controls/preferences.js";
import type { Receiver } from "../../receiver.js";
import { deepFreeze } from "../../support/freeze.js";
import type { Command, Request } from "../command.js";
import { scopeOptions } from "../scope.js";

export interface ControlValue {
  readonly name: string;
  readonly value: string | number;
}

export interface ControlRow extends ControlValue, Pick<Setting, "kind" | "labels" | "meaning"> {
  readonly saved: string | number;
  readonly min: number;
  readonly max: number;
}

const SCOPE = "[field-hz=50|60] [input=NAME]";

function valueOf({ controls }: Receiver, setting: Setting, scope: Scope): ControlValue {
  return { name: setting.name, value: controls.shown(setting, controls.get(setting, scope)) };
}

function change({ television, args }: Request): [Receiver, Setting, Scope] {
  const receiver = television.requireReceiver();
  const setting = receiver.controls.named(args.word("the control's name"));
  const value = receiver.controls.parse(setting, args.word("the value"));
  const scope = scopeOptions(args, receiver);
  args.end();
  receiver.adjuster.change(setting, value, scope);
  return [receiver, setting, scope];
}

export const CONTROL_COMMANDS = deepFreeze<Command[]>([
  {
    name: "controls",
    usage: SCOPE,
    summary: "every control, with its value, saved value and range",
    *run({ television, args, row }) {
      const receiver = television.requireReceiver();
      const { controls } = receiver;
      const scope = scopeOptions(args, receiver);
      args.end();
      const saved = receiver.adjuster.saved();
      for (const setting of controls.all) {
        const { kind, labels, meaning } = setting;
        const [min, max] = controls.limits(setting);
        const savedValue = saved.shown(setting, saved.get(setting, scope));
        yield* row({
          ...valueOf(receiver, setting, scope),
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
    answer({ television, args }) {
      const receiver = television.requireReceiver();
      const setting = receiver.controls.named(args.word("the control's name"));
      const scope = scopeOptions(args, receiver);
      args.end();
      return valueOf(receiver, setting, scope);
    },
  },
  {
    name: "set",
    usage: `NAME VALUE ${SCOPE}`,
    summary: "change a control and save it",
    *run(request) {
      const [receiver, setting, scope] = change(request);
      yield* receiver.adjuster.saveAndShow(receiver.controls.documentOf(setting));
      return valueOf(receiver, setting, scope);
    },
  },
  {
    name: "try",
    usage: `NAME VALUE ${SCOPE}`,
    summary: "change a control without saving",
    answer: (request) => valueOf(...change(request)),
  },
  {
    name: "undo",
    summary: "take back the last control that was changed, without saving",
    answer({ television, args }) {
      args.end();
      const receiver = television.requireReceiver();
      const { setting, scope } = receiver.adjuster.undo();
      return valueOf(receiver, setting, scope);
    },
  },
  {
    name: "save",
    summary: "save what has been tried",
    *run({ television, args }) {
      args.end();
      yield* television.requireReceiver().adjuster.save();
      return {};
    },
  },
  {
    name: "revert",
    summary: "go back to the saved values",
    *answerInSteps({ television, args }) {
      args.end();
      const { picture, adjuster } = television.requireReceiver();
      picture.withoutLoading(() => adjuster.revert());
      yield* picture.reloadInSteps();
      return {};
    },
  },
  {
    name: "reset user",
    summary: "put picture, sound and preferences back to their defaults",
    *run({ television, args }) {
      args.end();
      yield* television.requireReceiver().adjuster.resetUserSettings();
      return {};
    },
  },
]);
