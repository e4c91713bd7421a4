import { CONSOLE_BAUD } from "../../../modules/hardware/baud.js";
import { drain, type Line, type Transport } from "./transport.js";

const BUFFER_BYTES = 65536;

/** A dev board resets while RTS is asserted without DTR, and a driver that closes the port may drop DTR first. */
async function releaseSignals(port: WebSerialPort): Promise<void> {
  try {
    await port.setSignals({ requestToSend: false });
    await port.setSignals({ dataTerminalReady: false });
  } catch {
    // The adapter has no such lines, or has gone.
  }
}

/** The rate is left alone, as a change takes a reopening. */
async function openLine(port: WebSerialPort): Promise<Line> {
  await port.open({ baudRate: CONSOLE_BAUD, bufferSize: BUFFER_BYTES });
  // Now rather than before `close`, which a tab that is shut never calls.
  await releaseSignals(port);
  const writer = port.writable!.getWriter();
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let closed = false;
  return {
    write: (bytes) => writer.write(bytes),
    async read(onBytes) {
      // A framing error, as when the ESP32 restarts, ends one stream and the port offers another.
      while (port.readable && !closed) {
        reader = port.readable.getReader();
        const ended = await drain(reader, onBytes).then(
          () => true,
          () => false,
        );
        reader.releaseLock();
        if (ended) return;
      }
    },
    async close() {
      closed = true;
      await Promise.allSettled([reader?.cancel(), writer.abort()]);
      reader?.releaseLock();
      writer.releaseLock();
      await port.close();
    },
  };
}

/** Lets the owner pick a port. Null if they pick none. */
export function pickPort(serial: WebSerial): Promise<WebSerialPort | null> {
  return serial
    .requestPort()
    .catch((error: Error) => (error.name === "NotFoundError" ? null : Promise.reject(error)));
}

export async function chooseWebSerial(serial: WebSerial): Promise<Transport | null> {
  const chosen = await pickPort(serial);
  if (!chosen) return null;
  const model = (port: WebSerialPort): string => JSON.stringify(port.getInfo());
  const chosenModel = model(chosen);
  const others = (await serial.getPorts()).filter((port) => port !== chosen);
  return {
    name: "Web Serial",
    async open() {
      // An adapter that is plugged in again is a new port. One that was there all along is another set's.
      const ports = await serial.getPorts();
      const port = ports.includes(chosen)
        ? chosen
        : ports.find((candidate) => !others.includes(candidate) && model(candidate) === chosenModel);
      if (!port) throw new Error("the serial adapter is unplugged");
      return openLine(port).catch(({ message }: Error) => {
        throw new Error(`the port cannot be opened, perhaps because another program has it (${message})`);
      });
    },
  };
}
