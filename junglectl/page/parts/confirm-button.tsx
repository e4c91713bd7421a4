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
  // A table's rows may shift under an open question, and the answer is to what was asked.
  const asking = useSignal<Pick<ConfirmButtonProps, "question" | "onConfirm"> | null>(null);
  function onAnswer(yes: boolean): void {
    const asked = asking.value;
    asking.value = null;
    if (yes) asked?.onConfirm();
  }
  return (
    <>
      <button
        class={primary ? "primary" : undefined}
        aria-label={label}
        disabled={disabled}
        onClick={() => (harmless ? onConfirm() : (asking.value = { question, onConfirm }))}
      >
        {children}
      </button>
      {asking.value && <Question text={asking.value.question} onAnswer={onAnswer} />}
    </>
  );
}
