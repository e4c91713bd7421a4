/* global window */
// Runs in the page before its own script. `toSet` and `adapter` are the test's ends of the line.
let controller;

class Port {
  readable = null;
  writable = null;

  getInfo() {
    return { usbVendorId: 0x10c4, usbProductId: 0xea60 };
  }

  async open({ baudRate }) {
    if (this.writable) throw new DOMException("The port is already open.", "InvalidStateError");
    window.adapter.opened.push({ baudRate, other: this === otherSet });
    this.listen();
    this.writable = new WritableStream({ write: (bytes) => window.toSet([...bytes]) });
  }

  #lines = {};

  async setSignals(signals) {
    Object.assign(this.#lines, signals);
    await window.setLines?.(this.#lines.dataTerminalReady, this.#lines.requestToSend);
  }

  listen() {
    this.readable = new ReadableStream({
      start: (given) => void (controller = given),
      cancel: () => void (controller = undefined),
    });
  }

  async close() {
    if (this.readable?.locked || this.writable?.locked) throw new TypeError("Cannot cancel a locked stream");
    this.readable = this.writable = null;
  }
}

/** The same model of adapter, on another television. */
const otherSet = new Port();
let port = new Port();

window.adapter = {
  opened: [],
  isOpen: () => Boolean(port?.writable),
  fromSet: (bytes) => controller?.enqueue(Uint8Array.from(bytes)),
  garble() {
    controller.error(new DOMException("Framing error", "FramingError"));
    port.listen();
  },
  unplug() {
    controller.error(new DOMException("The device has been lost.", "NetworkError"));
    controller = undefined;
    port.readable = null;
    port = undefined;
  },
  plugIn: () => void (port = new Port()),
};

Object.defineProperty(navigator, "serial", {
  value: { requestPort: async () => port, getPorts: async () => [otherSet, port].filter(Boolean) },
});
