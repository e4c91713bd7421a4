/** A simulated chassis that is wired as a profile says, for rehearsing that profile. It uses nothing of Node. */
import type { KeysProfile, Line, PipProfile, Profile, TunerProfile } from "../../modules/board/profile.js";
import type {
  Chassis,
  ChipName,
  Crystals,
  FrontKeyWiring,
  PipWiring,
  TunerWiring,
} from "../../simulator/chassis.js";
import { TUNER_MODULES, type TunerModule } from "../../simulator/tuner-modules.js";

/** The simulated IF's AFT output, when tuned exactly. */
const AFT_CENTRE_MV = 2500;

/** Returns a line's pin, and notes an inverter on it unless it has the polarity of the simulated part. */
type Connect = (line: Line | undefined, partIsActiveLow?: boolean) => number | undefined;

function tunerOf({ module, address, ifKHz, bands, aft }: TunerProfile): TunerWiring {
  const names = Object.keys(TUNER_MODULES) as TunerModule[];
  const takesSameBytes = (name: TunerModule): boolean =>
    TUNER_MODULES[name].bandBytes.join() === bands.map(({ byte }) => byte).join();
  return {
    module: names.find((name) => name === module) ?? names.find(takesSameBytes) ?? "uv1316",
    address,
    ifKHz,
    aft: aft.source === "voltage" ? { pin: aft.pin, divider: aft.centreMv / AFT_CENTRE_MV } : undefined,
  };
}

function keysOf({ buttons, ladder }: KeysProfile, connect: Connect): FrontKeyWiring {
  return {
    buttons:
      buttons.length > 0
        ? Object.fromEntries(buttons.map((line) => [line.key, connect(line, true)!]))
        : undefined,
    ladder: ladder && {
      pin: ladder.pin,
      levelsMv: Object.fromEntries(ladder.steps.map(({ key, mv }) => [key, mv])),
    },
  };
}

function pipOf(pip: PipProfile, connect: Connect): PipWiring {
  return {
    syncDetect: connect(pip.syncDetect, true)!,
    killer: connect(pip.killer),
    ntscMode: connect(pip.ntscMode),
    crystal443: connect(pip.crystal443),
    freeRun: connect(pip.freeRun),
    killerLevel: pip.killerLevel?.pin,
    enable: connect(pip.enable)!,
    frame: connect(pip.frame),
    sourceSelect: connect(pip.sources?.[1]?.select),
    swap: connect(pip.swap),
    linkedSystem: pip.fixedSystem,
  };
}

export function wiredFrom(profile: Profile): Chassis {
  const { bus, power, protection, tuner, keys, pip, display } = profile;
  const invertedPins: number[] = [];
  const connect: Connect = (line, partIsActiveLow = false) => {
    if (line && line.activeLow !== partIsActiveLow) invertedPins.push(line.pin);
    return line?.pin;
  };
  const selectOf = (kind: string): Line | undefined =>
    profile.inputs.find((input) => input.kind === kind && input.select)?.select;
  const spi = display?.spi;
  const chassis: Chassis = {
    chip: profile.chip as ChipName,
    chipAddress: profile.chipAddress,
    ...(profile.crystals && {
      crystals: profile.crystals.map((mhz) => mhz.toFixed(2)).join("+") as Crystals,
      variant: (profile.variant ?? profile.chip) === profile.chip ? undefined : "A",
      verticalGuard: profile.verticalGuard,
    }),
    tuner: tuner && tunerOf(tuner),
    ...(!profile.inputs.some(({ kind }) => kind === "tuner") && !selectOf("av") && { avWiredIn: true }),
    secamDecoder: profile.secamDecoder,
    pins: {
      sda: bus.sda,
      scl: bus.scl,
      supply: connect(power.supply),
      degauss: connect(power.degauss),
      led: connect(power.led),
      lineDrive: connect(power.lineDrive),
      soundOn: connect(power.soundOn),
      avSelect: connect(selectOf("av")) ?? connect(selectOf("tuner"), true),
      sync: connect(profile.sync),
      yokeSense: profile.yoke?.pin,
      rfAgcSense: profile.rfAgc?.pin,
      verticalBiasSense: profile.verticalBias?.pin,
      ir: profile.ir?.pin,
      ...Object.fromEntries(Object.entries(protection).map(([fault, line]) => [fault, connect(line)])),
    },
    pip: pip && pipOf(pip, connect),
    keys: keys && keysOf(keys, connect),
    osd: spi && { clock: spi.clock, dataOut: spi.dataOut, dataIn: spi.dataIn, select: spi.select },
  };
  return invertedPins.length > 0 ? { ...chassis, invertedPins } : chassis;
}
