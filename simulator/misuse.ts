/** Keeps each complaint once, since firmware that refreshes a chip repeats its mistakes for ever. */
export function recordMisuse(misuse: string[], complaint: string): void {
  if (!misuse.includes(complaint)) misuse.push(complaint);
}

export function hex(byte: number): string {
  return `${byte.toString(16).toUpperCase().padStart(2, "0")}H`;
}
