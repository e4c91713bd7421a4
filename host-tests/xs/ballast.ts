/** Runs under XS: keeps things whose size on the ESP32 is known. */
const kept = { text: null, list: null, bytes: null };

export function handleCommand(message) {
  const kind = new TextDecoder().decode(message);
  if (kind === "text") kept.text = "x".repeat(10_001);
  if (kind === "list") kept.list = new Array(1000).fill(1);
  if (kind === "bytes") kept.bytes = new ArrayBuffer(8000);
  return message;
}
