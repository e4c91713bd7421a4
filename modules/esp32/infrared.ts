import { IrFramer } from "../hardware/ir-framer.js";
import type { Clock, IrListener, IrReceiver, Timer } from "../hardware/ports.js";
import { EVENT } from "./events.js";
import type { Natives, Sdk } from "./sdk.js";

/** Within a frame, rather than wake for every edge. After a mark the wait is for the silence that would end the frame. */
const POLL_MS = 5;
/** Edges that have piled up behind an erase are worked off in short turns. */
const PIECE_EDGES = 32;
/** An edge's time wraps, as a count of this many microseconds. */
const TIME_RANGE_US = 2 ** 30;

/**
 * An interrupt stamps each edge with its time. The RMT peripheral will not do: it ends a capture after a set time
 * at either level, and no one time is both longer than NEC's first mark and shorter than SIRC-20's pause.
 */
export class Esp32IrReceiver implements IrReceiver {
  readonly #natives: Natives;
  readonly #time: Sdk["Time"];
  readonly #pin: number;
  readonly #framer: IrFramer;
  readonly #timer: Timer;
  readonly #edges = new Int32Array(PIECE_EDGES);
  /** C is handed nothing but views of bytes. */
  readonly #edgeBytes = new Uint8Array(this.#edges.buffer);
  #roseAtUs = 0;
  /** -1 between marks. */
  #fellAtUs = -1;
  #closed = false;
  readonly #poll = (): void => this.poll();

  constructor({ natives, Time }: Sdk, clock: Clock, pin: number, onFrame: IrListener) {
    natives.openCapture(pin);
    this.#natives = natives;
    this.#time = Time;
    this.#pin = pin;
    this.#framer = new IrFramer((timingsUs) => this.#closed || onFrame(timingsUs));
    this.#timer = clock.createTimer(this.#poll);
    natives.wakeOn(EVENT.infrared, this.#poll);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#timer.stop();
    this.#natives.closeCapture();
    this.#natives.floatPin(this.#pin);
  }

  private poll(): void {
    if (this.#closed) return;
    // Read before the edges, so that none can fall between the two and be taken for silence.
    const nowUs = this.#time.microseconds % TIME_RANGE_US;
    const count = this.#natives.readCapture(this.#edgeBytes);
    if (count > 0) this.takeEdges(count);
    else if (count < 0) this.missEdges();
    if (this.#closed) return;
    if (count === PIECE_EDGES) return this.#timer.start(0);
    const silenceUs = this.#framer.endingSilenceUs;
    if (silenceUs === 0 || this.#fellAtUs >= 0) {
      return count === 0 ? this.#natives.wakeOn(EVENT.infrared, this.#poll) : this.#timer.start(POLL_MS);
    }
    // The last edge may be younger than `nowUs`, so the difference has a sign.
    const quietUs = ((nowUs - this.#roseAtUs) << 2) >> 2;
    // Only a look that finds nothing ends a frame.
    if (count !== 0 || quietUs <= silenceUs) return this.#timer.start((silenceUs - quietUs + 1) / 1000);
    this.#natives.wakeOn(EVENT.infrared, this.#poll);
    this.#framer.end();
  }

  private takeEdges(count: number): void {
    const edges = this.#edges;
    const wrap = TIME_RANGE_US - 1;
    let roseAtUs = this.#roseAtUs;
    let fellAtUs = this.#fellAtUs;
    for (let index = 0; index < count; index++) {
      const edge = edges[index];
      const atUs = (edge >> 1) & wrap;
      if ((edge & 1) === 0) {
        fellAtUs = atUs;
        continue;
      }
      if (fellAtUs >= 0) this.#framer.take((fellAtUs - roseAtUs) & wrap, (atUs - fellAtUs) & wrap);
      roseAtUs = atUs;
      fellAtUs = -1;
    }
    this.#roseAtUs = roseAtUs;
    this.#fellAtUs = fellAtUs;
  }

  private missEdges(): void {
    this.#framer.spoil();
    this.#roseAtUs = this.#time.microseconds % TIME_RANGE_US;
    this.#fellAtUs = -1;
  }
}
