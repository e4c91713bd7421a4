import type { VNode } from "preact";
import { keyboardAsRemote, type KeyCap, type KeySender, PADS } from "./remote-keys.js";

function Key({ keyCap: { key, label, shortcut }, handset }: { keyCap: KeyCap; handset: KeySender }): VNode {
  const release = (): void => handset.release();
  return (
    <button
      class={key === "power" ? "bad" : undefined}
      aria-label={`Remote ${key}`}
      aria-keyshortcuts={shortcut}
      title={`${key} (${shortcut})`}
      onPointerDown={({ button, currentTarget }) => {
        if (button !== 0) return;
        // First, because the focus leaving another key ends any press.
        currentTarget.focus();
        handset.press(key);
      }}
      onPointerUp={release}
      onPointerLeave={release}
      onPointerCancel={release}
      onClick={({ detail: clicks }) => {
        // The space bar and screen readers click without a pointer.
        if (clicks > 0) return;
        handset.press(key);
        release();
      }}
    >
      {label}
    </button>
  );
}

export function RemotePanel({ handset }: { handset: KeySender }): VNode {
  return (
    <section class="panel" aria-label="Remote control" {...keyboardAsRemote(handset)}>
      <div class="remote">
        {PADS.map((pad) => (
          <div>{pad.map((keyCap) => (keyCap ? <Key keyCap={keyCap} handset={handset} /> : <span />))}</div>
        ))}
      </div>
      <p class="note">Click here, then type: M, arrows, Enter, Backspace, digits.</p>
    </section>
  );
}
