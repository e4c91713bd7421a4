import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { keep, recall } from "../storage.js";
import { ViewShows } from "./use-query.js";

export interface Tab {
  readonly name: string;
  readonly content: VNode;
}

interface TabsProps {
  readonly label: string;
  readonly tabs: readonly Tab[];
  /** The one that shows at a first visit. */
  readonly first?: string;
}

export function Tabs({ label, tabs, first }: TabsProps): VNode {
  const id = useId();
  const storageKey = `tab.${label}`;
  const current = useSignal(
    Math.max(
      0,
      tabs.findIndex(({ name }) => name === (recall(storageKey, String) ?? first)),
    ),
  );

  function choose(index: number): void {
    current.value = index;
    keep(storageKey, tabs[index].name);
    document.getElementById(`${id}-tab-${index}`)!.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { value } = current;
    const wanted = { ArrowLeft: value - 1, ArrowRight: value + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    choose((wanted + tabs.length) % tabs.length);
  }

  return (
    <div class="tabs">
      <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map(({ name }, index) => (
          <button
            role="tab"
            id={`${id}-tab-${index}`}
            aria-selected={index === current.value}
            tabIndex={index === current.value ? 0 : -1}
            onClick={() => choose(index)}
          >
            {name}
          </button>
        ))}
      </div>
      {tabs.map(({ content }, index) => (
        <div role="tabpanel" aria-labelledby={`${id}-tab-${index}`} hidden={index !== current.value}>
          <ViewShows.Provider value={index === current.value}>{content}</ViewShows.Provider>
        </div>
      ))}
    </div>
  );
}
