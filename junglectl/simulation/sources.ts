/** The signal generator beside a simulated set, for an alignment that asks for a source. It uses nothing of Node. */
import type { Progress } from "../../modules/support/progress.js";
import { fromAscii } from "../../modules/support/text.js";
import type { VideoSignal } from "../../simulator/signal.js";
import type { SimulatedSet } from "../../simulator/simulated-set.js";
import type { ExternalInput } from "../../simulator/video-path.js";

export const PAL: VideoSignal = { colour: "PAL-4.43", fieldHz: 50 };
const NTSC: VideoSignal = { colour: "NTSC-3.58", fieldHz: 60 };
const SOCKETS: readonly ExternalInput[] = ["av", "yc"];

/** The words that end a line for a person, and that a program gets as the quoted `detail` of its progress. */
const REQUEST = /connect a (50|60) Hz source to ([a-z\d-]+)["\r]/;
const LONGEST_REQUEST_CHARACTERS = 64;

interface Sockets {
  connect(socket: ExternalInput, source: VideoSignal): void;
}

export function connectSource(sockets: Sockets, { input, fieldHz }: NonNullable<Progress["needs"]>): void {
  // A profile names its inputs freely, so a name that is no socket's could mean either.
  const named = SOCKETS.filter((socket) => socket === input);
  for (const socket of named.length > 0 ? named : SOCKETS)
    sockets.connect(socket, fieldHz === 50 ? PAL : NTSC);
}

/** From now on, also obliges an alignment that a person or another program has started on the set's line. */
export function overhearSourceRequests(set: SimulatedSet): void {
  const passOn = set.serial.onData;
  let heard = "";
  set.serial.onData = (bytes) => {
    heard = heard.slice(-LONGEST_REQUEST_CHARACTERS) + fromAscii(bytes);
    const request = REQUEST.exec(heard);
    if (request) {
      heard = heard.slice(request.index + request[0].length);
      connectSource(set, { fieldHz: Number(request[1]), input: request[2] });
    }
    passOn(bytes);
  };
}
