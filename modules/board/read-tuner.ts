import type { ChipInfo } from "../../chips/chip.js";
import type { JsonReader } from "../support/json-reader.js";
import type { PinClaims } from "./pin-claims.js";
import type { AftProfile, Band, TunerProfile } from "./profile.js";
import { LOWEST_KHZ, MAX_DIVIDER, TUNER_MODULES } from "./tuner-modules.js";

function readCodes(field: JsonReader): number[] {
  const codes = field.list(3, 4).map((code) => code.whole(0, 3));
  if (new Set(codes).size !== codes.length) throw field.error("each code may stand only once");
  return codes;
}

function readAft(field: JsonReader, chip: ChipInfo, pins: PinClaims): AftProfile {
  const source = field.at("source").choice("source", ["chip", "tuner", "voltage"] as const);
  if (source === "chip") {
    if (!chip.abilities.reportsAft) throw field.at("source").error(`the ${chip.name} does not report AFT`);
    return { source, codes: field.only(["source", "codes"]).at("codes").optional(readCodes) };
  }
  const reversed = field.at("reversed").flag();
  field.only(
    source === "tuner" ? ["source", "reversed"] : ["source", "pin", "centreMv", "swingMv", "reversed"],
  );
  if (source === "tuner") return { source, reversed };
  return {
    source,
    reversed,
    pin: pins.pin(field.at("pin"), "analog"),
    centreMv: field.at("centreMv").whole(400, 2200),
    swingMv: field.at("swingMv").whole(200, 2000),
  };
}

function readBands(field: JsonReader, lowestKHz: number): Band[] {
  let belowKHz = lowestKHz;
  return field.list(1, 4).map((band) => {
    band.only(["upToKHz", "byte"]);
    belowKHz = band.at("upToKHz").whole(belowKHz + 1, 1_000_000);
    return { upToKHz: belowKHz, byte: band.at("byte").whole(0, 255) };
  });
}

export function readTuner(field: JsonReader, chip: ChipInfo, pins: PinClaims): TunerProfile {
  field.only(["module", "address", "ifKHz", "stepKHz", "lowestKHz", "bands", "aft"]);
  const lowestKHz = field.at("lowestKHz").whole(30_000, 500_000, LOWEST_KHZ);
  const ownBands = field.at("bands").optional((bands) => readBands(bands, lowestKHz));
  const module =
    ownBands && !field.at("module").present
      ? undefined
      : field.at("module").choice("module", Object.keys(TUNER_MODULES));
  const bands = ownBands ?? TUNER_MODULES[module!];

  const ifKHz = field.at("ifKHz").whole(30_000, 60_000);
  const { ifChoicesKHz } = chip.abilities;
  if (ifChoicesKHz && !ifChoicesKHz.includes(ifKHz)) {
    throw field.at("ifKHz").error(`the ${chip.name} works only at ${ifChoicesKHz.join(", ")} kHz`);
  }
  const stepKHz = field.at("stepKHz").choice("step", [62.5, 50, 31.25], 62.5);
  // A scan looks for sound up to 7.5 MHz above the highest picture carrier.
  if ((bands[bands.length - 1].upToKHz + 7500 + ifKHz) / stepKHz > MAX_DIVIDER) {
    throw field.at("stepKHz").error("too small: the top of the highest band would overflow the divider");
  }
  const address = field.at("address").whole(0x60, 0x63, 0x60);
  return { module, address, ifKHz, stepKHz, lowestKHz, bands, aft: readAft(field.at("aft"), chip, pins) };
}
