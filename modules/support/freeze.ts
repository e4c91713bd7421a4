/** Freezes a table all the way down, so that XS keeps it in flash rather than in RAM. */
export function deepFreeze<const T>(table: T): T {
  if (typeof table === "object" && table !== null) {
    for (const value of Object.values(table)) deepFreeze(value);
    Object.freeze(table);
  }
  return table;
}
