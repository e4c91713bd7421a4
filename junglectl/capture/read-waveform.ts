import { wrongUse } from "../../modules/support/refusal.js";
import { quote } from "../../modules/support/text.js";
import { byteName, shortList } from "../interpretation/traffic.js";
import { surveyBuses, type Trial } from "./bus-survey.js";
import { DespikingDecoder } from "./despiking-decoder.js";
import type { CaptureOptions } from "./source.js";
import type { OnTransfer } from "./transfer-builder.js";
import type { Waveform } from "./waveform.js";

/** Saleae shows "Channel 0" and writes "Channel_0". */
function plainName(name: string): string {
  return name.toLowerCase().replace(/[\s_]/g, "");
}

function channelsNamed({ channels }: Waveform, name: string): number[] {
  const wanted = plainName(name);
  return [...channels.keys()].filter((index) => channels[index].some((alias) => plainName(alias) === wanted));
}

function channelList({ channels }: Waveform): string {
  return shortList(channels.map(([name]) => quote(name)));
}

function allowedChannels(waveform: Waveform, option: string | undefined): number[] {
  if (option === undefined) return [...waveform.channels.keys()];
  const named = channelsNamed(waveform, option);
  if (named.length === 0)
    throw wrongUse(`no channel is named ${quote(option)}; there are ${channelList(waveform)}`);
  return named;
}

function pairName({ channels }: Waveform, { scl, sda }: Trial): string {
  return `--scl ${quote(channels[scl][0])} --sda ${quote(channels[sda][0])}`;
}

/** A master may poll a busy memory several times for each write, and end each poll untidily. */
const POLLS_PER_TRANSFER = 4;

/** Unrelated signals decode as a transfer now and then, among many more that are damaged. */
function looksLikeBus(trial: Trial): boolean {
  return trial.transfers > trial.decoder.damaged + trial.untidy / POLLS_PER_TRANSFER;
}

/** A real clock beside any steady signal gives some transfers, though never without a blemish. */
function borrowsALine({ scl, sda, decoder }: Trial, busier: readonly Trial[]): boolean {
  const isBlemished = decoder.damaged + decoder.losses.strayBytes > 0;
  return isBlemished && busier.some((bus) => [bus.scl, bus.sda].some((line) => line === scl || line === sda));
}

async function findBus(waveform: Waveform, options: CaptureOptions, notes: string[]): Promise<Trial> {
  if (waveform.channels.length < 2) throw wrongUse("the capture has fewer than two logic channels");
  const clocks = allowedChannels(waveform, options.scl);
  const datas = allowedChannels(waveform, options.sda);
  const namedClocks = options.scl === undefined ? channelsNamed(waveform, "scl") : clocks;
  const namedDatas = options.sda === undefined ? channelsNamed(waveform, "sda") : datas;
  if (clocks.length === 1 && datas.length === 1 && clocks[0] === datas[0])
    throw wrongUse("--scl and --sda name the same channel");

  if (namedClocks.length === 1 && namedDatas.length === 1) {
    const [named] = await surveyBuses(waveform, namedClocks, namedDatas);
    if (named) return named;
  }
  const buses = (await surveyBuses(waveform, clocks, datas))
    .filter(looksLikeBus)
    .filter((bus, rank, ranked) => !borrowsALine(bus, ranked.slice(0, rank)));
  if (buses.length === 0) {
    throw wrongUse(
      `no I2C transfer was found on ${channelList(waveform)}; ` +
        "check the probes, --scl and --sda, and sample at 1 MHz or more",
    );
  }
  if (buses.length > 1) {
    const choices = buses.map(
      (bus) => `${pairName(waveform, bus)} (addresses ${shortList([...bus.addresses].map(byteName))})`,
    );
    throw wrongUse(`the capture has more than one I2C bus; choose from ${shortList(choices)}`);
  }
  notes.push(`The bus was found by its behaviour: ${pairName(waveform, buses[0])}.`);
  return buses[0];
}

/** Returns notes for the owner. */
export async function readWaveform(
  waveform: Waveform,
  onTransfer: OnTransfer,
  options: CaptureOptions,
): Promise<string[]> {
  const notes: string[] = [];
  const { scl, sda } = await findBus(waveform, options, notes);
  const decoder = new DespikingDecoder(
    waveform.timed,
    waveform.timed ? onTransfer : (transfer) => onTransfer({ ...transfer, timeMs: null }),
  );
  await waveform.play({
    done: false,
    level(channel, level, timeMs) {
      if (channel === scl || channel === sda) decoder.set(channel === scl, level, timeMs);
    },
  });
  decoder.finish();
  return [...notes, ...decoder.losses.notes()];
}
