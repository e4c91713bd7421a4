type Class = abstract new (...parameters: never[]) => object;

/** For a subclass that only restores a constructor: `instanceof` also accepts what the firmware has made itself. */
export function standIn(subclass: Class): void {
  const original = Object.getPrototypeOf(subclass) as Class;
  Object.defineProperty(subclass, Symbol.hasInstance, {
    value(this: Class, value: unknown): boolean {
      return Function.prototype[Symbol.hasInstance].call(this === subclass ? original : this, value);
    },
  });
}
