import { EVENT } from "../../modules/esp32/events.js";
import { requireWritableBytes } from "./buffers.js";

const CAPTURE_EDGES = 256;

/** The edge interrupt of natives.c. */
export class FakeCapture {
  pin = undefined;
  #edges = [];
  #high = true;
  #paused = false;
  #events;

  constructor(events) {
    this.#events = events;
  }

  /** The pin changes, at this reading of `Time.microseconds`. */
  edge(atUs, high) {
    if (this.pin === undefined || this.#paused || high === this.#high) return;
    if (this.#edges.length === CAPTURE_EDGES) return void (this.#paused = true);
    this.#high = high;
    this.#edges.push((((atUs % 2 ** 32) << 1) | Number(high)) >>> 0);
    this.#events.raise(EVENT.infrared);
  }

  natives = {
    openCapture: (pin) => {
      if (this.pin !== undefined) throw new Error("in use");
      this.pin = pin;
      this.#edges = [];
      this.#high = true;
      this.#paused = false;
    },
    readCapture: (into) => {
      const { buffer, byteOffset, byteLength } = requireWritableBytes(into);
      this.#events.clear(EVENT.infrared);
      const edges = this.#edges.splice(0, byteLength >> 2);
      edges.forEach((edge, index) => new DataView(buffer, byteOffset).setUint32(4 * index, edge, true));
      if (edges.length > 0 || !this.#paused) return edges.length;
      this.#paused = false;
      this.#high = true;
      return -1;
    },
    closeCapture: () => void (this.pin = undefined),
  };
}
