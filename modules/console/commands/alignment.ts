import { alignGeometry, captureTarget, type GeometryParts } from "../../alignment/geometry.js";
import { alignGuided, type GuidedParts } from "../../alignment/guided.js";
import {
  runService,
  SERVICE_PROCEDURES,
  type ServiceParts,
  type ServiceProcedure,
  serviceProcedures,
} from "../../alignment/service.js";
import type { Fitted } from "../../fitting/fitting.js";
import type { Adjuster } from "../../operations/adjuster.js";
import { showPattern } from "../../operations/choose-picture.js";
import { deepFreeze } from "../../support/freeze.js";
import { hasSign } from "../../support/numbers.js";
import { parseWhole } from "../arguments.js";
import type { Command } from "../command.js";
import { fieldRateOption } from "../scope.js";

export interface AlignmentCommandParts {
  readonly fitting: Fitted<GeometryParts & GuidedParts & ServiceParts & { readonly adjuster: Adjuster }>;
}

function serviceCommand(given: ServiceProcedure): Command<AlignmentCommandParts> {
  // The linker keeps a closure in flash only if what it holds is const.
  const procedure = given;
  return {
    name: `align ${procedure.name}`,
    usage: procedure.takesCarrier ? "[KHZ]" : "",
    summary: procedure.summary,
    run({ parts, args, report }) {
      const word = procedure.takesCarrier ? args.optionalWord() : undefined;
      const carrierKHz = word === undefined ? undefined : parseWhole("a frequency in kHz", word, 1, 1e6);
      args.end();
      return runService(parts.fitting.require(), procedure, report, carrierKHz);
    },
  };
}

export const ALIGNMENT_COMMANDS = deepFreeze<Command<AlignmentCommandParts>[]>([
  {
    name: "align geometry",
    usage: "[field-hz=50|60]",
    summary: "solve the vertical geometry from the yoke current",
    run({ parts, args, report }) {
      const fieldHz = fieldRateOption(args);
      args.end();
      return alignGeometry(parts.fitting.require(), fieldHz, report);
    },
  },
  {
    name: "align capture",
    summary: "take the picture as it is now as the loop's target",
    run({ parts, args }) {
      args.end();
      return captureTarget(parts.fitting.require());
    },
  },
  {
    name: "align previous",
    summary: "bring back the alignment that the last save replaced",
    *run({ parts, args }) {
      args.end();
      yield* parts.fitting.require().adjuster.bringBackPrevious();
      return {};
    },
  },
  {
    name: "align guided",
    usage: "[field-hz=50|60]",
    summary: "solve the geometry from your readings of an overscan ruler",
    run({ parts, args, report }) {
      const fieldHz = fieldRateOption(args);
      args.end();
      return alignGuided(parts.fitting.require(), fieldHz, report);
    },
  },
  ...SERVICE_PROCEDURES.map(serviceCommand),
  {
    name: "procedures",
    summary: "the service procedures of the fitted chip",
    answer: ({ parts }) => ({
      procedures: serviceProcedures(parts.fitting.require()).map(({ name }) => name),
    }),
  },
  {
    name: "question",
    summary: "what a procedure is waiting to be told",
    answer: ({ parts }) => ({ question: parts.fitting.require().dialogue.question }),
  },
  {
    name: "answer",
    usage: "[NUMBER...]",
    summary: "answer a procedure's question, or tell it to go on",
    answer({ parts, args }) {
      const values: number[] = [];
      while (args.peek() !== undefined) {
        const word = args.word("a number").replace(",", ".");
        values.push(Number((word.endsWith("%") ? word.slice(0, -1) : word) || NaN));
      }
      args.end();
      parts.fitting.require().dialogue.answer(values);
      return {};
    },
  },
  {
    name: "adjust",
    usage: "NAME VALUE|+STEPS|-STEPS",
    summary: "move a control that a procedure's question offers",
    answer({ parts, args }) {
      const name = args.word("the control's name").toLowerCase();
      const word = args.word("the value");
      args.end();
      const change = hasSign(word) ? { by: parseWhole("a number of steps", word, -255, 255) } : { to: word };
      return { name, value: parts.fitting.require().dialogue.adjust(name, change) };
    },
  },
  {
    name: "pattern",
    usage: "none|black|white|cross|half",
    summary: "show one of the chip's own test patterns",
    answer({ parts, args }) {
      const fitted = parts.fitting.require();
      const pattern = args.choice("pattern", ["none", ...fitted.board.chip.abilities.patterns]);
      args.end();
      showPattern(fitted, pattern);
      return { pattern };
    },
  },
]);
