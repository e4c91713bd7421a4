import type { VNode } from "preact";

/** The set words its messages to follow "error:". One that opens with a name, such as a file's, keeps its case. */
export function sentence(text: string): string {
  const opened = /^[a-z]+( |$)/.test(text) ? text[0].toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(opened) ? opened : `${opened}.`;
}

export function megahertz(kHz: number): string {
  return (kHz / 1000).toFixed(2);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function Problem({ text }: { text?: string }): VNode | null {
  return text ? (
    <p class="problem" role="alert">
      {sentence(text)}
    </p>
  ) : null;
}
