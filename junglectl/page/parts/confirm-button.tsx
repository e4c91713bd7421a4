import { useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface ConfirmButtonProps {
  readonly question: string;
  readonly label?: string;
  readonly primary?: boolean;
  readonly disabled?: boolean;
  /** With nothing to lose, it acts at once. */
  readonly harmless?: boolean;
  readonly onConfirm: () => void;
  readonly children: ComponentChildren;
}

function Question({ text, onAnswer }: { text: string; onAnswer: (yes: boolean) => void }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog
      ref={dialog}
      aria-label={text}
      onClose={({ currentTarget }) => onAnswer(currentTarget.returnValue === "yes")}
    >
      <p>{text}</p>
      <form method="dialog" class="row">
        <button>No</button>
        <button class="primary" value="yes">
          Yes
        </button>
      </form>
    </dialog>
  );
}

/** Asks first. `confirm()` would stop the page, and the set's line with it. */
export function ConfirmButton({
  question,
  label,
  primary,
  disabled,
  harmless,
  onConfirm,
  children,
}: ConfirmButtonProps): VNode {
  const asking = useSignal(false);
  function onAnswer(yes: boolean): void {
    asking.value = false;
    if (yes) onConfirm();
  }
  return (
    <>
      <button
        class={primary ? "primary" : undefined}
        aria-label={label}
        disabled={disabled}
        onClick={() => (harmless ? onConfirm() : (asking.value = true))}
      >
        {children}
      </button>
      {asking.value && <Question text={question} onAnswer={onAnswer} />}
    </>
  );
}
