/** Freezes a table all the way down, so that XS keeps it in flash rather than in RAM. */
export function deepFreeze<const T>(table: T): T {
  if (typeof table === "function") Object.freeze(table.prototype);
  if (typeof table === "object" && table !== null) {
    for (const value of Object.values(table)) deepFreeze(value);
    Object.freeze(table);
  }
  return table;
}

/** The linker freezes the prototype of every function but a generator. Pass a module's own, and its classes with any. */
export function freezeGenerators(...owners: { readonly prototype: object }[]): void {
  for (const { prototype } of owners) {
    const isClass = Object.hasOwn(prototype, "constructor");
    if (!isClass) Object.freeze(prototype);
    else
      for (const { value } of Object.values(Object.getOwnPropertyDescriptors(prototype)))
        if (value !== prototype.constructor) deepFreeze(value);
  }
}
