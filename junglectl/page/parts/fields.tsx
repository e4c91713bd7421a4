import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Labelled {
  readonly label: string;
  /** In a table the heading shows the meaning, and only a screen reader needs the label. */
  readonly bare?: boolean;
}

interface ChoiceProps<Value> extends Labelled {
  readonly value: Value;
  readonly options: readonly Value[];
  readonly show?: (value: Value) => string;
  readonly onChange: (value: Value) => void;
}

export function Choice<Value>({
  label,
  bare,
  value,
  options,
  show = String,
  onChange,
}: ChoiceProps<Value>): VNode {
  const select = (
    <select
      aria-label={label}
      value={show(value)}
      onChange={(event) => onChange(options[event.currentTarget.selectedIndex])}
    >
      {options.map((option) => (
        <option key={show(option)}>{show(option)}</option>
      ))}
    </select>
  );
  return bare ? (
    select
  ) : (
    <label class="field">
      {label}
      {select}
    </label>
  );
}

interface EntryProps extends Labelled {
  readonly value: string | number;
  readonly size: number;
  readonly onCommit: (text: string) => unknown;
}

/** Text that counts on Enter or on leaving it. It then shows the real value again, so a refusal is seen. */
export function Entry({ label, bare, value, size, onCommit }: EntryProps): VNode {
  const element = useRef<HTMLInputElement>(null);
  const latest = useRef(value);
  latest.current = value;
  const showValue = (): void => {
    if (element.current) element.current.value = String(latest.current);
  };
  useEffect(showValue, [value]);
  const input = (
    <input
      ref={element}
      aria-label={label}
      class={typeof value === "number" ? "number" : undefined}
      style={{ width: `${size + 2.5}ch` }}
      spellcheck={false}
      onChange={(event) => void Promise.resolve(onCommit(event.currentTarget.value.trim())).then(showValue)}
    />
  );
  return bare ? (
    input
  ) : (
    <label class="field">
      {label}
      {input}
    </label>
  );
}

interface CheckProps extends Labelled {
  readonly checked: boolean;
  readonly onChange: (checked: boolean) => void;
}

export function Check({ label, bare, checked, onChange }: CheckProps): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {!bare && label}
    </label>
  );
}

interface FileButtonProps {
  readonly label: string;
  readonly disabled?: boolean;
  readonly onFile: (file: File) => void;
}

export function FileButton({ label, disabled, onFile }: FileButtonProps): VNode {
  return (
    <label class="button">
      {label}
      <input
        type="file"
        class="unseen"
        disabled={disabled}
        onChange={({ currentTarget: input }) => {
          const file = input.files?.[0];
          // The same file may be picked again once it has been mended.
          input.value = "";
          if (file) onFile(file);
        }}
      />
    </label>
  );
}
