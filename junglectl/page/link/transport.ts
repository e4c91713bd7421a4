/** An open serial line. */
export interface Line {
  write(bytes: Uint8Array): Promise<void>;
  /** Hands over what arrives, and returns or throws once the line has gone. */
  read(onBytes: (bytes: Uint8Array) => void): Promise<void>;
  close(): Promise<void>;
}

/** A way to a real set, which can be opened again after a loss. */
export interface Transport {
  readonly name: string;
  open(): Promise<Line>;
  /** Of the open line; each starts at the console's rate. Absent where the rate is fixed. */
  setBaud?(baud: number): Promise<void>;
}

export async function drain(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  onBytes: (bytes: Uint8Array) => void,
): Promise<void> {
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) onBytes(piece.value);
}
