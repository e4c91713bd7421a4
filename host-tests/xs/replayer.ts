/** Runs under XS: the firmware alone, on ports that answer from a recording. */
/* global resetMeter */
import { Television } from "../../modules/television.js";

/** Listeners for good, and timers only while they are armed, as on the device. */
const callbacks = new Map();
let callbackCount = 0;
let calls = [];
let next = 0;

function decode(value) {
  if (typeof value !== "object" || value === null) return value;
  if (value.port) return new Proxy({}, PORT);
  return value.Uint8Array ? Uint8Array.from(value.Uint8Array) : Uint16Array.from(value.Uint16Array);
}

function answer(state, name, args) {
  const call = calls[next++];
  if (call?.[0] !== name) throw new Error(`under XS the firmware calls ${name}, and under Node ${call?.[0]}`);
  if (call[2]) args.find(ArrayBuffer.isView).set(call[2]);
  if (name === "createTimer") return new Proxy({ id: callbackCount++, callback: args[0] }, PORT);
  if (name === "start") callbacks.set(state.id, { once: state.callback });
  if (name === "stop") callbacks.delete(state.id);
  for (const arg of args) {
    if (typeof arg === "function") callbacks.set(callbackCount++, arg);
    else if (arg?.onReceive)
      callbacks
        .set(callbackCount++, (bytes) => arg.onReceive(bytes))
        .set(callbackCount++, () => arg.onWritable());
  }
  return decode(call[1]);
}

/** The recording's own work is taken off the meter. */
const PORT = {
  get(state, name) {
    const meter = resetMeter(0, 0);
    const isProperty = calls[next]?.[0] === name && calls[next].length === 2;
    const result = isProperty
      ? decode(calls[next++][1])
      : (...args) => {
          const before = resetMeter(0, 0);
          const value = answer(state, name, args);
          resetMeter(0, before);
          return value;
        };
    resetMeter(0, meter);
    return result;
  },
};

function boot() {
  new Television(new Proxy({}, PORT)).start();
}

/** Returns the metered work of each turn. */
export function replay(turns) {
  const work = turns.map(([id, args, turnCalls]) => {
    const callback = id === "boot" ? boot : callbacks.get(id);
    const decoded = args.map(decode);
    if (callback.once) callbacks.delete(id);
    calls = turnCalls;
    next = 0;
    resetMeter(0, 0);
    (callback.once ?? callback)(...decoded);
    const meter = resetMeter(0, 0);
    if (next !== calls.length)
      throw new Error(`under XS the firmware does not go on to call ${calls[next][0]}`);
    return meter;
  });
  calls = [];
  return work;
}
