/** What thin-sdk.ts asks for, done on the simulator's ports. */
import { EVENT } from "../../modules/esp32/events.js";
import { STALLED_CODE } from "../../modules/esp32/guard.js";
import { ROLLBACK_BOOTLOADER } from "../../modules/esp32/slots.js";
import { requireBytes } from "../esp32/buffers.js";
import { readBurst, writeRegisters } from "../esp32/fake-bursts.js";
import { FakeCapture } from "../esp32/fake-capture.js";
import { FakeEvents } from "../esp32/fake-events.js";
import { DIGITAL_MODE, turnOfEvent } from "./thin-sdk.js";

const RESET_CODES = { power: 1, software: 3, crash: 4, watchdog: 6, brownout: 9 };
const SLOT_STATES = ["new", "pending", "valid", "invalid", "aborted"];
const TAKEN_PINS = [6, 7, 8, 9, 10, 11, 20, 24, 28, 29, 30, 31];
const ADC_FULL_SCALE_MV = 2450;
/** Less than the script takes for it. */
const LOOK_AT_CLOCK_US = 10;

/** The calls that fill a buffer, and which of their arguments that is. */
export const FILLED_ARGUMENT = {
  readI2c: 1,
  readBurst: 1,
  transfer: 1,
  closeDigest: 0,
  readFlash: 1,
  readUart: 1,
  readCapture: 0,
  inflate: 2,
};

/** The bootloader's record is changed by erasing its sector. */
export const ERASING_CALLS = [
  "eraseFlash",
  "forgetIdleSlot",
  "activateIdleSlot",
  "confirmRunningSlot",
  "rejectRunningSlot",
];

function timerCalls({ clock }, onTimer, readPin) {
  const timers = new Map();
  let lastId = 0;
  return {
    setTimer(delayMs) {
      const id = ++lastId;
      const timer = clock.createTimer(() => onTimer(id));
      timers.set(id, timer);
      timer.start(delayMs);
      return id;
    },
    watchPin(pinId, least, most, everyMs) {
      const id = ++lastId;
      const timer = clock.createTimer(() => {
        timer.start(everyMs);
        const value = Number(readPin(pinId));
        if (value < least || value > most) onTimer(id);
      });
      timers.set(id, timer);
      timer.start(everyMs);
      return id;
    },
    scheduleTimer: (id, delayMs) => timers.get(id).start(delayMs),
    clearTimer(id) {
      timers.get(id).stop();
      timers.delete(id);
    },
  };
}

function pinCalls(hardware) {
  const ports = [];
  const keep = (port) => ports.push(port) - 1;
  let lastOutput;
  let bus;
  let busUsers = 0;
  let openDrains = 0;
  let spunUs = 0;

  function openDigital(pin, mode, initialValue) {
    if (mode === DIGITAL_MODE.Input) {
      const input = hardware.openInput(pin);
      return keep({ read: () => input.isHigh(), close: input.close });
    }
    if (mode === DIGITAL_MODE.Output) {
      const output = hardware.openOutput(pin, initialValue === 1);
      return keep((lastOutput = { pin, write: (level) => output.write(level === 1), close: output.close }));
    }
    // The simulated bus has no single bits, so clocking it free by hand does nothing and finds it free.
    openDrains++;
    return keep({ read: () => 1, write() {}, close: () => void openDrains-- });
  }

  return {
    // Virtual time stands still in the loops that pace those bits, so there each look at the clock moves it.
    microseconds: () =>
      Math.round(1000 * hardware.clock.nowMs()) + (openDrains > 0 ? (spunUs += LOOK_AT_CLOCK_US) : spunUs),
    isPinFree: (pin) => !TAKEN_PINS.includes(pin),
    floatPin() {},
    openDigital,
    readPin: (id) => ports[id].read(),
    writePin: (id, value) => ports[id].write(value),
    close: (id) => ports[id].close(),
    openAnalog(pin) {
      const input = hardware.openAnalogInput(pin);
      const read = () => Math.floor(4095 * Math.min(1, Math.round(input.readMv()) / ADC_FULL_SCALE_MV));
      return keep({ read, close: input.close });
    },
    openPwm(pin, bits) {
      const output = hardware.openAnalogOutput(pin);
      return keep({ write: (duty) => output.write(duty / 2 ** bits), close: output.close });
    },
    openI2c(address, { data, clock, hz, timeout }) {
      if (busUsers++ === 0) bus = hardware.openI2c({ sda: data, scl: clock, hz, timeoutMs: timeout });
      return keep({ address, close: () => --busUsers === 0 && bus.close() });
    },
    readI2c: (id, into) => bus.read(ports[id].address, into),
    writeI2c: (id, bytes) => bus.write(ports[id].address, bytes),
    openSpi(_, { clock, out, in: dataIn, hz }) {
      // The simulated device works its own select, which the firmware has just opened as an output.
      lastOutput.close();
      lastOutput.write = () => {};
      return keep(hardware.openSpi({ clock, dataOut: out, dataIn, select: lastOutput.pin, hz }));
    },
    transfer: (id, bytes) => ports[id].transfer(bytes),
  };
}

/** The simulator wants the whole plan at once, so its guard opens at the first use. */
function guardCalls(hardware, events) {
  const codeOf = (verdict) => (verdict === "stall" ? STALLED_CODE : (verdict ?? -1));
  let plan;
  let opened;
  const guard = () => (opened ??= hardware.openGuard(plan, () => events.raise(EVENT.guard)));
  return {
    takeKeptVerdict: () => codeOf(hardware.system.guardVerdict),
    resetGuard() {
      opened?.close();
      opened = undefined;
      plan = { inputs: [], outputs: [] };
    },
    watchInput: (input, pin, activeLow, debounceMs, startGraceMs) =>
      void (plan.inputs[input] = { pin, activeLow, debounceMs, startGraceMs }),
    holdOutput: (pin, activeLow) => void plan.outputs.push({ pin, activeLow }),
    armGuard: () => guard().arm(),
    renewGuard: () => guard().renew(),
    excuseInput: (input, forMs) => guard().excuse(input, forMs),
    writeGuarded: (pin, high) => guard().write(pin, high),
    disarmGuard: () => codeOf(guard().disarm()),
  };
}

function lineCalls({ serial }, events) {
  const received = [];
  return {
    openUart(_port, _transmitPin, _receivePin, _baud, bufferBytes) {
      const onReceive = (bytes) => {
        received.push(...bytes.subarray(0, bufferBytes - received.length));
        events.raise(EVENT.serial);
      };
      serial.listen({ onReceive, onWritable() {} }, bufferBytes);
    },
    readUart(_, into) {
      events.clear(EVENT.serial);
      const bytes = received.splice(0, into.length);
      into.set(bytes);
      return bytes.length;
    },
    writeUart: (_, bytes) => serial.write(bytes),
    setUartBaud: (_, baud) => serial.setBaud(baud),
  };
}

function captureCalls(hardware, set, microseconds, events) {
  const capture = new FakeCapture(events);
  let input;
  let stopListening;
  return {
    readCapture: capture.natives.readCapture,
    openCapture(pin) {
      input = hardware.openInput(pin);
      capture.natives.openCapture(pin);
      stopListening = set.ir.listenToEdges(pin, (atMs, high) =>
        capture.edge(microseconds() - Math.round(1000 * (set.nowMs - atMs)), high),
      );
    },
    closeCapture() {
      stopListening();
      capture.natives.closeCapture();
      input.close();
    },
  };
}

function flashCalls({ flash, slots }) {
  const partitions = [flash, slots.running, slots.idle];
  return {
    openPartition: (path) => ["settings", "running", "nextota"].indexOf(path),
    partitionBytes: (id) => partitions[id].sizeBytes,
    sectorBytes: (id) => partitions[id].sectorBytes,
    readFlash: (id, into, offset) => partitions[id].read(offset, into),
    writeFlash: (id, bytes, offset) => partitions[id].write(offset, bytes),
    eraseFlash: (id, sector) => partitions[id].eraseSector(sector),
    bootloaderVersion: () => (slots.bootloaderRollsBack ? ROLLBACK_BOOTLOADER : 0),
    slotState: (idle) => SLOT_STATES.indexOf(slots.stateOf(idle ? "idle" : "running")),
    forgetIdleSlot: () => slots.forgetIdle(),
    activateIdleSlot: () => slots.activateIdle(),
    confirmRunningSlot: () => slots.confirmRunning(),
    rejectRunningSlot: () => slots.rejectRunning(),
  };
}

function codecCalls({ codecs }) {
  let hash;
  let inflater;
  return {
    crc32: (bytes, previous) => codecs.crc32(bytes, previous >>> 0) | 0,
    crc16: (bytes) => codecs.crc16(bytes),
    openDigest: () => void (hash = codecs.openSha256()),
    writeDigest: (bytes) => hash.update(bytes),
    closeDigest: (into) => into.set(hash.digest()),
    openInflater: () => (inflater = codecs.openInflater()) !== null,
    inflate(input, isNew, into) {
      if (isNew) inflater.push(input);
      return inflater.read(into);
    },
    closeInflater: () => inflater.close(),
  };
}

/** Every buffer is held to what C accepts. */
function strictly(name, call) {
  return (...args) => {
    args.forEach((argument, index) => {
      if (ArrayBuffer.isView(argument)) requireBytes(argument, { writable: index === FILLED_ARGUMENT[name] });
    });
    return call(...args);
  };
}

export function sdkCalls(hardware, set, onTimer) {
  const { system } = hardware;
  const pins = pinCalls(hardware);
  const events = new FakeEvents((event) =>
    hardware.clock.createTimer(() => onTimer(turnOfEvent(event))).start(0),
  );
  const calls = {
    writeRegisters: (id, ...rest) => writeRegisters((pair) => pins.writeI2c(id, pair), ...rest),
    readBurst: (id, ...rest) => readBurst(() => pins.readPin(id), pins.microseconds, ...rest),
    wakeOn: (event) => events.await(event),
    ...timerCalls(hardware, onTimer, pins.readPin),
    ...pins,
    ...guardCalls(hardware, events),
    ...lineCalls(hardware, events),
    ...captureCalls(hardware, set, pins.microseconds, events),
    ...flashCalls(hardware),
    ...codecCalls(hardware),
    resetCode: () => RESET_CODES[system.resetReason],
    wasRunning: () => system.resetReason !== "power",
    trapAborts() {},
    restart: () => system.restart(),
    feedWatchdog: () => system.feedWatchdog(),
  };
  return Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, strictly(name, call)]));
}
