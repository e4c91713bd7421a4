import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useBench } from "../bench.js";
import { Problem, sentence } from "./text.js";

export interface Action {
  readonly busy: boolean;
  /** How the last run ended, to be placed near its button. */
  readonly outcome: VNode;
  /** Text that the work returns is its message of success. It never rejects. */
  run(work: () => Promise<string | void>): Promise<void>;
  /** Runs one console command. */
  send(line: string, success?: string): Promise<void>;
}

/** Something that the owner starts and that may fail. */
export function useAction(): Action {
  const bench = useBench();
  const running = useSignal(0);
  const last = useSignal<{ success?: string; problem?: string }>({});

  async function run(work: () => Promise<string | void>): Promise<void> {
    running.value++;
    last.value = {};
    try {
      last.value = { success: (await work()) ?? undefined };
    } catch (error) {
      last.value = { problem: (error as Error).message };
    } finally {
      running.value--;
      bench.changed();
    }
  }

  const { success, problem } = last.value;
  return {
    busy: running.value > 0,
    outcome: (
      <>
        <Problem text={problem} />
        <p class="success" role="status">
          {success && sentence(success)}
        </p>
      </>
    ),
    run,
    send: (line, message) => run(() => bench.connection.ask(line).then(() => message)),
  };
}
