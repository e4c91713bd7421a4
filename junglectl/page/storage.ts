/** What the browser keeps between visits. */
import { signal } from "@preact/signals";

const PREFIX = "jungle.";

/** Why the last thing could not be kept, if it could not. */
export const storageProblem = signal("");

/** What is absent, damaged or out of reach gives undefined. */
export function recall<Value>(key: string, interpret: (text: string) => Value): Value | undefined {
  try {
    const text = localStorage.getItem(PREFIX + key);
    return text === null ? undefined : interpret(text);
  } catch {
    return undefined;
  }
}

export function keep(key: string, text: string): void {
  try {
    localStorage.setItem(PREFIX + key, text);
    storageProblem.value = "";
  } catch (error) {
    storageProblem.value = `The browser will not keep your work for your next visit: ${(error as Error).message}`;
  }
}
