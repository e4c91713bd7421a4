import type { Controls } from "../controls/controls.js";
import type { Fitted } from "../fitting/fitting.js";
import { KEYS } from "../hardware/keys.js";
import type { Settings } from "../settings/settings.js";
import { LONGEST_WORD } from "../support/characters.js";
import { freezeGenerators } from "../support/freeze.js";
import { checkJson, parseJson } from "../support/parse-json.js";
import { wrongUse } from "../support/refusal.js";
import type { Work } from "../support/tasks.js";
import { quote, toJson } from "../support/text.js";

/** Enough for the controls and inputs of another board, and for an evening's slips. */
export const MAX_STRANGE_NAMES = 96;

/** The field names of profiles and backups. */
export const FIELD_NAMES =
  " 50 60 acceptInferredLayout activeLow address aft bands beamCurrent bus buttons byte centreMv chip " +
  "chipAddress clock codes colour controls coolDownMs crystal443 crystals dataIn dataOut debounceMs degauss " +
  "degaussMs display downLines enable fieldHz fields fineKHz fixedSystem forced format frame freeRun " +
  "fullScaleMv geometry gun heightMv heldHz hz ifKHz initial input inputs inverted ir keys killer " +
  "killerLevel kind ladder led levelMv levelsMv limits lineDrive linearityRatio lowestKHz modulation " +
  "module name ntscMode number offsets overscanPercent own personal pictureKHz pin pip power presets " +
  "programme protection recall register remotes retraceMs reversed rfAgc rightPixels sRatio scl sda " +
  "secamDecoder select shift skip soundKHz soundOn source sources startGraceMs stepKHz supply " +
  "supplyFailure supplySettleMs swap swingMv sync syncDetect target targetMv toleranceMv tuner upToKHz " +
  "variant verticalBias verticalFailure verticalGuard warmUpMs watch xray yoke ";

export interface JsonGateParts {
  readonly fitting: Pick<Fitted<{ readonly controls: Controls }>, "current">;
  readonly settings: Settings;
}

/**
 * Parses JSON from outside. XS keeps every field name that it has parsed until it restarts, so only so many are let
 * in that mean nothing to this set. Its own profile and backups always pass.
 */
export class JsonGate {
  readonly #parts: JsonGateParts;
  #strange: readonly string[] = [];

  constructor(parts: JsonGateParts) {
    this.#parts = parts;
  }

  *parse(json: string, what: string): Work<unknown> {
    const { fitting, settings } = this.#parts;
    const fresh: string[] = [];
    let ownNames: string | undefined;
    const admit = (name: string): void => {
      if (FIELD_NAMES.includes(` ${name} `) && !name.includes(" ")) return;
      ownNames ??= toJson([
        KEYS,
        settings.board.root,
        fitting.current?.controls.all.map((each) => each.storedAs ?? each.name),
      ]);
      if (ownNames.includes(`"${name}"`) || this.#strange.includes(name) || fresh.includes(name)) return;
      if (name.length <= LONGEST_WORD && fresh.push(name) + this.#strange.length <= MAX_STRANGE_NAMES) return;
      const advice =
        name.length > LONGEST_WORD
          ? ""
          : ", and the set has met too many such; if it is right, restart the set";
      throw wrongUse(`${what} has the unknown field ${quote(name)}${advice}`);
    };
    yield* checkJson(json, admit);
    this.#strange = this.#strange.concat(fresh);
    return parseJson(json, what);
  }
}

freezeGenerators(JsonGate);
