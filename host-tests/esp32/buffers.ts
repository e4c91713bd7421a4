/** As `xsmcGetBuffer` in the SDK's xsmc.c, through which every buffer reaches C. */
export function requireBytes(buffer, { writable = false } = {}) {
  const isBytes =
    buffer instanceof ArrayBuffer || (ArrayBuffer.isView(buffer) && (buffer.BYTES_PER_ELEMENT ?? 1) === 1);
  if (!isBytes) throw new TypeError("invalid buffer");
  // What a module makes as it loads ends up in flash. A test stands for that by making it inextensible.
  if (writable && !Object.isExtensible(buffer)) throw new TypeError("read-only buffer");
  return buffer;
}

export const requireWritableBytes = (buffer) => requireBytes(buffer, { writable: true });
