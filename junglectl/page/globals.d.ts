/** The contents of boards/ by chip, which the build puts in. */
declare const REFERENCE_PROFILES: Readonly<Record<string, Record<string, unknown>>>;

declare module "*.css";

/** As much of Web Serial as the page uses; TypeScript's DOM library lacks it. */
interface WebSerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  setSignals(signals: { dataTerminalReady?: boolean; requestToSend?: boolean }): Promise<void>;
  close(): Promise<void>;
  getInfo(): { usbVendorId?: number; usbProductId?: number };
}

interface WebSerial {
  requestPort(): Promise<WebSerialPort>;
  getPorts(): Promise<WebSerialPort[]>;
}

interface Navigator {
  readonly serial?: WebSerial;
}
